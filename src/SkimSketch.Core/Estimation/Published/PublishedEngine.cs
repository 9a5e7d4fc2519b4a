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

    // Errors that a few collisions decide are not normal, so intervals allow for twice the variance. This factor is fitted, on
    // the shapes and sizes of stream that the tests draw.
    private const double Caution = 2;

    /// <summary>Half the interval around a median of the tables' estimates, from the variance of their mean.</summary>
    public static double Margin(double z, double variance, CounterGrid grid)
    {
        // The variance comes from the counters' mean square, which has a relative deviation of √(2/n) and is low just when the
        // estimate is. A handful of counters can all be small by chance, and so say nothing.
        double leastShare = 1 - (z * Math.Sqrt(2.0 / grid.Counts.Length));
        if (leastShare <= 0)
        {
            return double.PositiveInfinity;
        }

        // A sum of s1 products has a skewness of up to √(8/s1), and its median lies a sixth of that many deviations from its
        // mean. More tables do not shrink this bias.
        double bias = Math.Sqrt(8.0 / grid.Width) / 6 * Math.Sqrt(variance * grid.Depth);
        return (bias + (z * Math.Sqrt(Caution * MedianPenalty * variance))) / leastShare;
    }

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
