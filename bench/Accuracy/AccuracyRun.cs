using System.Globalization;

namespace SkimSketch.Bench.Accuracy;

/// <summary><c>accuracy STREAMS PLOT [EFFORT [SECTION,… [WORKLOAD,…]]]</c>. The effort scales the number of seeds.</summary>
internal static class AccuracyRun
{
    public static void Run(Report report, string[] args)
    {
        double effort = args.Length > 2 ? double.Parse(args[2], CultureInfo.InvariantCulture) : 1;
        IEnumerable<int> numbers = args.Length > 4 ? args[4].Split(',').Select(int.Parse) : Workload.Numbers;
        Workload[] workloads = [.. numbers.Select(number => Workload.Load(args[0], number))];
        var hybrid = new HybridStudy(report, workloads, effort);
        var peers = new PeerStudy(report, workloads, effort);
        var sections = new OrderedDictionary<string, Action>(StringComparer.OrdinalIgnoreCase)
        {
            ["Counts"] = hybrid.Counts,
            ["Crowded"] = hybrid.Crowded,
            ["LogAgainstList"] = hybrid.LogAgainstList,
            ["Families"] = hybrid.Families,
            ["Deletions"] = hybrid.Deletions,
            ["Merges"] = hybrid.Merges,
            ["Values"] = hybrid.Values,
            ["Orders"] = hybrid.Orders,
            ["Peers"] = peers.Peers,
            ["FigureFive"] = peers.FigureFive,
            ["Shapes"] = peers.Shapes,
            ["Threshold"] = peers.Threshold,
            ["Plot"] = () => peers.Plot(args[1]),
        };
        foreach (string name in args.Length > 3 ? args[3].Split(',') : [.. sections.Keys])
        {
            sections[name]();
        }
    }
}
