using System.Runtime.CompilerServices;
using SkimSketch.Sketches.Counters;
using SkimSketch.Sketches.Hashing;

namespace SkimSketch.Sketches.Hybrid;

/// <summary>Hybrid's hash sketch: three tables of signed counters for each part of a tally, under the same hashes.</summary>
internal sealed class SignedRows(RowHashes hashes, PackedRows counts, PackedRows? valued, SumRows? sums)
{
    public const int Depth = 3;

    private readonly PairwiseHash _first = hashes.Buckets[0],
        _second = hashes.Buckets[1],
        _third = hashes.Buckets[2];
    private readonly FourWiseSigns _signs = hashes.Signs;

    public RowHashes Hashes => hashes;

    public PackedRows Counts => counts;

    public PackedRows? Valued => valued;

    public SumRows? Sums => sums;

    public long Bytes => counts.Bytes + (valued?.Bytes ?? 0) + ((sums?.Sums.Length ?? 0L) * sizeof(double));

    /// <summary>The sum of up to two hash sketches, folded to fit a layout.</summary>
    public static SignedRows Sum(SignedRows? first, SignedRows? second, int sign, HybridLayout layout, long seed)
    {
        int rowBytes = layout.CountRowBytes;
        int sumWidth = Math.Min(
            layout.SumWidth,
            Math.Min(first?.Sums?.Width ?? int.MaxValue, second?.Sums?.Width ?? int.MaxValue)
        );
        return new SignedRows(
            new RowHashes(seed, Depth),
            Add(first?.Counts, second?.Counts),
            layout.HasValues ? Add(first?.Valued, second?.Valued) : null,
            layout.HasValues ? new SumRows(Depth, sumWidth).Absorb(first?.Sums, 1).Absorb(second?.Sums, sign) : null
        );

        PackedRows Add(PackedRows? a, PackedRows? b) =>
            a is null && b is null
                ? new PackedRows(Depth, rowBytes)
                : PackedRows.Sum(a ?? new PackedRows(Depth, rowBytes), b, sign, rowBytes);
    }

    /// <summary>Adds to a key, and returns what each table now says its count is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Readings Add(ulong key, in Tally change)
    {
        ulong bits = _signs.Of(key);
        long a = FourWiseSigns.Sign(bits, 0),
            b = FourWiseSigns.Sign(bits, 1),
            c = FourWiseSigns.Sign(bits, 2);
        var readings = new Readings(
            a * counts.Add(0, _first.Of(key), a * change.Count),
            b * counts.Add(1, _second.Of(key), b * change.Count),
            c * counts.Add(2, _third.Of(key), c * change.Count)
        );
        counts.Settle();
        if (valued is not null)
        {
            AddValues(key, bits, change);
        }

        return readings;
    }

    [MethodImpl(Hot.Loop)]
    public Readings ReadCount(ulong key)
    {
        ulong bits = _signs.Of(key);
        return new Readings(Read(0), Read(1), Read(2));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        long Read(int row) =>
            FourWiseSigns.Sign(bits, row)
            * counts[(row * counts.Width) + (int)(hashes.Buckets[row].Of(key) & (counts.Width - 1))];
    }

    public SignedRows Clone() =>
        new(hashes, counts.Clone(), valued?.Clone(), sums is null ? null : new SumRows(Depth, sums.Width).Absorb(sums, 1));

    private void AddValues(ulong key, ulong bits, in Tally change)
    {
        for (int row = 0; row < Depth; row++)
        {
            uint hash = hashes.Buckets[row].Of(key);
            long sign = FourWiseSigns.Sign(bits, row);
            valued!.Add(row, hash, sign * change.Valued);
            sums!.Sums[(row * sums.Width) + (hash & (sums.Width - 1))] += sign * change.Sum;
        }

        valued!.Settle();
    }
}
