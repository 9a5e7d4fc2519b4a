using static SkimSketch.Bench.Report;

namespace SkimSketch.Bench.Accuracy;

/// <summary>Hybrid's errors and intervals, against its targets.</summary>
internal sealed class HybridStudy(Report report, Workload[] workloads, double effort)
{
    private static readonly string[] Columns =
    [
        "Workload",
        "Error %",
        "Bias %",
        "Holds at 95%",
        "At 99%",
        "At 80%",
        "Half-width / error",
    ];

    public void Counts()
    {
        Table("Inner count", [.. Columns, "Error / model's"]);
        List<double> ratios = [];
        foreach (Workload workload in workloads)
        {
            Score[] scores = Trials.Run(workload, SketchAlgorithm.Hybrid, Seeds(workload), AtThreeLevels(JoinAggregate.Count));
            ratios.Add(scores[0].Error / workload.ModelError!.Value);
            Row([.. Cells(workload.Name, scores), report.AtMost(ratios[^1], 1.5)]);
        }

        Console.WriteLine($"\nGeometric mean of the last column: {report.AtMost(Math.Exp(ratios.Average(Math.Log)), 1.2)}");
    }

    public void Deletions() => Varied("Half the rows deleted", workload => workload with { DeletesHalf = true });

    public void Merges() => Varied("Merged from 64 parts", workload => workload with { Parts = 64 });

    public void Values()
    {
        Table("Sums and averages of heavy-tailed values", Columns);
        foreach (Workload workload in workloads.Select(workload => workload.WithValues()))
        {
            Score[] scores = Trials.Run(
                workload,
                SketchAlgorithm.Hybrid,
                Seeds(workload),
                [.. AtThreeLevels(JoinAggregate.Sum), .. AtThreeLevels(JoinAggregate.Average)]
            );
            Row(Cells(workload.Name + ": sum", scores[..3]));
            Row(Cells("average", scores[3..]));
        }
    }

    public void JoinTypes()
    {
        JoinType[] types = [JoinType.Inner, JoinType.Left, JoinType.Right, JoinType.Full, JoinType.Semi, JoinType.Anti];
        Table(
            "Join types at 64 KB: how often the 95% interval holds (error %)",
            ["Workload", .. types.Select(type => $"{type}")]
        );
        foreach (
            Workload workload in workloads.SelectMany(workload =>
                workload.Name[0] is '5' or '8' || workload.Name.EndsWith("words", StringComparison.Ordinal)
                    ? [workload, workload.WithOrphan()]
                    : new[] { workload }
            )
        )
        {
            Score[] scores = Trials.Run(
                workload with
                {
                    Memory = 64 << 10,
                },
                SketchAlgorithm.Hybrid,
                Seeds(workload),
                [.. types.Select(type => new JoinQuery { JoinType = type })]
            );
            Row([workload.Name, .. scores.Select(score => $"{report.AtLeast(score.Coverage, 92)} ({Figure(score.Error)})")]);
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

    private int Seeds(Workload workload) => (int)Math.Ceiling(effort * (workload.IsReal ? 500 : 200));

    private string[] Cells(string name, Score[] scores) =>
        [
            name,
            Figure(scores[0].Error),
            Figure(scores[0].Bias),
            report.AtLeast(scores[0].Coverage, 92),
            report.AtLeast(scores[1].Coverage, 97),
            report.AtLeast(scores[2].Coverage, 74),
            report.AtMost(scores[0].Width, 3),
        ];
}
