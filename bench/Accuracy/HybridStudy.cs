using SkimSketch.Estimation;
using static SkimSketch.Bench.Report;

namespace SkimSketch.Bench.Accuracy;

/// <summary>Hybrid's errors and intervals, against its targets.</summary>
internal sealed class HybridStudy(Report report, Workload[] workloads, double effort)
{
    // Errors in percent, by workload: of the reference model of pages, and of release 1 at 64 KB and with sums.
    private static readonly double[] ModelInner = [0.00001, 0.0004, 0.123, 4.15, 2.73, 1.04, 0.001, 0.051, 0.461, 0.00002, 0.251];
    private static readonly double[] ModelAnti = [0.001, 0.15, 0.79, 0.046, 0, 1.25, 0.002, 0.44, 3.48, 0.031, 0.059];
    private static readonly double[] ReleasedCrowded = [0.94, 0.043, 0.82, 24.4, 10.4, 11.9, 77];
    private static readonly double[] ReleasedSums = [0.031, 0.0197, 2.73, 47.4, 2.79, 6.31, 14.9, 4.08, 7.81, 0.0281, 21.8];

    private static readonly string[] Columns =
    ["Workload", "Error %", "Bias %", "Holds at 95%", "At 99%", "At 80%", "Half-width %"];

    public void Counts()
    {
        Table("Inner and anti counts", [.. Columns, "Error, against its limit"]);
        foreach (Workload workload in workloads)
        {
            int index = workload.Number - 1;
            CountRows(workload, Math.Max(0.01, 1.5 * ModelInner[index]), Math.Max(0.01, 1.5 * ModelAnti[index]));
        }
    }

    public void Crowded()
    {
        Table("The large workloads at 64 KB", [.. Columns, "Error, against its limit"]);
        foreach (Workload workload in workloads.Where(workload => !workload.IsReal))
        {
            CountRows(workload with { Memory = 64 << 10 }, 2 * ReleasedCrowded[workload.Number - 1], null, Seeds(workload));
        }
    }

    public void LogAgainstList()
    {
        Table("200,000 rows, Zipf 1.0 over 60,000 keys, at 64 KB", Columns);
        uint[] log = Workload.Zipf(1.0, 60_000, 200_000, 1);
        (string, IEnumerable<int>)[] lists =
        [
            ("All keys but the 20 heaviest", Enumerable.Range(20, 59_980)),
            ("The 20 heaviest, and 60,000 others", Enumerable.Range(0, 20).Concat(Enumerable.Range(60_000, 60_000))),
        ];
        foreach ((string name, IEnumerable<int> list) in lists)
        {
            var workload = new Workload(name, log, [.. list.Select(key => (uint)key)], 64 << 10);
            Row(Cells(name, Trials.Run(workload, SketchAlgorithm.Hybrid, Seeds(workload), AtThreeLevels(JoinAggregate.Count))));
        }
    }

    public void Families()
    {
        const string Title = "Fresh streams at 16 KB: how often the 95% interval holds (median error %, median half-width %)";
        Table(Title, ["Family", .. Shapes.Questions]);
        foreach (string family in Shapes.Names)
        {
            int trials = (int)Math.Ceiling(effort * 500);
            Outcome[][] questions = Shapes.Run(family, 16 << 10, mostCrowding: 100, firstSeed: 10_000, trials);
            Row([family, .. questions.Select(Describe)]);
        }

        string Describe(Outcome[] outcomes) =>
            $"{report.AtLeast(100.0 * outcomes.Count(outcome => outcome.Holds) / outcomes.Length, 92)} "
            + $"({Median(outcomes, outcome => outcome.Estimate - outcome.Truth)}, "
            + $"{Median(outcomes, outcome => (outcome.Upper - outcome.Lower) / 2)})";

        static string Median(Outcome[] outcomes, Func<Outcome, double> amount) =>
            $"{Statistics.Median([.. outcomes.Select(outcome => Percent(amount(outcome), outcome.Truth))]):0.#}";

        static double Percent(double amount, double truth) => 100 * Math.Abs(amount) / Math.Max(1, Math.Abs(truth));
    }

    public void Deletions() => Varied("Half the rows deleted", workload => workload with { DeletesHalf = true });

    public void Merges() => Varied("Merged from 64 parts", workload => workload with { Parts = 64 });

    public void Values()
    {
        Table("Sums and averages of heavy-tailed values", [.. Columns, "Error, against its limit"]);
        foreach (Workload workload in workloads.Select(workload => workload.WithValues()))
        {
            Score[] scores = Trials.Run(
                workload,
                SketchAlgorithm.Hybrid,
                Seeds(workload),
                [.. AtThreeLevels(JoinAggregate.Sum), .. AtThreeLevels(JoinAggregate.Average)]
            );
            string error = report.AtMost(scores[0].Error, 2 * ReleasedSums[workload.Number - 1]);
            Row([.. Cells(workload.Name + ": sum", scores[..3]), error]);
            Row(Cells("average", scores[3..]));
        }
    }

    public void Orders()
    {
        Table("Order of the rows", Columns);
        foreach (Workload workload in workloads.Where(workload => workload.Name.Split('.')[0] is "1" or "8" or "10"))
        {
            foreach (
                Workload ordered in (Workload[])
                    [workload.Ordered("sorted", keys => [.. keys.Order()]), workload.Ordered("shuffled", keys =>
                        {
                            uint[] copy = [.. keys];
                            new Random(3).Shuffle(copy);
                            return copy;
                        }), workload.Ordered("heavy keys last", HeavyLast)]
            )
            {
                Row(
                    Cells(
                        ordered.Name,
                        Trials.Run(ordered, SketchAlgorithm.Hybrid, Seeds(ordered), AtThreeLevels(JoinAggregate.Count))
                    )
                );
            }
        }
    }

    // The hundred heaviest keys first appear in the last half of the stream, mixed among the others there.
    private static uint[] HeavyLast(uint[] keys)
    {
        HashSet<uint> heavy = [.. keys.CountBy(key => key).OrderByDescending(key => key.Value).Take(100).Select(key => key.Key)];
        var random = new Random(4);
        return [.. keys.OrderBy(key => heavy.Contains(key) ? 0.5 + (random.NextDouble() / 2) : random.NextDouble())];
    }

    private static JoinQuery[] AtThreeLevels(JoinAggregate aggregate) =>
        [.. ((double[])[0.95, 0.99, 0.8]).Select(confidence => new JoinQuery { Aggregate = aggregate, Confidence = confidence })];

    private void CountRows(Workload workload, double mostInner, double? mostAnti, int? seeds = null)
    {
        JoinQuery[] inner = AtThreeLevels(JoinAggregate.Count);
        JoinQuery[] anti = Array.ConvertAll(inner, query => query with { JoinType = JoinType.Anti });
        Score[] scores = Trials.Run(workload, SketchAlgorithm.Hybrid, seeds ?? Seeds(workload), [.. inner, .. anti]);
        Row([.. Cells(workload.Name, scores[..3]), report.AtMost(scores[0].Error, mostInner)]);
        Row([.. Cells("anti", scores[3..]), mostAnti is { } most ? report.AtMost(scores[3].Error, most) : ""]);
    }

    private void Varied(string title, Func<Workload, Workload> vary)
    {
        Table(title, Columns);
        foreach (Workload workload in workloads.Select(vary))
        {
            Row(
                Cells(
                    workload.Name,
                    Trials.Run(workload, SketchAlgorithm.Hybrid, Seeds(workload), AtThreeLevels(JoinAggregate.Count))
                )
            );
        }
    }

    private int Seeds(Workload workload) => (int)Math.Ceiling(effort * (workload.IsReal ? 200 : 60));

    private string[] Cells(string name, Score[] scores) =>
        [
            name,
            Figure(scores[0].Error),
            Figure(scores[0].Bias),
            report.AtLeast(scores[0].Coverage, 92),
            report.AtLeast(scores[1].Coverage, 97),
            report.AtLeast(scores[2].Coverage, 74),
            Figure(scores[0].Width),
        ];
}
