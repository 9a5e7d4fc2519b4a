using SkimSketch.Estimation;
using SkimSketch.Estimation.Published;
using SkimSketch.Sketches;
using SkimSketch.Sketches.Published;

namespace SkimSketch.Bench.Accuracy;

/// <summary>Runs a published algorithm on streams of a named shape, with new streams and new hashes in every trial.</summary>
internal static class PublishedSweep
{
    public static readonly string[] Shapes =
    [
        "few keys",
        "years",
        "flat",
        "dense domain",
        "strided",
        "mild skew",
        "steep skew",
        "shifted skew",
        "log and list",
        "two tiers",
        "removals",
        "difference",
        "sums",
    ];

    /// <param name="Coverage">How often the interval holds, in percent.</param>
    /// <param name="Error">The root-mean-square error, in percent of √(F2·G2), which is never zero.</param>
    /// <param name="PlainError">The same for the same counters without skimming.</param>
    public readonly record struct Outcome(double Coverage, double Error, double PlainError);

    private readonly record struct Row(uint Key, long Count, double Value = double.NaN);

    public static Outcome Run(string shape, SketchOptions options, int trials)
    {
        Outcome[] outcomes =
        [
            .. Enumerable
                .Range(1, trials)
                .AsParallel()
                .AsOrdered()
                .Select(seed => Trial(shape, options with { Seed = seed, NoKeyNames = true })),
        ];
        return new Outcome(
            outcomes.Average(outcome => outcome.Coverage),
            Math.Sqrt(outcomes.Average(outcome => outcome.Error * outcome.Error)),
            Math.Sqrt(outcomes.Average(outcome => outcome.PlainError * outcome.PlainError))
        );
    }

    private static Outcome Trial(string shape, SketchOptions options)
    {
        var random = new Random((int)options.Seed);
        (Row[] left, Row[] right) = Draw(shape, random, 1 << Math.Min(options.DomainBits ?? 16, 30));
        bool isSum = shape == "sums";
        Dictionary<uint, double> f = Totals(left, row => isSum ? row.Count * row.Value : row.Count);
        Dictionary<uint, double> g = Totals(right, row => row.Count);
        double truth = f.Sum(entry => entry.Value * g.GetValueOrDefault(entry.Key));
        double scale = Math.Sqrt(f.Values.Sum(x => x * x) * g.Values.Sum(x => x * x));

        SketchState leftState = Feed(left, options, isSum);
        SketchState rightState = Feed(right, options, false);
        var query = new JoinQuery { Aggregate = isSum ? JoinAggregate.Sum : JoinAggregate.Count };
        JoinEstimate answer = new JoinCalculator(leftState, rightState, query).Estimate();
        double skimmed = answer.DenseDense + answer.DenseSparse + answer.SparseDense + answer.SparseSparse;
        double plain = skimmed;
        if (leftState.Synopsis is DyadicSketch x && rightState.Synopsis is DyadicSketch y)
        {
            double[] counters = x.Levels[0].Read(isSum ? Measure.Sum : Measure.Count);
            plain = Statistics.Median(PublishedEngine.RowProducts(counters, y.Levels[0].Read(Measure.Count), x.Width));
        }

        // The truth is itself a floating-point sum.
        double slack = 1e-12 * scale;
        bool holds = answer.LowerBound - slack <= truth && truth <= answer.UpperBound + slack;
        return new Outcome(holds ? 100 : 0, 100 * (skimmed - truth) / scale, 100 * (plain - truth) / scale);
    }

    private static Dictionary<uint, double> Totals(Row[] rows, Func<Row, double> amount) =>
        rows.GroupBy(row => row.Key).ToDictionary(group => group.Key, group => group.Sum(amount));

    private static SketchState Feed(Row[] rows, SketchOptions options, bool hasValues)
    {
        SketchState state = SketchState.Create(options);
        state.Expect(1, hasValues);
        foreach (Row row in rows.Where(row => row.Count != 0))
        {
            state.Add(options.DomainBits is null ? Trials.Fingerprint(row.Key, options.Seed) : row.Key, row.Count, row.Value);
        }

        return state;
    }

    private static (Row[] Left, Row[] Right) Draw(string shape, Random random, int domain)
    {
        int start = random.Next(domain);
        int keys = shape switch
        {
            "few keys" => random.Next(2, 30),
            "years" => random.Next(100, 200),
            "dense domain" => Math.Min(domain, 4096),
            _ => random.Next(200, 2000),
        };
        Row[] left = shape switch
        {
            "years" => Rows(rank => 100 + (10 * rank)),
            "few keys" or "flat" or "dense domain" or "strided" or "difference" => Rows(_ => 200),
            "mild skew" => Zipf(0.6),
            "steep skew" => Zipf(1.6),
            "two tiers" => Rows(rank => rank < 40 ? 3000 : 30),
            _ => Zipf(1),
        };
        return shape switch
        {
            "shifted skew" => (left, [.. left.Select(row => row with { Key = (uint)((row.Key + 20) % domain) })]),
            "log and list" => (left, [.. left.Skip(random.Next(20)).Select(row => row with { Count = 1 })]),
            "removals" => ([.. left, .. left.Where(_ => random.Next(2) == 0).Select(Removed)], left),
            "difference" => ([.. left, .. Rows(_ => 210).Select(Removed)], left),
            "sums" => ([.. left.Select(row => row with { Value = Pareto() })], left),
            _ => (left, [.. left.Select(row => row with { Count = Jitter(row.Count) })]),
        };

        Row[] Zipf(double skew) => Rows(rank => 1 + (20_000 * Math.Pow(rank + 1, -skew)));

        Row[] Rows(Func<int, double> mean) =>
            [.. Enumerable.Range(0, keys).Select(rank => new Row(Key(rank), Jitter(mean(rank))))];

        uint Key(int rank) => (uint)((start + (rank * (shape == "strided" ? 8 : 1))) % domain);

        long Jitter(double mean) => (long)Math.Ceiling(mean * (0.8 + (0.4 * random.NextDouble())));

        double Pareto() => (random.Next(4) == 0 ? -10 : 10) / Math.Pow(1 - random.NextDouble(), 1 / 1.5);

        static Row Removed(Row row) => row with { Count = -row.Count };
    }
}
