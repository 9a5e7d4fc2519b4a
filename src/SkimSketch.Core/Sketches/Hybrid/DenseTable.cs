using System.Runtime.CompilerServices;
using SkimSketch.Keys;
using SkimSketch.Sketches.Counters;
using SkimSketch.Sketches.Hashing;
#if NET
using System.Runtime.Intrinsics;
#endif

namespace SkimSketch.Sketches.Hybrid;

/// <summary>A key's share of the dense table.</summary>
/// <param name="Key">The fingerprint.</param>
/// <param name="Tally">The rows counted here.</param>
/// <param name="IsWhole">Whether the key has nothing anywhere else.</param>
/// <param name="Credit">The rows that it may have had before it came in. They count for its place, and for no answer.</param>
internal readonly record struct DenseEntry(ulong Key, Tally Tally, bool IsWhole, uint Credit = 0)
{
    public static uint CreditOf(ulong rows) => (uint)Math.Min(rows, uint.MaxValue);
}

/// <summary>
/// The keys skimmed off so far, in buckets of eight slots. A row of another key takes the slot of least priority, the bucket's
/// floor, with a chance of about its weight over the floor, and inherits that priority. So a key gets in once it has about
/// as many rows as the one it replaces, whenever they come, while the many light keys pass by. This is the randomised
/// admission of Ben-Basat, Einziger, Friedman and Kassner (2017). A large value weighs as several rows, because a few such
/// values left in the cells would be most of the noise in a sum.
/// </summary>
internal sealed class DenseTable
{
    public const int BucketSize = 8;

    /// <summary>Added to the floor, so that even among keys of one row each, most rows pass by.</summary>
    public const int Reluctance = 7;

    public const double MostRowsPerValue = 1e100;

    private const int PrefetchDistance = 10;

    private ulong[] _keys;
    private uint[] _credits;
    private byte[] _wholeBits;

    // For each bucket, at most its floor plus the reluctance. That settles most draws without a look at the slots.
    private uint[] _bars;

    public DenseTable(int buckets, bool hasValues, ulong draws, double rowsPerValue)
    {
        _keys = new ulong[buckets * BucketSize];
        _keys.AsSpan().Fill(KeyEncoder.Vacant);
        _credits = new uint[_keys.Length];
        _wholeBits = new byte[buckets];
        _bars = new uint[buckets];
        Tallies = new TallyArray(_keys.Length, hasValues);
        Draws = draws;
        RowsPerValue = rowsPerValue;
    }

    public int Slots => _keys.Length;

    /// <summary>The state of the random numbers for admission.</summary>
    public ulong Draws { get; private set; }

    /// <summary>How many rows a value of one weighs. Zero if values do not count.</summary>
    public double RowsPerValue { get; }

    public TallyArray Tallies { get; private set; }

    public long Bytes => (long)_bars.Length * BucketBytes(Tallies.HasValues, Tallies.IsWide);

    public IEnumerable<DenseEntry> Entries => Enumerable.Range(0, Slots).Where(IsTaken).Select(slot => this[slot]);

    /// <summary>The mean floor: about how many rows a key needs to hold a slot.</summary>
    public double MeanFloor => Enumerable.Range(0, _bars.Length).Average(bucket => (double)Floor(bucket * BucketSize));

    public DenseEntry this[int slot]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(_keys[slot], Tallies[slot], ((_wholeBits[slot >> 3] >> (slot & 7)) & 1) != 0, _credits[slot]);
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            _keys[slot] = value.Key;
            Tallies[slot] = value.Tally;
            _credits[slot] = value.Credit;
            ref byte bits = ref _wholeBits[slot >> 3];
            bits = (byte)((bits & ~(1 << (slot & 7))) | ((value.IsWhole ? 1 : 0) << (slot & 7)));
        }
    }

    public static int BucketBytes(bool hasValues, bool isWide) =>
        (BucketSize * (sizeof(ulong) + sizeof(uint) + TallyArray.BytesEach(hasValues, isWide))) + sizeof(uint) + 1;

    public static ulong FirstDraws(long seed) => new SeedSequence(seed, SeedSequence.Purpose.DenseTable).Next();

    /// <summary>Makes twice the mean value of these keys weigh as one row, so that ordinary values change nothing.</summary>
    public static double RowsPerValueIn(KeyTable keys)
    {
        double rows = 0;
        double values = 0;
        foreach ((_, Tally tally) in keys)
        {
            rows += Math.Abs((double)tally.Valued);
            values += Math.Abs(tally.Sum);
        }

        return values > 0 ? Math.Min(rows / (2 * values), MostRowsPerValue) : 0;
    }

    public bool IsTaken(int slot) => _keys[slot] != KeyEncoder.Vacant;

    /// <summary>
    /// The first slot of the key's bucket. The low half of a key chooses it, as the high half decides the sample.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int BucketOf(ulong key) => PairwiseHash.Scale((uint)key, _bars.Length) * BucketSize;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(ulong key)
    {
        // An array does not start on a cache line, so a bucket's keys usually lie on two.
        int bucket = BucketOf(key);
        Hot.Prefetch(ref _keys[bucket]);
        Hot.Prefetch(ref _keys[bucket + BucketSize - 1]);
        Tallies.Counts.Prefetch(bucket);
    }

    /// <summary>The key's slot, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(int bucket, ulong key)
    {
        int index = IndexIn(_keys, bucket, key);
        return index < BucketSize ? bucket + index : -1;
    }

    /// <summary>
    /// Takes single rows for as long as each only counts for a key in the table, or loses its draw. It does what
    /// <see cref="Add"/> and <see cref="Draw"/> would, without a branch between the two, which could not be predicted.
    /// </summary>
    /// <param name="keys">The keys of the rows. The table's counts must be narrow, and without values.</param>
    /// <param name="screen">It stops at a key that this passes, too.</param>
    /// <param name="losers">Gets the keys that lost, after those that it has.</param>
    /// <param name="lost">How many it has.</param>
    /// <returns>How many rows it took.</returns>
    [MethodImpl(Hot.Loop)]
    public int CountOrPass(ReadOnlySpan<ulong> keys, KeyNames.Screen screen, Span<ulong> losers, ref int lost)
    {
        ulong[] slots = _keys;
        uint[] bars = _bars;
        int[] counts = Tallies.Counts.Narrow!;
        ulong draws = Draws;
        int written = lost;
        int row = 0;
        for (; row < keys.Length; row++)
        {
            Prefetch(keys[Math.Min(row + PrefetchDistance, keys.Length - 1)]);
            ulong key = keys[row];
            int number = PairwiseHash.Scale((uint)key, bars.Length);
            int index = IndexIn(slots, number * BucketSize, key);
            int isOut = index >> 3;
            ref int count = ref counts[(number * BucketSize) + (index & 7)];
            ulong next = NextDraw(draws);
            int mayWin = Bits.MultiplyHigh(next, bars[number]) == 0 ? 1 : 0;
            int needsCare = (int)((uint)(count | (count + 1)) >> 31) | (screen.MayWantCount(count + 1L) ? 1 : 0);
            if (((mayWin & isOut) | (needsCare & (isOut ^ 1)) | (key < screen.KeysBelow ? 1 : 0)) != 0)
            {
                break;
            }

            count += isOut ^ 1;
            draws ^= (draws ^ next) & (ulong)-(long)isOut;
            losers[written] = key;
            written += isOut;
        }

        Draws = draws;
        lost = written;
        return row;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryGet(ulong key, out DenseEntry entry)
    {
        int slot = Find(BucketOf(key), key);
        entry = slot < 0 ? default : this[slot];
        return slot >= 0;
    }

    /// <summary>Adds to a key that is in the table, and returns its count here.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Add(int slot, in Tally change)
    {
        long count = Tallies.Add(slot, change);
        if (((count - change.Count) ^ change.Count) < 0 || (change.Sum != 0 && HasShrunk(slot, change.Sum)))
        {
            // The tally has moved towards zero, so the floor may have fallen.
            _bars[slot / BucketSize] = 0;
        }

        return count;
    }

    /// <summary>Draws for a row of a key that is not in the table. Returns the slot that it has won, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Draw(int bucket, in Tally change)
    {
        Draws = NextDraw(Draws);
        ulong rows = Weight(change);
        return Bits.MultiplyHigh(Draws, _bars[bucket / BucketSize]) < rows ? DrawAgainstFloor(bucket, rows) : -1;
    }

    /// <summary>Puts a key in the slot that it has won, and returns the entry that was there, which may be vacant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DenseEntry Replace(int slot, ulong key, in Tally tally)
    {
        DenseEntry evicted = this[slot];
        ulong rows = Weight(tally);
        uint credit = DenseEntry.CreditOf(Math.Max(Priority(slot), rows) - rows);
        this[slot] = new DenseEntry(key, tally, IsWhole: false, credit);
        return evicted;
    }

    /// <summary>The least priority in a bucket. A key that is not there has hardly more rows than that.</summary>
    public ulong Floor(int bucket) => Priority(Lowest(bucket));

    /// <summary>
    /// Fills a new table with distinct keys, keeping each bucket's best, and returns the entry that lost its place,
    /// which may be vacant. The outcome does not depend on the order of the offers: they come sorted by the very hash
    /// that decides the sample, and a table that favoured sampled keys would bias every estimate.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public DenseEntry Offer(in DenseEntry entry)
    {
        int slot = BucketOf(entry.Key);
        int last = slot + BucketSize - 1;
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
        copy._credits = (uint[])_credits.Clone();
        copy._wholeBits = (byte[])_wholeBits.Clone();
        copy._bars = (uint[])_bars.Clone();
        copy.Tallies = Tallies.Copy(Slots);
        return copy;
    }

    // Knuth's linear congruential generator, of which only the high bits count here.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong NextDraw(ulong draws) => (draws * 6364136223846793005) + 1442695040888963407;

    /// <summary>The key's place in its bucket, or the size of a bucket if it is not there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int IndexIn(ulong[] slots, int bucket, ulong key)
    {
#if NET
        ref ulong keys = ref slots[bucket];
        Vector256<ulong> wanted = Vector256.Create(key);
        uint equal =
            Vector256.Equals(Vector256.LoadUnsafe(ref keys), wanted).ExtractMostSignificantBits()
            | (Vector256.Equals(Vector256.LoadUnsafe(ref keys, 4), wanted).ExtractMostSignificantBits() << 4);
        return Bits.TrailingZeros(equal | (1 << BucketSize));
#else
        int slot = Array.IndexOf(slots, key, bucket, BucketSize);
        return slot < 0 ? BucketSize : slot - bucket;
#endif
    }

    [MethodImpl(Hot.Loop)]
    private int DrawAgainstFloor(int bucket, ulong rows)
    {
        int slot = Lowest(bucket);
        ulong bar = IsTaken(slot) ? Priority(slot) + Reluctance : 0;
        _bars[bucket / BucketSize] = DenseEntry.CreditOf(bar);
        return Bits.MultiplyHigh(Draws, bar) < rows ? slot : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Priority(int slot) =>
        _credits[slot] + (RowsPerValue == 0 ? (ulong)Bits.Magnitude(Tallies.Counts[slot]) : Weight(Tallies[slot]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Weight(in Tally tally)
    {
        long rows = Bits.Magnitude(tally.Count);
        double asRows = Math.Abs(tally.Sum) * RowsPerValue;
        return (ulong)(asRows > rows ? Math.Max(rows, (long)Math.Min(asRows, 1e18)) : rows);
    }

    private bool HasShrunk(int slot, double change) => Math.Abs(Tallies[slot].Sum) <= Math.Abs(Tallies[slot].Sum - change);

    [MethodImpl(Hot.Loop)]
    private int Lowest(int bucket)
    {
        int lowest = bucket;
        ulong least = ulong.MaxValue;
        for (int slot = bucket; slot < bucket + BucketSize; slot++)
        {
            ulong rank = IsTaken(slot) ? Priority(slot) + 1 : 0;
            int isLower = rank < least ? 1 : 0;
            lowest += (slot - lowest) & -isLower;
            least ^= (least ^ rank) & (ulong)-(long)isLower;
        }

        return lowest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Outranks(in DenseEntry entry, int slot)
    {
        ulong priority = entry.Credit + Weight(entry.Tally);
        return !IsTaken(slot)
            || priority > Priority(slot)
            || (priority == Priority(slot) && SeedSequence.Mix(entry.Key) > SeedSequence.Mix(_keys[slot]));
    }
}
