using System.Runtime.CompilerServices;
using SkimSketch.Sketches;
using SkimSketch.Sketches.Counters;
using SkimSketch.Sketches.Hashing;
using SkimSketch.Sketches.Hybrid;

namespace SkimSketch.Estimation.Hybrid;

/// <summary>Reads Hybrid's hash sketch under one measure.</summary>
internal sealed class RowReader
{
    private const int Depth = SignedRows.Depth;
    private const int Stride = 2048;
    private const int Probes = 8192;

    // The median must beat the mean clearly, since both variances are themselves estimates.
    private const double MedianMargin = 0.8;

    private readonly RowHashes _hashes;
    private readonly (ICounterRows Rows, double Factor)[] _planes;
    private (double SelfJoin, double Noise, bool UsesMedian)? _survey;

    public RowReader(SignedRows rows, Measure measure)
    {
        _hashes = rows.Hashes;
        (ICounterRows? Rows, double Factor)[] planes =
        [
            (rows.Counts, measure.OfCount),
            (rows.Valued, measure.OfValued),
            (rows.Sums, measure.OfSum),
        ];
        _planes = [.. planes.Where(plane => plane.Factor != 0).Select(plane => (plane.Rows!, plane.Factor))];

        // Planes are folded to one width, so that each key meets the same others in all of them and their noise cancels.
        Width = _planes.Min(plane => plane.Rows.Width);
    }

    public int Width { get; }

    /// <summary>F2: the sum of the squares of all keys in the rows.</summary>
    public double SelfJoin => Survey.SelfJoin;

    /// <summary>The variance of <see cref="Read(ulong)"/>.</summary>
    public double Noise => Survey.Noise;

    private (double SelfJoin, double Noise, bool UsesMedian) Survey => _survey ??= MeasureNoise();

    /// <summary>The inner product of the keys in two hash sketches: the mean over their tables.</summary>
    [MethodImpl(Hot.Loop)]
    public static double Dot(RowReader first, RowReader second)
    {
        int width = Math.Min(first.Width, second.Width),
            stride = Math.Min(width, Stride);
        double[] a = new double[stride],
            b = ReferenceEquals(first, second) ? a : new double[stride];
        double sum = 0;
        for (int row = 0; row < Depth; row++)
        {
            for (int column = 0; column < width; column += stride)
            {
                first.Fold(a, row, column, width);
                if (b != a)
                {
                    second.Fold(b, row, column, width);
                }

                sum += Statistics.Dot(a, b);
            }
        }

        return sum / Depth;
    }

    /// <summary>Says that a key will soon be read.</summary>
    [MethodImpl(Hot.Loop)]
    public void Prefetch(ulong key)
    {
        for (int row = 0; row < Depth && _planes[0].Rows is PackedRows counters; row++)
        {
            counters.Prefetch(row, [_hashes.Buckets[row].Of(key)]);
        }
    }

    /// <summary>An unbiased estimate of one key's share of the rows.</summary>
    [MethodImpl(Hot.Loop)]
    public double Read(ulong key)
    {
        ulong signs = _hashes.Signs.Of(key);
        double a = Read(key, signs, 0),
            b = Read(key, signs, 1),
            c = Read(key, signs, 2);
        return Survey.UsesMedian ? Statistics.Median(a, b, c) : (a + b + c) / Depth;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Read(ulong key, ulong signs, int row) =>
        FourWiseSigns.Sign(signs, row) * Counter(row, _hashes.Buckets[row].Of(key));

    [MethodImpl(Hot.Loop)]
    private double Counter(int row, uint hash)
    {
        double sum = 0;
        foreach ((ICounterRows rows, double factor) in _planes)
        {
            for (int column = (int)(hash & (Width - 1)); column < rows.Width; column += Width)
            {
                sum += factor * rows.Get(row, column);
            }
        }

        return sum;
    }

    private void Fold(Span<double> target, int row, int firstColumn, int width)
    {
        target.Clear();
        foreach ((ICounterRows rows, double factor) in _planes)
        {
            for (int column = firstColumn; column < rows.Width; column += width)
            {
                rows.AddTo(target, row, column, factor);
            }
        }
    }

    // The mean of the tables is best for normal noise, and the median when a few counters are large. Reading keys that
    // do not exist shows which case this is.
    [MethodImpl(Hot.Loop)]
    private (double, double, bool) MeasureNoise()
    {
        double selfJoin = Dot(this, this),
            ofMean = selfJoin / Width / Depth,
            ofMedian = 0;
        var random = new SeedSequence(0, SeedSequence.Purpose.NoiseProbe);
        for (int probe = 0; probe < Probes; probe++)
        {
            ofMedian += Numbers.Square(Statistics.Median(Draw(0), Draw(1), Draw(2))) / Probes;
        }

        // The probes can miss the rare double collision, so the median is never credited with more than a thousandfold gain.
        bool usesMedian = ofMedian < MedianMargin * ofMean;
        return (selfJoin, usesMedian ? Math.Max(ofMedian, ofMean / 1000) : ofMean, usesMedian);

        double Draw(int row)
        {
            ulong bits = random.Next();
            return FourWiseSigns.Sign(bits, 63) * Counter(row, (uint)bits);
        }
    }
}
