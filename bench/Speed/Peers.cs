using System.Diagnostics;
using DuckDB.NET.Data;

namespace SkimSketch.Bench.Speed;

/// <summary>
/// Other ways through the same files. Each prints its result, its seconds and its megabytes above the idle process.
/// </summary>
internal static class Peers
{
    /// <summary>Runs a query that gives one number, on the files of a folder.</summary>
    public static void DuckDb(string folder, string sql)
    {
        Directory.SetCurrentDirectory(folder);
        using var connection = new DuckDBConnection("DataSource=:memory:");
        connection.Open();
        using DuckDBCommand query = connection.CreateCommand();
        query.CommandText = $"SELECT ({sql})::DOUBLE";
        Measure(() => (double)query.ExecuteScalar()!);
    }

    private static void Measure(Func<double> run)
    {
        long idle = Environment.WorkingSet;
        var clock = Stopwatch.StartNew();
        double result = run();
        Console.WriteLine($"{result} {clock.Elapsed.TotalSeconds} {(Process.GetCurrentProcess().PeakWorkingSet64 - idle) >> 20}");
    }
}
