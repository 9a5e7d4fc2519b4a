using System.Runtime.CompilerServices;
using SkimSketch.Keys;
using SkimSketch.Sketches;
using SkimSketch.Sketches.Counters;

namespace SkimSketch.Scanning.Slices;

/// <summary>
/// The exact tallies of one table's keys in a range of fingerprints, and beside each the tally of another table. The range
/// shrinks whenever the keys outgrow the memory, so nothing need be known of the table beforehand. Fingerprints are uniform, so
/// one slice tells how wide the next may be.
/// </summary>
internal sealed class KeySlice
{
    private const double MostLoad = 0.8;
    private const int Growth = 4;
    private const int FirstSlots = 1024;
    private const int PrefetchDistance = 16;

    private readonly long _memory;
    private readonly bool _ownHasValues;
    private readonly bool _otherHasValues;

    // Linear probing. Keys are stored inverted, so that zero is a vacant slot.
    private ulong[] _keys = [];
    private TallyArray _own;
    private TallyArray? _other;
    private int _mostKeys;

    /// <summary>The first slice, which is the whole key space until that proves too much.</summary>
    public KeySlice(long memory, bool ownHasValues, bool otherHasValues)
    {
        _memory = memory;
        _ownHasValues = ownHasValues;
        _otherHasValues = otherHasValues;
        _own = new TallyArray(0, ownHasValues);
        Grow();
    }

    public ulong From { get; private set; }

    /// <summary>The first fingerprint that is not in the slice.</summary>
    public ulong Limit { get; private set; } = KeyEncoder.Vacant;

    public bool IsLast => Limit == KeyEncoder.Vacant;

    public int Count { get; private set; }

    /// <summary>Slots are numbered from zero to below this. They stay put once the slice is filled.</summary>
    public int Slots => _keys.Length;

    /// <summary>The slots that hold a key.</summary>
    public IEnumerable<int> Used => Enumerable.Range(0, Slots).Where(IsUsed);

    // The smaller tables that it grew from may not have been collected yet, and add up to a third.
    private int MostSlots
    {
        get
        {
            int own = sizeof(ulong) + TallyArray.BytesEach(_ownHasValues, _own.IsWide);
            return (int)(_memory / ((own * Growth / (Growth - 1)) + TallyArray.BytesEach(_otherHasValues, _own.IsWide)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Covers(ulong key) => key - From < Limit - From;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsUsed(int slot) => _keys[slot] != 0;

    public ulong KeyAt(int slot) => ~_keys[slot];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Tally Own(int slot) => _own[slot];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Tally Other(int slot) => _other is null ? default : _other[slot];

    /// <summary>The slot of a key, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SlotOf(ulong key)
    {
        int slot = Seek(key);
        return IsUsed(slot) ? slot : -1;
    }

    /// <summary>Says that a batch's keys are being looked up in turn, so that a later one's slot can be fetched meanwhile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchAhead(ReadOnlySpan<ulong> keys, int row) => PrefetchAhead(keys, row, _own);

    /// <summary>Counts the rows whose keys are in the slice.</summary>
    [MethodImpl(Hot.Loop)]
    public void Fill(KeyBatch batch)
    {
        ReadOnlySpan<ulong> keys = batch.Keys;
        for (int row = 0; row < keys.Length; row++)
        {
            PrefetchAhead(keys, row, _own);
            if (Covers(keys[row]))
            {
                (long weight, double value) = batch.AmountOf(row);
                Fill(keys[row], Tally.OfRow(weight, value));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fill(ulong key, in Tally change)
    {
        int slot = Seek(key);
        _own.Add(slot, change);
        if (!IsUsed(slot))
        {
            _keys[slot] = ~key;
            if (++Count > _mostKeys)
            {
                MakeRoom();
            }
        }
    }

    /// <summary>Counts the rows of the other table whose keys the filled slice holds.</summary>
    [MethodImpl(Hot.Loop)]
    public void Match(KeyBatch batch)
    {
        TallyArray other = _other ??= new TallyArray(Slots, _otherHasValues);
        ReadOnlySpan<ulong> keys = batch.Keys;
        for (int row = 0; row < keys.Length; row++)
        {
            PrefetchAhead(keys, row, other);
            if (Covers(keys[row]) && SlotOf(keys[row]) is var slot and >= 0)
            {
                (long weight, double value) = batch.AmountOf(row);
                other.Add(slot, Tally.OfRow(weight, value));
            }
        }
    }

    /// <summary>Takes the other table's tallies from an exact sketch.</summary>
    public void Match(KeyTable tallies)
    {
        _other ??= new TallyArray(Slots, _otherHasValues);
        foreach (int slot in Used)
        {
            _other[slot] = tallies.Get(KeyAt(slot));
        }
    }

    /// <summary>Ends the slice sooner, and leaves the keys from <paramref name="limit"/> on to the next. Slots move.</summary>
    [MethodImpl(Hot.Loop)]
    public void CutAt(ulong limit)
    {
        Limit = Math.Max(From + 1, Math.Min(Limit, limit));

        // Starting after a vacant slot, each run is met from its beginning, so a key can only fall back into it.
        int start = Array.IndexOf(_keys, 0UL);
        for (int step = 1; step < Slots; step++)
        {
            int slot = start + step - (start + step < Slots ? 0 : Slots);
            if (IsUsed(slot))
            {
                Reseat(slot);
            }
        }
    }

    /// <summary>Empties the table for the next range, which is made as wide as should nearly fill it.</summary>
    public void Advance()
    {
        double width = (Limit - From) * (0.97 * MostLoad * MostSlots / Math.Max(1, Count));
        From = Limit;
        Limit = width < KeyEncoder.Vacant - From ? From + Math.Max(1, (ulong)width) : KeyEncoder.Vacant;
        Count = 0;
        for (int slot = 0; slot < Slots; slot++)
        {
            Vacate(slot);
        }
    }

    // The low bits choose the slot, as the high ones are alike within a slice.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Home(ulong key) => (int)(((ulong)(uint)key * (uint)_keys.Length) >> 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Seek(ulong key)
    {
        ulong[] keys = _keys;
        int slot = Home(key);
        while (keys[slot] != ~key && keys[slot] != 0)
        {
            slot = slot + 1 == keys.Length ? 0 : slot + 1;
        }

        return slot;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PrefetchAhead(ReadOnlySpan<ulong> keys, int row, TallyArray tallies)
    {
        if (row + PrefetchDistance < keys.Length && Covers(keys[row + PrefetchDistance]))
        {
            int home = Home(keys[row + PrefetchDistance]);
            Hot.Prefetch(ref _keys[home]);
            tallies.Counts.Prefetch(home);
        }
    }

    private void MakeRoom()
    {
        if (Slots < MostSlots)
        {
            Grow();
        }

        while (Count > _mostKeys)
        {
            CutAt(Limit - ((Limit - From) / 5));
        }
    }

    // The sizes are the largest divided by powers of the growth, so that the last step is a whole one.
    [MethodImpl(Hot.Loop)]
    private void Grow()
    {
        int slots = MostSlots;
        while (slots / Growth > Math.Max(Slots, FirstSlots))
        {
            slots /= Growth;
        }

        ulong[] keys = _keys;
        TallyArray tallies = _own;
        _keys = new ulong[slots];
        _own = new TallyArray(slots, _ownHasValues);
        _other = null;
        _mostKeys = (int)(MostLoad * slots);
        for (int old = 0; old < keys.Length; old++)
        {
            if (keys[old] != 0)
            {
                int slot = Seek(~keys[old]);
                _keys[slot] = keys[old];
                _own[slot] = tallies[old];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reseat(int old)
    {
        ulong key = KeyAt(old);
        Tally own = Own(old);
        Tally other = Other(old);
        Vacate(old);
        if (!Covers(key))
        {
            Count--;
            return;
        }

        int slot = Seek(key);
        _keys[slot] = ~key;
        _own[slot] = own;
        _other?[slot] = other;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Vacate(int slot)
    {
        _keys[slot] = 0;
        _own[slot] = default;
        _other?[slot] = default;
    }
}
