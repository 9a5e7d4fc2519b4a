using System.Runtime.CompilerServices;
using SkimSketch.Keys;
using SkimSketch.Sketches.Counters;
using SkimSketch.Sketches.Hashing;
#if NET
using System.Numerics;
using System.Runtime.Intrinsics;
#endif

namespace SkimSketch.Sketches.Hybrid;

/// <summary>A key's share of the dense table. When it is whole, the key has nothing anywhere else.</summary>
internal readonly record struct DenseEntry(ulong Key, Tally Tally, bool IsWhole);

/// <summary>The keys skimmed off so far, in buckets of eight slots.</summary>
internal sealed class DenseTable
{
    public const int BucketSize = 8;

    private readonly PairwiseHash _hash;
    private ulong[] _keys;
    private byte[] _wholeBits;

    public DenseTable(int buckets, bool hasValues, long seed)
    {
        _hash = new PairwiseHash(new SeedSequence(seed, SeedSequence.Purpose.DenseTable));
        _keys = new ulong[buckets * BucketSize];
        _keys.AsSpan().Fill(KeyEncoder.Vacant);
        _wholeBits = new byte[buckets];
        Tallies = new TallyArray(_keys.Length, hasValues);
    }

    public int Slots => _keys.Length;

    public ulong[] Keys => _keys;

    public ref readonly PairwiseHash Hash => ref _hash;

    public TallyArray Tallies { get; private set; }

    public long Bytes => ((long)Slots * sizeof(ulong)) + Tallies.Bytes + _wholeBits.Length;

    public IEnumerable<DenseEntry> Entries => Enumerable.Range(0, Slots).Where(IsTaken).Select(slot => this[slot]);

    public DenseEntry this[int slot]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(_keys[slot], Tallies[slot], ((_wholeBits[slot >> 3] >> (slot & 7)) & 1) != 0);
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            _keys[slot] = value.Key;
            Tallies[slot] = value.Tally;
            ref byte bits = ref _wholeBits[slot >> 3];
            bits = (byte)((bits & ~(1 << (slot & 7))) | ((value.IsWhole ? 1 : 0) << (slot & 7)));
        }
    }

    public static int BucketBytes(bool hasValues, bool isWide) =>
        (BucketSize * (sizeof(ulong) + TallyArray.BytesEach(hasValues, isWide))) + 1;

#if NET
    /// <summary>The key's place among a bucket's keys; 32 if it has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint PlaceOf(ref ulong bucket, ulong key)
    {
        Vector256<ulong> wanted = Vector256.Create(key);
        return (uint)
            BitOperations.TrailingZeroCount(
                Vector256.Equals(Vector256.LoadUnsafe(ref bucket), wanted).ExtractMostSignificantBits()
                    | (Vector256.Equals(Vector256.LoadUnsafe(ref bucket, 4), wanted).ExtractMostSignificantBits() << 4)
            );
    }

    /// <summary>The first place of least absolute value among a bucket's counts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint LightestPlace(ref int bucket)
    {
        Vector256<uint> sizes = Vector256.Abs(Vector256.LoadUnsafe(ref bucket)).AsUInt32();
        Vector128<uint> least = Vector128.Min(sizes.GetLower(), sizes.GetUpper());
        least = Vector128.Min(least, Vector128.Shuffle(least, Vector128.Create(2u, 3, 0, 1)));
        least = Vector128.Min(least, Vector128.Shuffle(least, Vector128.Create(1u, 0, 3, 2)));
        return (uint)
            BitOperations.TrailingZeroCount(Vector256.Equals(sizes, Vector256.Create(least, least)).ExtractMostSignificantBits());
    }
#endif

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ClearWhole(int slot) => _wholeBits[slot >> 3] &= (byte)~(1 << (slot & 7));

    public bool IsTaken(int slot) => _keys[slot] != KeyEncoder.Vacant;

    /// <summary>The first slot of the key's bucket.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int BucketOf(ulong key) => _hash.Bucket(key, _wholeBits.Length) * BucketSize;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int bucket)
    {
        // An array does not start on a cache line, so a bucket's keys usually lie on two.
        Hot.Prefetch(ref _keys[bucket]);
        Hot.Prefetch(ref _keys[bucket + BucketSize - 1]);
        Tallies.Counts.Prefetch(bucket);
        Tallies.Counts.Prefetch(bucket + BucketSize - 1);
    }

    /// <summary>The key's slot, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(int bucket, ulong key)
    {
#if NET
        uint place = PlaceOf(ref _keys[bucket], key);
        return place < BucketSize ? bucket + (int)place : -1;
#else
        return Array.IndexOf(_keys, key, bucket, BucketSize);
#endif
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryGet(ulong key, out DenseEntry entry)
    {
        int slot = Find(BucketOf(key), key);
        entry = slot < 0 ? default : this[slot];
        return slot >= 0;
    }

    /// <summary>The first slot of least absolute count in a bucket.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Lightest(int bucket)
    {
#if NET
        if (Tallies.Counts.Narrow is { } counts)
        {
            return bucket + (int)LightestPlace(ref counts[bucket]);
        }
#endif
        return LightestExcept(bucket, -1);
    }

    public int LightestExcept(int bucket, int excluded)
    {
        int lightest = -1;
        for (int slot = bucket; slot < bucket + BucketSize; slot++)
        {
            if (slot != excluded && (lightest < 0 || Weight(slot) < Weight(lightest)))
            {
                lightest = slot;
            }
        }

        return lightest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Weight(int slot) => Bits.Magnitude(Tallies.Counts[slot]);

    /// <summary>
    /// Fills a new table with distinct keys, keeping each bucket's heaviest, and returns the entry that lost its place,
    /// which may be vacant. The outcome does not depend on the order of the offers: they come sorted by the very hash
    /// that decides the sample, and a table that favoured sampled keys would bias every estimate.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public DenseEntry Offer(in DenseEntry entry)
    {
        int slot = BucketOf(entry.Key),
            last = slot + BucketSize - 1;
        if (!Outranks(entry, slot))
        {
            return entry;
        }

        DenseEntry loser = this[slot];
        for (; slot < last && Outranks(entry, slot + 1); slot++)
        {
            this[slot] = this[slot + 1];
        }

        this[slot] = entry;
        return loser;
    }

    public DenseTable Clone()
    {
        var copy = (DenseTable)MemberwiseClone();
        copy._keys = (ulong[])_keys.Clone();
        copy._wholeBits = (byte[])_wholeBits.Clone();
        copy.Tallies = Tallies.Copy(Slots);
        return copy;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Outranks(in DenseEntry entry, int slot)
    {
        long lead = Bits.Magnitude(entry.Tally.Count) - Weight(slot);
        return !IsTaken(slot) || lead > 0 || (lead == 0 && SeedSequence.Mix(entry.Key) > SeedSequence.Mix(_keys[slot]));
    }
}
