using SkimSketch.Sketches;
using SkimSketch.Sketches.Hashing;
using SkimSketch.Sketches.Published;

namespace SkimSketch.Estimation.Published;

/// <summary>What SKIMDENSE returns: the skimmed hash sketch H′, and the dense frequencies f̂.</summary>
/// <remarks>
/// The sub-joins cancel an error in f̂ only if it is independent of the table that they are read from. A value that was
/// chosen for colliding with a dense one is not, and takes that one's rows out of the join. So each table is skimmed by an f̂
/// that comes from other tables, which makes its four sub-joins add up to an unbiased estimate however wrong f̂ is.
/// </remarks>
internal sealed class SkimmedStream
{
    /// <summary>The constant in T′ = Θ(n/s1), fitted on the workloads of docs/accuracy.md. It only limits the search.</summary>
    public const double ThresholdFactor = 0.25;

    // Tables are held out in this many groups at most, so that the work does not grow with the square of the depth.
    private const int MostGroups = 5;

    private readonly DyadicSketch _sketch;
    private readonly DenseCandidates _candidates;
    private readonly double[] _counters;
    private readonly Dictionary<ulong, double>[] _dense;

    private SkimmedStream(DyadicSketch sketch, DenseCandidates candidates, Measure measure)
    {
        _sketch = sketch;
        _candidates = candidates;
        _dense =
        [
            .. Enumerable
                .Range(0, sketch.Depth)
                .GroupBy(p => p % MostGroups)
                .Select(group => Skimmer.Estimate(sketch, candidates, measure, [.. group])),
        ];
        _counters = sketch.Levels[0].Read(measure);
        for (int p = 0; p < sketch.Depth; p++)
        {
            foreach (KeyValuePair<ulong, double> dense in DenseFor(p))
            {
                _counters[sketch.Cell(p, dense.Key)] -= dense.Value * FourWiseSigns.Sign(sketch.SignBits(dense.Key), p);
            }
        }

        TableNoise = Statistics.Dot(_counters, _counters) / _counters.Length;
    }

    /// <summary>The variance of one table's reading of a key, after skimming.</summary>
    public double TableNoise { get; }

    /// <summary>Σ f̂², on average over the tables.</summary>
    public double DenseSelfJoin => _dense.Average(dense => dense.Values.Sum(Numbers.Square));

    /// <summary>The count from which a value is listed: 2T′, or more if noise reaches that in one of the values tried.</summary>
    public double ListsFrom =>
        Math.Max(
            2 * _candidates.Threshold,
            PublishedEngine.NoiseCeiling(TableNoise / _sketch.Depth, DenseSearch.ValuesTried(_sketch))
        );

    /// <summary>The values of E that still read as dense once the others are skimmed.</summary>
    public IEnumerable<ulong> Listed
    {
        get
        {
            double least = ListsFrom;
            return _candidates.Values.Where(value => Est(value) >= least);
        }
    }

    /// <summary>T′. A stream has at least a few rows for each of its dense values, however wide the sketch.</summary>
    public static double Threshold(DyadicSketch sketch, long rows, double factor = ThresholdFactor) =>
        Math.Max(1, factor * Math.Abs((double)rows) / sketch.Width);

    /// <summary>SKIMDENSE (table 2). Dense values are chosen by count; what is skimmed off for them is the measure.</summary>
    public static SkimmedStream SkimDense(DyadicSketch sketch, DenseCandidates candidates, Measure measure) =>
        new(sketch, candidates, measure);

    /// <summary>The f̂ that was skimmed off table p.</summary>
    public Dictionary<ulong, double> DenseFor(int p) => _dense[p % MostGroups];

    /// <summary>H′[p].</summary>
    public ReadOnlySpan<double> Table(int p) => _counters.AsSpan(p * _sketch.Width, _sketch.Width);

    /// <summary>H′[p, h_p(u)] · ξ^p(u).</summary>
    public double Reading(int p, ulong value) =>
        _counters[_sketch.Cell(p, value)] * FourWiseSigns.Sign(_sketch.SignBits(value), p);

    /// <summary>EST(u): the median over the tables of what was skimmed off for a value and what is left of it.</summary>
    public double Est(ulong value) =>
        Statistics.Median([
            .. Enumerable
                .Range(0, _sketch.Depth)
                .Select(p => Reading(p, value) + (DenseFor(p).TryGetValue(value, out double dense) ? dense : 0)),
        ]);
}
