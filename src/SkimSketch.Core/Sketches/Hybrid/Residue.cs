using System.Runtime.CompilerServices;
using SkimSketch.Sketches.Counters;

namespace SkimSketch.Sketches.Hybrid;

/// <summary>
/// Everything that is not in the dense table. Keys whose fingerprint is below a falling threshold are kept exactly,
/// and are the key sample; all others go to the hash sketch.
/// </summary>
internal sealed class Residue
{
    private readonly int _mostSampled;

    public Residue(KeyTable sample, HashRows rows, HybridLayout layout)
    {
        Sample = sample;
        Rows = rows;
        _mostSampled = layout.SampleKeys;
        ThinSample();
        sample.Resize(layout.SampleHomes);
    }

    public KeyTable Sample { get; private set; }

    public HashRows Rows { get; private set; }

    public long Bytes => Sample.Bytes + Rows.Bytes;

    /// <summary>Adds to a key. Returns its count in the sample, or zero if it is not sampled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Add(ulong key, in Tally change)
    {
        if (key < Sample.Limit)
        {
            return AddToSample(key, change);
        }

        Rows.Add(key, change);
        return 0;
    }

    public Residue Clone()
    {
        var copy = (Residue)MemberwiseClone();
        copy.Sample = Sample.Clone();
        copy.Rows = Rows.Clone();
        return copy;
    }

    [MethodImpl(Hot.Loop)]
    private long AddToSample(ulong key, Tally change)
    {
        long count = Sample.Add(key, change);
        if (Sample.Count > _mostSampled)
        {
            ThinSample();
        }

        return count;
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
