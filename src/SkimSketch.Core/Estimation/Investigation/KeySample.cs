using SkimSketch.Estimation.Hybrid;
using SkimSketch.Keys;
using SkimSketch.Sketches;

namespace SkimSketch.Estimation.Investigation;

/// <summary>All of a Hybrid sketch's keys in the lowest part of the key space, which are a random sample of them.</summary>
/// <param name="Keys">Their fingerprints under the mask <see cref="Bits"/>, ascending.</param>
/// <param name="Share">The part of the key space, from 0 to 1.</param>
/// <param name="HasRepeats">Whether any key, sampled or not, is known to have several rows.</param>
internal sealed record KeySample(ulong[] Keys, double Share, bool HasRepeats)
{
    /// <summary>The bits of a fingerprint that a sample keeps.</summary>
    public const ulong Bits = ulong.MaxValue;

    public static KeySample Of(SketchState state)
    {
        var side = new Side(state);
        List<ulong> keys = [];
        bool hasRepeats = false;
        foreach ((ulong key, _, bool isDense) in side.List(Measure.Count))
        {
            KeyShare share = side.Find(key);
            long rows = share.Dense.Count + share.Sparse.Count;
            hasRepeats |= rows > 1;
            if (rows > 0 && key < side.Limit && (isDense || share.Dense.Count == 0))
            {
                keys.Add(key & Bits);
            }
        }

        keys.Sort();
        return new KeySample([.. keys], (double)side.Limit / KeyEncoder.Vacant, hasRepeats);
    }
}
