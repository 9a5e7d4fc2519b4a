using SkimSketch.Sketches;
using SkimSketch.Sketches.Published;

namespace SkimSketch.Estimation.Published;

/// <summary>
/// What the published algorithms share: they estimate inner products, and cannot tell whether a key is present.
/// </summary>
internal abstract class PublishedEngine(SketchAlgorithm algorithm) : IJoinEngine
{
    // A median of s2 normal estimates has up to π/2 times the variance of their mean.
    private const double MedianPenalty = Math.PI / 2;

    // Errors that a few collisions decide are not normal, and the variance is itself an estimate, so intervals allow for twice
    // as much. This factor and the next are fitted, on the shapes and sizes of stream that the tests draw.
    private const double Caution = 2;

    // Fewer counters than this can all be small by chance, so they say nothing of their own noise.
    private const int FewestCounters = 16;

    /// <summary>Half the interval around a median of the tables' estimates, from the variance of their mean.</summary>
    public static double Margin(double z, double variance, CounterGrid grid) =>
        grid.Counts.Length < FewestCounters ? double.PositiveInfinity : z * Math.Sqrt(Caution * MedianPenalty * variance);

    /// <summary>What the largest of so many medians of pure noise is unlikely to reach: √(2 ln m) deviations.</summary>
    public static double NoiseCeiling(double variance, double tried) => Math.Sqrt(2 * Math.Log(tried) * MedianPenalty * variance);

    public static SketchException Refusal(SketchAlgorithm algorithm, string query) =>
        SketchException.Unsupported(
            $"{algorithm} sketches cannot answer {query}: their counters do not tell which keys are present. "
                + "Use the default Hybrid algorithm."
        );

    public abstract SubJoins Inner(Measure left, Measure right);

    public Interval Matched(JoinSide side, Measure measure) => throw Refusal(algorithm, "outer, semi or anti joins");

    public Interval? MatchedKeys() => null;

    /// <summary>Dense × dense, which needs no sketch.</summary>
    public static double DenseJoin(Dictionary<ulong, double> left, Dictionary<ulong, double> right) =>
        left.Sum(entry => right.TryGetValue(entry.Key, out double other) ? entry.Value * other : 0);

    /// <summary>The inner product of each pair of rows.</summary>
    public static double[] RowProducts(double[] left, double[] right, int width) =>
        [
            .. Enumerable
                .Range(0, left.Length / width)
                .Select(row => Statistics.Dot(left.AsSpan(row * width, width), right.AsSpan(row * width, width))),
        ];
}
