using SkimSketch.Estimation.Investigation.Hints;
using SkimSketch.Sketches;
using SkimSketch.Sketches.Hybrid;

namespace SkimSketch.Estimation;

/// <summary>Tells when an answer deserves doubt, and what would remove it.</summary>
internal static class JoinWarnings
{
    public static IEnumerable<string> For(JoinEstimate answer, SketchState left, SketchState right)
    {
        return AboutSides(left, right, answer)
            .Concat(IsWide(answer) ? [$"The interval is wider than the estimate. {Remedy(left, right)}"] : []);
    }

    /// <summary>For a list of keys, which has no interval of its own.</summary>
    public static IEnumerable<string> ForKeys(SketchState left, SketchState right) =>
        AboutSides(left, right, new JoinCalculator(left, right, new JoinQuery()).Estimate());

    public static bool IsWide(JoinEstimate answer) => answer.UpperBound - answer.LowerBound > Math.Abs(answer.Estimate ?? 0);

    public static IEnumerable<string> AboutSides(SketchState left, SketchState right, JoinEstimate answer) =>
        NegativeCounts.Warnings([left, right]).Concat(KeyHints.For(left, right, answer));

    private static long? FewerKeys(SketchState left, SketchState right) =>
        (DistinctCount.Of(left), DistinctCount.Of(right)) is ({ } a, { } b) ? Math.Min(a, b) : null;

    public static string Remedy(SketchState left, SketchState right)
    {
        if (FewerKeys(left, right) is not { } keys)
        {
            return "Raise -Memory or -Width, or use the default Hybrid algorithm, which can also count exactly with -Against.";
        }

        if (
            (
                left.Exact is not null ? left
                : right.Exact is not null ? right
                : null
            ) is
            { } exact
        )
        {
            return $"For an exact answer, read the larger side again with -Against {exact.Description}.";
        }

        bool hasValues = left.HasValues || right.HasValues;
        for (long memory = SketchOptions.LeastMemory; memory <= SketchOptions.MostMemory; memory *= 2)
        {
            if (new HybridLayout(memory, hasValues, IsWide: false).ExactKeys > 1.1 * keys)
            {
                return $"For an exact answer, read the side with fewer keys with -Memory {Display.Bytes(memory)}, "
                    + "and the other -Against it.";
            }
        }

        return "Four times the -Memory halves the interval; neither side fits exactly in 1GB.";
    }
}
