using System.Runtime.CompilerServices;
using SkimSketch.Keys;
using SkimSketch.Sketches.Hybrid;

namespace SkimSketch.Estimation.Hybrid;

/// <summary>What a typical key in the sparse part of a side looks like.</summary>
internal sealed class SparseProfile
{
    [MethodImpl(Hot.Loop)]
    public SparseProfile(Side side)
    {
        double sum = 0,
            sizes = 0,
            squares = 0,
            fourths = 0;
        foreach ((_, double weight) in side.Sample)
        {
            (sum, sizes, squares, fourths) = (
                sum + weight,
                sizes + Math.Abs(weight),
                squares + (weight * weight),
                fourths + Numbers.Square(weight * weight)
            );
        }

        double rate = (double)side.Limit / KeyEncoder.Vacant,
            unsampledPerSampled = (1 - rate) / rate;
        double selfJoin = side.Rows?.SelfJoin ?? 0,
            keys = Math.Max(1, side.Sample.Count);
        (Mean, MeanSize) = (sum / keys, sizes / keys);

        // With an empty sample, all that is in the hash sketch could be one key.
        MeanSquare =
            squares > 0 ? squares / keys
            : side.Rows is null ? 1
            : selfJoin;

        // Two standard errors of the comparison are put down to chance.
        double chance =
            2
            * Math.Sqrt(
                (fourths * Numbers.Square(unsampledPerSampled))
                    + (2 * selfJoin * selfJoin / (SignedRows.Depth * (side.Rows?.Width ?? 1)))
            );
        UnseenSquares = Math.Max(0, selfJoin - (squares * unsampledPerSampled) - chance);
        TailFactor = squares * unsampledPerSampled > 0 ? 1 + (UnseenSquares / (squares * unsampledPerSampled)) : 1;
        IsFlat = keys >= 100 && MeanSquare * TailFactor <= 1.05 * Mean * Mean;
    }

    /// <summary>The mean absolute value.</summary>
    public double MeanSize { get; }

    public double Mean { get; }

    /// <summary>The part of the unsampled keys' squares that the sample does not foretell.</summary>
    public double UnseenSquares { get; }

    public double MeanSquare { get; }

    /// <summary>Whether all keys have about the same share, as in a list of unique ids.</summary>
    public bool IsFlat { get; }

    /// <summary>
    /// By how much the sample understates squares. It usually misses the few huge values of a heavy tail, but the hash
    /// sketch sees them all.
    /// </summary>
    public double TailFactor { get; }
}
