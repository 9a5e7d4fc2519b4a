using System.Runtime.CompilerServices;
using SkimSketch.Keys;
using SkimSketch.Sketches.Counters;
using SkimSketch.Sketches.Pages;

namespace SkimSketch.Sketches.Hybrid;

/// <summary>
/// The approximate phase of a Hybrid sketch. Rows only ever move between its parts, so dense table + residue = stream
/// whichever keys are in the table. That is why deletions and merges stay correct.
/// </summary>
internal sealed class SkimmedSynopsis(HybridLayout layout, DenseTable dense, Residue residue) : Synopsis
{
    private const int RowsAtOnce = 512;

    public HybridLayout Layout => layout;

    public DenseTable Dense => dense;

    public Residue Residue => residue;

    /// <summary>Whether <see cref="AddOnes"/> can be used.</summary>
    public bool TakesOnes => !layout.HasValues && !layout.IsWide;

    public override long Bytes => dense.Bytes + residue.Bytes;

    public override long UnsettledBytes => residue.Rows.Counts.UnsettledBytes;

    /// <summary>Skims a table of exact tallies.</summary>
    [MethodImpl(Hot.Loop)]
    public static SkimmedSynopsis Of(KeyTable exact, HybridLayout layout, long seed)
    {
        double rowsPerValue = layout.HasValues ? DenseTable.RowsPerValueIn(exact) : 0;
        var dense = new DenseTable(layout.DenseBuckets, layout.HasValues, DenseTable.FirstDraws(seed), rowsPerValue);
        foreach ((ulong key, Tally tally) in exact)
        {
            dense.Offer(new DenseEntry(key, tally, IsWhole: true));
        }

        var sparse = new KeyTable.Builder(exact.Count, layout.HasValues);
        foreach ((ulong key, Tally tally) in exact)
        {
            if (!dense.TryGet(key, out _))
            {
                sparse.Append(key, tally);
            }
        }

        return new SkimmedSynopsis(layout, dense, new Residue(sparse.Build(), HashRows.Sum([], layout, seed), layout));
    }

    [MethodImpl(Hot.Loop)]
    public override long Add(ulong key, in Tally change)
    {
        long count = AddRow(key, change);
        CheckWidth();
        return count;
    }

    /// <summary>Adds single rows, from the given one up to the end or until the synopsis is outgrown.</summary>
    /// <returns>The row after the last that was added.</returns>
    [MethodImpl(Hot.Loop)]
    public int AddOnes(KeyBatch batch, int row, KeyNames? names)
    {
        ReadOnlySpan<ulong> keys = batch.Keys;
        Span<ulong> losers = stackalloc ulong[Math.Min(RowsAtOnce, keys.Length)];
        KeyNames.Screen screen = names?.ScreenForOnes() ?? default;
        while (row < keys.Length && !IsOutgrown)
        {
            int end = Math.Min(row + losers.Length, keys.Length);
            int lost = 0;
            while (row < end && !IsOutgrown)
            {
                KeyNames.Screen stops = screen with { KeysBelow = Math.Max(screen.KeysBelow, residue.Sample.Limit) };
                row += dense.CountOrPass(keys.Slice(row, end - row), stops, losers, ref lost);
                if (row == end)
                {
                    break;
                }

                long count = Add(keys[row], new Tally(1));
                if (count != 0 && names?.Wants(keys[row], count, 1) == true)
                {
                    names.Add(keys[row], batch.NameOf(row), this, layout.Memory);
                    screen = names.ScreenForOnes();
                }

                row++;
            }

            residue.Rows.Counts.AddOnes(losers.Slice(0, lost), residue.Rows.Places);
        }

        return row;
    }

    [MethodImpl(Hot.Loop)]
    public override void Prefetch(ulong key) => dense.Prefetch(key);

    public override long Weigh(ulong key)
    {
        dense.TryGet(key, out DenseEntry entry);
        return entry.Tally.Count + residue.Sample.Get(key).Count;
    }

    public override void Settle() => residue.Rows.Counts.Settle();

    /// <summary>The count of every key in one row: the hash sketch, with the dense table and the sample laid over it.</summary>
    [MethodImpl(Hot.Loop)]
    public TotalRow TotalRow()
    {
        var places = new ulong[dense.Slots + residue.Sample.Count];
        var counts = new long[places.Length];
        for (int slot = 0; slot < dense.Slots; slot++)
        {
            DenseEntry entry = dense[slot];
            places[slot] = residue.Rows.Places.Of(entry.Key);
            counts[slot] = entry.Tally.Count;
        }

        int next = dense.Slots;
        foreach ((ulong key, Tally tally) in residue.Sample)
        {
            places[next] = residue.Rows.Places.Of(key);
            counts[next++] = tally.Count;
        }

        return new TotalRow(residue.Rows.Counts.Grid, residue.Rows.Counts, places, counts);
    }

    public override Synopsis Refit(SketchOptions options, bool hasValues) => HybridMerger.Merge([(this, 1)], options, hasValues);

    public override Synopsis Merge(IEnumerable<(Synopsis Synopsis, int Sign)> others, SketchOptions options, bool hasValues) =>
        HybridMerger.Merge([(this, 1), .. others], options, hasValues);

    public override Synopsis Clone() => new SkimmedSynopsis(layout, dense.Clone(), residue.Clone());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long AddRow(ulong key, in Tally change)
    {
        int bucket = dense.BucketOf(key);
        int slot = dense.Find(bucket, key);
        if (slot >= 0)
        {
            return dense.Add(slot, change);
        }

        slot = dense.Draw(bucket, change);
        return slot < 0 ? residue.Add(key, change) : Admit(slot, key, change);
    }

    [MethodImpl(Hot.Loop | MethodImplOptions.NoInlining)]
    private long Admit(int slot, ulong key, Tally change)
    {
        DenseEntry evicted = dense.Replace(slot, key, change);
        if (evicted.Key != KeyEncoder.Vacant)
        {
            residue.Add(evicted.Key, evicted.Tally);
        }

        return change.Count;
    }

    // Once a count has needed eight bytes, the tables are over their share of the memory.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CheckWidth() => IsOutgrown = !layout.IsWide && (dense.Tallies.IsWide || residue.Sample.IsWide);
}
