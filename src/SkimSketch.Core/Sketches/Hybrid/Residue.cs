using System.Runtime.CompilerServices;
using SkimSketch.Sketches.Counters;

namespace SkimSketch.Sketches.Hybrid;

/// <summary>
/// Everything that is not in the dense table. Keys whose fingerprint is below a falling threshold are kept exactly,
/// and are the key sample; all others go to the hash sketch.
/// </summary>
internal sealed class Residue
{
    private const int SurveyedCounters = 512;
    private const int AdditionsPerSurvey = 2048;
    private const double NoiseDeviations = 4;
    private const double PromotionDeviations = 2;

    private readonly int _mostSampled;

    public Residue(KeyTable sample, SignedRows rows, HybridLayout layout, long noiseBar = 0, int untilSurvey = 0)
    {
        (Sample, Rows, NoiseBar, UntilSurvey) = (sample, rows, noiseBar, untilSurvey);
        _mostSampled = layout.SampleKeys;
        ThinSample();
        sample.Resize(layout.SampleHomes);
    }

    public KeyTable Sample { get; private set; }

    public SignedRows Rows { get; private set; }

    /// <summary>A reading beyond this in all tables is not noise.</summary>
    public long NoiseBar { get; private set; }

    /// <summary>
    /// A reading beyond this is worth moving to the dense table. The noise moves with it, which biases a join by about
    /// (keys moved / width) of its sparse part, against a standard error of 1/√width. At 2·width^¼ deviations no more
    /// than √width/4 keys can pass, so the bias stays well inside the error.
    /// </summary>
    public long PromotionBar =>
        NoiseBar * Math.Max(1, (long)(PromotionDeviations / NoiseDeviations * Math.Sqrt(Math.Sqrt(Rows.Counts.Width))));

    public int UntilSurvey { get; set; }

    public long Bytes => Sample.Bytes + Rows.Bytes;

    /// <summary>Adds to a key, and returns the readings of its count here.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Readings Add(ulong key, in Tally change)
    {
        if (--UntilSurvey < 0)
        {
            SurveyNoise();
        }

        return key < Sample.Limit ? AddToSample(key, change) : Rows.Add(key, change);
    }

    public Readings Read(ulong key) => key < Sample.Limit ? Exactly(Sample.Get(key).Count) : Rows.ReadCount(key);

    /// <summary>Measures the counters' spread on the first few, which are as random as any.</summary>
    [MethodImpl(Hot.Loop)]
    public void SurveyNoise()
    {
        int surveyed = Math.Min(SurveyedCounters, Rows.Counts.Width);
        double squares = 0;
        for (int i = 0; i < surveyed; i++)
        {
            squares += Numbers.Square(Rows.Counts[i]);
        }

        NoiseBar = 1 + (long)Math.Min(NoiseDeviations * Math.Sqrt(squares / surveyed), 1L << 52);
        UntilSurvey = AdditionsPerSurvey;
    }

    public Residue Clone()
    {
        var copy = (Residue)MemberwiseClone();
        (copy.Sample, copy.Rows) = (Sample.Clone(), Rows.Clone());
        return copy;
    }

    private static Readings Exactly(long count) => new(count, count, count);

    [MethodImpl(Hot.Loop)]
    private Readings AddToSample(ulong key, in Tally change)
    {
        long count = Sample.Add(key, change);
        if (Sample.Count > _mostSampled)
        {
            ThinSample();
        }

        return Exactly(count);
    }

    // The threshold falls by sixteenths, so the sample stays nearly full and two sketches often stop at the same one.
    [MethodImpl(Hot.Loop)]
    private void ThinSample()
    {
        ulong limit = Sample.Limit;
        for (int kept = Sample.Count; kept > _mostSampled && limit > 1;)
        {
            ulong upper = limit;
            limit -= Math.Max(1, limit / 16);
            foreach ((ulong key, Tally tally) in Sample.From(limit))
            {
                if (key >= upper)
                {
                    break;
                }

                Rows.Add(key, tally);
                kept--;
            }
        }

        if (limit != Sample.Limit)
        {
            Sample.CutAt(limit);
        }
    }
}
