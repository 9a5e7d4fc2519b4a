using SkimSketch.Sketches;
using SkimSketch.Sketches.Hashing;
using SkimSketch.Sketches.Published;

namespace SkimSketch.Estimation.Published;

/// <summary>What SKIMDENSE returns: the skimmed hash sketch H′, and the dense frequencies f̂ of the values in E.</summary>
internal sealed class SkimmedStream
{
    /// <summary>The constant in T′ = Θ(n/s1); docs/accuracy.md has the measurements behind it.</summary>
    public const double ThresholdFactor = 0.25;

    private const int ScannedDomainBits = 16;

    private readonly DyadicSketch _sketch;

    private SkimmedStream(DyadicSketch sketch, double[] counters) => (_sketch, Counters) = (sketch, counters);

    public double[] Counters { get; }

    public Dictionary<ulong, double> Dense { get; } = [];

    /// <summary>The variance of one table's reading of a key, after skimming.</summary>
    public double TableNoise => Statistics.Dot(Counters, Counters) / Counters.Length;

    /// <summary>T′. A stream has at least a few rows for each of its dense values, however wide the sketch.</summary>
    public static double Threshold(DyadicSketch sketch, long rows, double factor = ThresholdFactor) =>
        Math.Max(1, factor * Math.Abs((double)rows) / sketch.Width);

    /// <summary>SKIMDENSE (table 2). Dense values are chosen by count; what is skimmed off for them is the measure.</summary>
    public static SkimmedStream SkimDense(DyadicSketch sketch, IEnumerable<ulong> denseValues, Measure measure)
    {
        var stream = new SkimmedStream(sketch, sketch.Levels[0].Read(measure));
        foreach (ulong value in denseValues)
        {
            stream.Dense[value] = stream.Est(value);
        }

        foreach (KeyValuePair<ulong, double> dense in stream.Dense)
        {
            ulong signs = sketch.SignBits(dense.Key);
            for (int p = 0; p < sketch.Depth; p++)
            {
                stream.Counters[sketch.Cell(p, dense.Key)] -= dense.Value * FourWiseSigns.Sign(signs, p);
            }
        }

        return stream;
    }

    /// <summary>The set E of SKIMDENSE.</summary>
    public static List<ulong> FindDense(DyadicSketch sketch, double threshold) =>
        sketch.DomainBits <= ScannedDomainBits ? ScanDomain(sketch, threshold) : WalkDyadicIntervals(sketch, threshold);

    /// <summary>Lines 3 to 7 of SKIMDENSE as printed: try every value of the domain.</summary>
    public static List<ulong> ScanDomain(DyadicSketch sketch, double threshold) =>
        Heavy(sketch, 0, AllBelow(sketch.DomainBits), 2 * threshold);

    /// <summary>The optimised SKIMDENSE (figure 4): descend only into intervals that reach the threshold.</summary>
    public static List<ulong> WalkDyadicIntervals(DyadicSketch sketch, double threshold)
    {
        int top = sketch.Levels.Count - 1;
        IEnumerable<ulong> candidates = AllBelow(sketch.DomainBits - top);
        for (int level = top; level > 0; level--)
        {
            candidates = Heavy(sketch, level, candidates, threshold)
                .SelectMany(interval => new[] { 2 * interval, (2 * interval) + 1 });
        }

        return Heavy(sketch, 0, candidates, 2 * threshold);
    }

    /// <summary>EST(u): the median over the tables of H[p, h_p(u)] · ξ^p(u).</summary>
    public double Est(ulong value) => Statistics.Median(Readings(value));

    public double[] Readings(ulong value)
    {
        ulong signs = _sketch.SignBits(value);
        return
        [
            .. Enumerable.Range(0, _sketch.Depth).Select(p => Counters[_sketch.Cell(p, value)] * FourWiseSigns.Sign(signs, p)),
        ];
    }

    private static IEnumerable<ulong> AllBelow(int bits) => Enumerable.Range(0, 1 << bits).Select(value => (ulong)value);

    private static List<ulong> Heavy(DyadicSketch sketch, int level, IEnumerable<ulong> candidates, double least)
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

            if (2 * agreeing >= readings.Length && Statistics.Median(readings) is var estimate && estimate >= least)
            {
                heavy.Add((value, estimate));
            }
        }

        // No more than n/T′ intervals can be heavy. Beyond that it is noise, which must not double at every level.
        return
        [
            .. heavy
                .OrderByDescending(entry => entry.Estimate)
                .Take(2 * sketch.Width)
                .Select(entry => entry.Value)
                .OrderBy(value => value),
        ];
    }
}
