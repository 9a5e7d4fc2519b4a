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
    private const int OwnTable = 0;
    private const int OtherTable = 1;

    private readonly int _mostSlots;
    private readonly bool _ownHasValues;
    private readonly bool _otherHasValues;

    // Linear probing. Keys are stored inverted, so that zero is a vacant slot.
    private SliceSlots _slots;
    private int _mostKeys;

    /// <summary>The first slice, which is the whole key space until that proves too much.</summary>
    public KeySlice(long memory, bool ownHasValues, bool otherHasValues)
    {
        // The smaller tables that it grew from may not have been collected yet, and add up to a third of it.
        _mostSlots = (int)(memory / Growth * (Growth - 1) / SliceSlots.BytesEach(ownHasValues, otherHasValues));
        _ownHasValues = ownHasValues;
        _otherHasValues = otherHasValues;
        _slots = new SliceSlots(0, ownHasValues, otherHasValues);
        Grow();
    }

    public ulong From { get; private set; }

    /// <summary>The first fingerprint that is not in the slice.</summary>
    public ulong Limit { get; private set; } = KeyEncoder.Vacant;

    public bool IsLast => Limit == KeyEncoder.Vacant;

    public int Count { get; private set; }

    /// <summary>Slots are numbered from zero to below this. They stay put once the slice is filled.</summary>
    public int Slots => _slots.Length;

    /// <summary>The slots that hold a key.</summary>
    public IEnumerable<int> Used => Enumerable.Range(0, Slots).Where(IsUsed);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Covers(ulong key) => key - From < Limit - From;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsUsed(int slot) => _slots.Key(slot) != 0;

    public ulong KeyAt(int slot) => ~_slots.Key(slot);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Tally Own(int slot) => _slots.Get(slot, OwnTable);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Tally Other(int slot) => _slots.Get(slot, OtherTable);

    /// <summary>The slot of a key, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SlotOf(ulong key)
    {
        int slot = Seek(key);
        return IsUsed(slot) ? slot : -1;
    }

    /// <summary>Says that a batch's keys are looked up in turn, so that a later one's slot can be fetched meanwhile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchAhead(ReadOnlySpan<ulong> keys, int row)
    {
        if (row + PrefetchDistance < keys.Length && Covers(keys[row + PrefetchDistance]))
        {
            _slots.Prefetch(Home(keys[row + PrefetchDistance]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchTallies(int slot) => _slots.Prefetch(slot);

    /// <summary>Counts the rows whose keys are in the slice.</summary>
    [MethodImpl(Hot.Loop)]
    public void Fill(KeyBatch batch)
    {
        ReadOnlySpan<ulong> keys = batch.Keys;
        for (int row = 0; row < keys.Length; row++)
        {
            PrefetchAhead(keys, row);
            if (Covers(keys[row]))
            {
                (long weight, double value) = batch.AmountOf(row);
                Fill(keys[row], Tally.OfRow(weight, value));
            }
        }
    }

    /// <summary>Counts a row whose key the slice covers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fill(ulong key, in Tally change)
    {
        int slot = Seek(key);
        _slots.Add(slot, OwnTable, change);
        Count += IsUsed(slot) ? 0 : 1;
        _slots.Key(slot) = ~key;
        if (Count > _mostKeys)
        {
            MakeRoom();
        }
    }

    /// <summary>Counts the rows of the other table whose keys the filled slice holds.</summary>
    [MethodImpl(Hot.Loop)]
    public void Match(KeyBatch batch)
    {
        ReadOnlySpan<ulong> keys = batch.Keys;
        for (int row = 0; row < keys.Length; row++)
        {
            PrefetchAhead(keys, row);
            if (Covers(keys[row]) && SlotOf(keys[row]) is var slot and >= 0)
            {
                (long weight, double value) = batch.AmountOf(row);
                AddOther(slot, Tally.OfRow(weight, value));
            }
        }
    }

    /// <summary>Takes the other table's tallies from an exact sketch.</summary>
    public void Match(KeyTable tallies)
    {
        foreach (int slot in Used)
        {
            AddOther(slot, tallies.Get(KeyAt(slot)));
        }
    }

    /// <summary>Counts a row of the other table whose slot has been looked up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddOther(int slot, in Tally row) => _slots.Add(slot, OtherTable, row);

    /// <summary>Ends the slice sooner, and leaves the keys from <paramref name="limit"/> on to the next. Slots move.</summary>
    [MethodImpl(Hot.Loop)]
    public void CutAt(ulong limit)
    {
        Limit = Math.Max(From + 1, Math.Min(Limit, limit));

        // Starting after a vacant slot, each run is met from its beginning, so a key can only fall back into it.
        int start = 0;
        while (IsUsed(start))
        {
            start++;
        }

        for (int step = 1; step < Slots; step++)
        {
            int slot = start + step - (start + step < Slots ? 0 : Slots);
            if (IsUsed(slot) && !Covers(KeyAt(slot)))
            {
                _slots.Vacate(slot);
                Count--;
            }
            else if (IsUsed(slot) && Seek(KeyAt(slot)) is var nearer && nearer != slot)
            {
                _slots.Move(slot, _slots, nearer);
            }
        }
    }

    /// <summary>Empties the table for the next range, which is made as wide as should nearly fill it.</summary>
    public void Advance()
    {
        double width = (Limit - From) * (0.97 * MostLoad * _mostSlots / Math.Max(1, Count));
        From = Limit;
        Limit = width < KeyEncoder.Vacant - From ? From + Math.Max(1, (ulong)width) : KeyEncoder.Vacant;
        Count = 0;
        _slots.Clear();
    }

    // The low bits choose the slot, as the high ones are alike within a slice.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Home(ulong key) => (int)(((ulong)(uint)key * (uint)Slots) >> 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Seek(ulong key)
    {
        SliceSlots slots = _slots;
        int slot = Home(key);
        while (slots.Key(slot) != ~key && slots.Key(slot) != 0)
        {
            slot = slot + 1 == slots.Length ? 0 : slot + 1;
        }

        return slot;
    }

    private void MakeRoom()
    {
        if (Slots < _mostSlots)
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
        int length = _mostSlots;
        while (length / Growth > Math.Max(Slots, FirstSlots))
        {
            length /= Growth;
        }

        SliceSlots old = _slots;
        _slots = new SliceSlots(length, _ownHasValues, _otherHasValues);
        _mostKeys = (int)(MostLoad * length);

        // Fresh memory that is read before it is written takes two page faults, and not one.
        _slots.Clear();
        for (int slot = 0; slot < old.Length; slot++)
        {
            if (old.Key(slot) != 0)
            {
                old.Move(slot, _slots, Seek(~old.Key(slot)));
            }
        }
    }
}
