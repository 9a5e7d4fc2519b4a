using SkimSketch.Estimation;
using SkimSketch.Sketches;

namespace SkimSketch.Bench.Accuracy;

/// <summary>One answer beside the truth.</summary>
internal readonly record struct Outcome(double Truth, double Estimate, double Lower, double Upper)
{
    // The truth is itself a floating-point sum.
    public bool Holds => Lower <= Truth + (1e-9 * Math.Abs(Truth)) && Truth - (1e-9 * Math.Abs(Truth)) <= Upper;
}

/// <summary>
/// Families of joins that are hard in different ways. Every trial draws new streams, of a new size and skew, and a new seed.
/// </summary>
internal static class Shapes
{
    private static readonly OrderedDictionary<string, Func<Draw, Workload>> Families = new()
    {
        ["list lacks the heaviest keys"] = draw => draw.Of(draw.Log(), draw.Range(draw.Few, draw.Keys)),
        ["list has only the heaviest keys"] = draw =>
            draw.Of(draw.Log(), [.. draw.Range(0, draw.Few), .. draw.Range(draw.Keys, 2 * draw.Keys)]),
        ["list lacks middling keys"] = draw =>
            draw.Of(draw.Log(), [.. draw.Range(0, 60), .. draw.Range(60 + (10 * draw.Few), draw.Keys)]),
        ["list is whole"] = draw => draw.Of(draw.Log(), draw.Range(0, draw.Keys)),
        ["list is a random part"] = draw => draw.Of(draw.Log(), draw.Part()),
        ["list has duplicates"] = draw =>
            draw.Of(draw.Log(), draw.Shuffled([.. draw.Part(), .. draw.Renamed(draw.Log()[..(draw.Keys / 4)])])),
        ["list is small"] = draw =>
            draw.Of(draw.Log(), [.. draw.Part().Where((key, i) => key < draw.Few || i % (draw.Keys / 400) == 0)]),
        ["log is small"] = draw => draw.Of(draw.Log()[..800], draw.Range(draw.Few, draw.Keys)),
        ["two logs"] = draw => draw.Of(draw.Log(), [.. draw.Log().Select(key => key + (uint)draw.Few)]),
        ["two unrelated logs"] = draw => draw.Of(draw.Log(), draw.Renamed(draw.Log())),
        ["the same log twice"] = draw => draw.Twice(draw.Log()),
        ["flat"] = draw => draw.Of(draw.Log(skew: 0), draw.Log(skew: 0)),
        ["lists that barely overlap"] = draw =>
            draw.Of(draw.Range(0, draw.Keys), draw.Range(draw.Keys - (draw.Few * draw.Keys / 500), 2 * draw.Keys)),
        ["lists that barely differ"] = draw =>
            draw.Of(draw.Range(0, draw.Keys), draw.Shuffled(draw.Range(draw.Few, draw.Keys + (draw.Few / 2)))),
        ["drift"] = draw =>
            draw.Of([.. draw.Log().Select((key, row) => (uint)((key + (row / (draw.Keys / 2) * 997)) % draw.Keys))], draw.Part()),
        ["bursts"] = draw => draw.Of(draw.InBursts(draw.Log()), draw.InBursts(draw.Renamed(draw.Log()))),
        ["placeholders"] = draw =>
            draw.Of([.. draw.Log(skew: 0.3), .. draw.Copies(draw.Keys)], [.. draw.Part(), .. draw.Copies(draw.Few - 1)]),
        ["removals"] = draw => draw.Of(draw.Log(), draw.Range(draw.Few, draw.Keys)) with { DeletesHalf = true },
        ["removals apart"] = draw =>
            draw.Of(draw.Log(), draw.Renamed(draw.Log())) with { DeletesHalf = true, DeletesApart = true },
        ["merges"] = draw => draw.Of(draw.Log(), draw.Range(draw.Few, draw.Keys)) with { Parts = 1 + draw.Few },
        ["different memories"] = draw =>
            draw.Of(draw.Log(), draw.Part()) with { RightMemory = draw.Memory * (2 + (draw.Few % 4)) },
    };

    private static readonly JoinQuery[] Counts =
    [.. Enum.GetValues<JoinType>().Select(type => new JoinQuery { JoinType = type })];

    private static readonly JoinQuery[] Amounts =
    [
        new() { Aggregate = JoinAggregate.Sum },
        new() { Aggregate = JoinAggregate.Sum, JoinType = JoinType.Anti },
        new() { Aggregate = JoinAggregate.Average },
    ];

    public static IEnumerable<string> Names => Families.Keys;

    /// <summary>What each trial asks, in order.</summary>
    public static string[] Questions { get; } =
    [.. Counts.Select(query => $"{query.JoinType}"), "Matched keys", "Distinct keys", "Sum", "Anti sum", "Average"];

    /// <summary>For each question, its outcome in every trial.</summary>
    /// <param name="family">One of <see cref="Names"/>.</param>
    /// <param name="memory">The bytes of each sketch.</param>
    /// <param name="mostCrowding">The most keys, as a multiple of those that fit exactly.</param>
    /// <param name="firstSeed">The seed of the first trial.</param>
    /// <param name="trials">How many to run.</param>
    public static Outcome[][] Run(string family, long memory, double mostCrowding, int firstSeed, int trials)
    {
        Outcome[][] byTrial =
        [
            .. Enumerable
                .Range(firstSeed, trials)
                .AsParallel()
                .AsOrdered()
                .Select(seed => Ask(Families[family](new Draw(seed, memory, mostCrowding)), seed)),
        ];
        return [.. Questions.Select((_, question) => byTrial.Select(trial => trial[question]).ToArray())];
    }

    private static Outcome[] Ask(Workload workload, int seed)
    {
        var options = new SketchOptions { Memory = workload.Memory, Seed = seed, NoKeyNames = true };
        Workload valued = workload.WithValues(seed);
        SketchState left = Trials.Feed(workload, workload.Left, null, options);
        SketchOptions rightOptions = options with { Memory = workload.RightMemory ?? workload.Memory };
        SketchState right = Trials.Feed(workload, workload.Right, null, rightOptions);
        SketchState values = Trials.Feed(workload, workload.Left, valued.Values, options);
        JoinEstimate[] counts = Array.ConvertAll(Counts, query => new JoinCalculator(left, right, query).Estimate());
        JoinEstimate inner = counts[0];
        (double matched, double distinct) = workload.KeyTruth();
        return
        [
            .. counts.Select((answer, i) => Beside(workload.Truth(Counts[i]), answer)),
            new(matched, inner.MatchedKeys!.Value, inner.MatchedKeysLowerBound!.Value, inner.MatchedKeysUpperBound!.Value),
            new(distinct, left.Distinct!.Estimate, left.Distinct.Lower, left.Distinct.Upper),
            .. Amounts.Select(query => Beside(valued.Truth(query), new JoinCalculator(values, right, query).Estimate())),
        ];

        // No answer can be wrong about an average of no values.
        static Outcome Beside(double truth, JoinEstimate answer) =>
            double.IsNaN(truth)
                ? default
                : new(truth, answer.Estimate ?? double.NaN, answer.LowerBound ?? double.NaN, answer.UpperBound ?? double.NaN);
    }

    /// <summary>The random choices of one trial. In a log, a lower key is a heavier one.</summary>
    private sealed class Draw
    {
        private readonly Random _random;
        private readonly double _skew;

        public Draw(int seed, long memory, double mostCrowding)
        {
            _random = new Random(seed);
            _skew = 0.6 + (0.6 * _random.NextDouble());
            Memory = memory;
            Keys = (int)(memory / 14 * 2 * Math.Pow(mostCrowding / 2, _random.NextDouble()));
            Few = (int)Math.Pow(50, _random.NextDouble());
        }

        public long Memory { get; }

        public int Keys { get; }

        /// <summary>From 1 to 49.</summary>
        public int Few { get; }

        public Workload Of(uint[] left, uint[] right) => new("", left, right, Memory);

        public Workload Twice(uint[] rows) => Of(rows, Shuffled(rows));

        public uint[] Log(double? skew = null) => Workload.Zipf(skew ?? _skew, Keys, 3 * Keys, _random.Next());

        public uint[] Range(int first, int end) => Shuffled([.. Enumerable.Range(first, end - first).Select(key => (uint)key)]);

        public uint[] Copies(int rows) => [.. Enumerable.Repeat((uint)Keys, rows)];

        public uint[] Part()
        {
            double share = 0.05 + (0.95 * _random.NextDouble());
            return [.. Range(0, Keys).Where(_ => _random.NextDouble() < share)];
        }

        public uint[] Renamed(uint[] rows)
        {
            uint[] names = Range(0, Keys);
            return Array.ConvertAll(rows, key => names[key]);
        }

        public uint[] InBursts(uint[] rows)
        {
            uint[] turns = Range(0, Keys);
            return [.. rows.OrderBy(key => turns[key])];
        }

        public uint[] Shuffled(uint[] rows)
        {
            uint[] copy = [.. rows];
            _random.Shuffle(copy);
            return copy;
        }
    }
}
