using System.Globalization;
using SkimSketch.Bench;
using SkimSketch.Bench.Accuracy;
using SkimSketch.Bench.Speed;

// The compiled parts of `build.ps1 Accuracy` and of Bench.ps1.
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
switch (args)
{
    case ["accuracy", _, _, ..]:
        var report = new Report();
        AccuracyRun.Run(report, args[1..]);
        report.Summarise();
        return report.Missed == 0 ? 0 : 1;
    case ["generate", var name, var path]:
        LogFiles.Generate(name, path);
        return 0;
    case ["duckdb", var folder, var query]:
        Peers.DuckDb(folder, query);
        return 0;
    case ["updates"]:
        return UpdateBenchmarks.Run() ? 0 : 1;
    default:
        Console.Error.WriteLine("Run this through build.ps1 Accuracy or build.ps1 Bench.");
        return 2;
}
