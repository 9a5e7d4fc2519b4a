using SkimSketch.Sketches;

namespace SkimSketch.Estimation.Published;

/// <summary>
/// What the published algorithms share: they estimate inner products, and cannot tell whether a key is present.
/// </summary>
internal abstract class PublishedEngine(SketchAlgorithm algorithm) : IJoinEngine
{
    /// <summary>A median of s2 normal estimates has up to π/2 times the variance of their mean.</summary>
    public const double MedianPenalty = Math.PI / 2;

    /// <summary>The variances come from the same few counters as the estimate, so intervals allow for twice as much.</summary>
    public const double Caution = 2;

    public static SketchException Refusal(SketchAlgorithm algorithm, string query) =>
        SketchException.Unsupported(
            $"{algorithm} sketches cannot answer {query}: their counters do not tell which keys are present. "
                + "Use the default Hybrid algorithm."
        );

    public abstract SubJoins Inner(Measure left, Measure right);

    public Interval Matched(JoinSide side, Measure measure) => throw Refusal(algorithm, "outer, semi or anti joins");

    public Interval? MatchedKeys() => null;

    /// <summary>The inner product of each pair of rows.</summary>
    public static double[] RowProducts(double[] left, double[] right, int width) =>
        [
            .. Enumerable
                .Range(0, left.Length / width)
                .Select(row => Statistics.Dot(left.AsSpan(row * width, width), right.AsSpan(row * width, width))),
        ];
}
