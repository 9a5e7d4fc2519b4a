using System.Runtime.CompilerServices;
using SkimSketch.Keys;
using SkimSketch.Sketches.Counters;

namespace SkimSketch.Sketches.Hybrid;

/// <summary>
/// The approximate phase of a Hybrid sketch. Rows only ever move between its parts, so dense table + residue = stream
/// whichever keys are in the table. That is why deletions and merges stay correct.
/// </summary>
internal sealed class SkimmedSynopsis(HybridLayout layout, DenseTable dense, Residue residue) : Synopsis
{
    // Far above any real count, and far enough below the end of the range that moving it cannot overflow.
    private const long LargestPromotion = 1L << 48;

    public HybridLayout Layout => layout;

    public DenseTable Dense => dense;

    public Residue Residue => residue;

    public override long Bytes => dense.Bytes + residue.Bytes;

    /// <summary>Skims a table of exact tallies.</summary>
    [MethodImpl(Hot.Loop)]
    public static SkimmedSynopsis Of(KeyTable exact, HybridLayout layout, long seed)
    {
        var dense = new DenseTable(layout.DenseBuckets, layout.HasValues, seed);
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

        return new SkimmedSynopsis(
            layout,
            dense,
            new Residue(sparse.Build(), SignedRows.Sum(null, null, 1, layout, seed), layout)
        );
    }

    /// <summary>A new key takes the lightest slot of its bucket, whose tally moves to the residue.</summary>
    [MethodImpl(Hot.Loop)]
    public override long Add(ulong key, in Tally change)
    {
        int bucket = dense.BucketOf(key),
            slot = dense.Find(bucket, key);
        long count = change.Count;
        if (slot >= 0)
        {
            count = dense.Tallies.Add(slot, change);
        }
        else
        {
            slot = dense.Lightest(bucket);
            DenseEntry evicted = dense[slot];
            dense[slot] = new DenseEntry(key, change, IsWhole: false);
            Evict(evicted, slot);
        }

        CheckWidth();
        return count;
    }

    /// <summary>Once a count has needed eight bytes, the tables are over their share of the memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CheckWidth() => IsOutgrown = !layout.IsWide && (dense.Tallies.IsWide || residue.Sample.IsWide);

    [MethodImpl(Hot.Loop)]
    public override void Prefetch(ulong key) => dense.Prefetch(dense.BucketOf(key));

    public override long Weigh(ulong key)
    {
        if (dense.TryGet(key, out DenseEntry entry))
        {
            return entry.Tally.Count;
        }

        return key < residue.Sample.Limit ? residue.Sample.Get(key).Count : 0;
    }

    public override Synopsis Refit(SketchOptions options, bool hasValues) =>
        HybridMerger.Merge(this, ExactSynopsis.Of(new KeyTable(0, hasValues), options), 1, options, hasValues);

    public override Synopsis Merge(Synopsis other, int sign, SketchOptions options, bool hasValues) =>
        HybridMerger.Merge(this, other, sign, options, hasValues);

    public override Synopsis Clone() => new SkimmedSynopsis(layout, dense.Clone(), residue.Clone());

    /// <summary>
    /// Takes a key that has piled up in the residue back into the table, if it far outweighs a key there. Without this
    /// a key that turns heavy late could never outlast the early ones: it would be evicted after every few rows.
    /// </summary>
    /// <param name="key">A key that is not in the table.</param>
    /// <param name="readings">Its count in the residue.</param>
    /// <param name="sparedSlot">A slot to leave alone, or -1.</param>
    public void Promote(ulong key, Readings readings, int sparedSlot)
    {
        int slot = dense.LightestExcept(dense.BucketOf(key), sparedSlot);
        if (dense.Weight(slot) > LargestPromotion || !readings.AllExceed(Math.Max(residue.PromotionBar, 2 * dense.Weight(slot))))
        {
            return;
        }

        DenseEntry evicted = dense[slot];
        var moved = new Tally(Math.Max(-LargestPromotion, Math.Min(LargestPromotion, readings.Median)));
        dense[slot] = new DenseEntry(key, moved, IsWhole: false);
        residue.Add(key, -moved);
        if (evicted.Key != KeyEncoder.Vacant)
        {
            residue.Add(evicted.Key, evicted.Tally);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Evict(in DenseEntry evicted, int slot)
    {
        if (evicted.Key != KeyEncoder.Vacant)
        {
            Readings readings = residue.Add(evicted.Key, evicted.Tally);
            if (readings.AllExceed(residue.NoiseBar))
            {
                Promote(evicted.Key, readings, slot);
            }
        }
    }
}
