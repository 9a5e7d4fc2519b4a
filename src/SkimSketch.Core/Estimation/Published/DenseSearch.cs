using SkimSketch.Sketches.Hashing;
using SkimSketch.Sketches.Published;

namespace SkimSketch.Estimation.Published;

/// <summary>
/// Finds the set E of SKIMDENSE: the values that at least half of the tables read at 2T′ or more. The text makes E right
/// by asking for s2 = O(log(m/δ)) tables. With fewer, E also holds values that only collide with dense ones.
/// </summary>
internal static class DenseSearch
{
    private const int ScannedDomainBits = 16;

    public static DenseCandidates Find(DyadicSketch sketch, double threshold) =>
        new(
            sketch.DomainBits <= ScannedDomainBits ? ScanDomain(sketch, threshold) : WalkDyadicIntervals(sketch, threshold),
            threshold
        );

    /// <summary>About the most values that a search tries at level 0.</summary>
    public static double ValuesTried(DyadicSketch sketch) =>
        sketch.DomainBits <= ScannedDomainBits ? 1 << sketch.DomainBits : 4.0 * sketch.Width;

    /// <summary>Lines 3 to 7 of SKIMDENSE as printed: try every value of the domain.</summary>
    public static List<ulong> ScanDomain(DyadicSketch sketch, double threshold) =>
        [.. Heavy(sketch, 0, AllBelow(sketch.DomainBits), 2 * threshold).Select(entry => entry.Value)];

    /// <summary>The optimised SKIMDENSE (figure 4): descend only into intervals that reach the threshold.</summary>
    public static List<ulong> WalkDyadicIntervals(DyadicSketch sketch, double threshold)
    {
        int top = sketch.Levels.Count - 1;
        IEnumerable<ulong> candidates = AllBelow(sketch.DomainBits - top);
        for (int level = top; level > 0; level--)
        {
            // Intervals that only noise makes heavy must not double at every level.
            candidates = Heavy(sketch, level, candidates, threshold)
                .OrderByDescending(entry => entry.Estimate)
                .Take(2 * sketch.Width)
                .SelectMany(entry => new[] { 2 * entry.Value, (2 * entry.Value) + 1 });
        }

        return [.. Heavy(sketch, 0, candidates, 2 * threshold).Select(entry => entry.Value).OrderBy(value => value)];
    }

    private static IEnumerable<ulong> AllBelow(int bits) => Enumerable.Range(0, 1 << bits).Select(value => (ulong)value);

    private static List<(ulong Value, double Estimate)> Heavy(
        DyadicSketch sketch,
        int level,
        IEnumerable<ulong> candidates,
        double least
    )
    {
        long[] counters = sketch.Levels[level].Counts;
        var readings = new double[sketch.Depth];
        List<(ulong Value, double Estimate)> heavy = [];
        foreach (ulong value in candidates)
        {
            ulong signs = sketch.SignBits(value);
            int agreeing = 0;
            for (int p = 0; p < readings.Length; p++)
            {
                readings[p] = counters[sketch.Cell(p, value)] * FourWiseSigns.Sign(signs, p);
                agreeing += readings[p] >= least ? 1 : 0;
            }

            if (2 * agreeing >= readings.Length)
            {
                heavy.Add((value, Statistics.Median(readings)));
            }
        }

        return heavy;
    }
}

/// <summary>The set E, and the T′ by which it was found.</summary>
internal sealed record DenseCandidates(List<ulong> Values, double Threshold);
