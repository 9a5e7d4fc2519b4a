using System.Runtime.CompilerServices;
using SkimSketch.Keys;

namespace SkimSketch.Sketches.Counters;

/// <summary>
/// Exact tallies by fingerprint, in an ordered hash table: linear probing in which a key's home slot rises with the key,
/// so the whole array stays sorted. Its order thus depends on the content alone, lookups stay short at high load,
/// merging is one pass, and lowering a sampling threshold cuts off the end.
/// </summary>
internal sealed class KeyTable
{
    private const ulong Vacant = KeyEncoder.Vacant;
    private const int TailSlots = 32;

    private ulong[] _keys;
    private TallyArray _tallies;
    private ulong _scale;

    public KeyTable(int slots, bool hasValues)
    {
        _keys = [];
        _tallies = new TallyArray(0, hasValues);
        Resize(slots);
    }

    public int Count { get; private set; }

    /// <summary>All keys are below this.</summary>
    public ulong Limit { get; private set; } = Vacant;

    /// <summary>The slots that keys hash to. A short tail after them takes the last run.</summary>
    public int Homes { get; private set; }

    public bool HasValues => _tallies.HasValues;

    public bool IsWide => _tallies.IsWide;

    public long Bytes => ((long)_keys.Length * sizeof(ulong)) + _tallies.Bytes;

    public static int HomesWithin(long bytes, bool hasValues, bool isWide) =>
        (int)(bytes / (sizeof(ulong) + TallyArray.BytesEach(hasValues, isWide))) - TailSlots;

    /// <summary>The keys of both tables below <paramref name="limit"/>, with the second's tallies added or subtracted.</summary>
    public static KeyTable Sum(KeyTable first, KeyTable second, int sign, ulong limit = Vacant, bool keepZeros = false)
    {
        var sum = new Builder(first.Count + second.Count, first.HasValues || second.HasValues);
        Cursor a = first.GetEnumerator(), b = second.GetEnumerator();
        a.MoveNext();
        b.MoveNext();
        for (ulong key; (key = Math.Min(a.Key, b.Key)) < limit;)
        {
            Tally tally = a.TakeIf(key) + b.TakeIf(key).Times(sign);
            if (keepZeros || !tally.IsZero)
            {
                sum.Append(key, tally);
            }
        }

        return sum.Build(limit);
    }

    public Cursor GetEnumerator() => new(this);

    public bool TryGet(ulong key, out Tally tally)
    {
        int slot = key < Limit ? Seek(key) : -1;
        bool found = slot >= 0 && _keys[slot] == key;
        tally = found ? _tallies[slot] : default;
        return found;
    }

    /// <summary>A key's tally: zero when it is absent.</summary>
    public Tally Get(ulong key) => TryGet(key, out Tally tally) ? tally : default;

    /// <summary>Returns the key's new count. A key whose tally falls to zero leaves the table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Add(ulong key, in Tally change)
    {
        int slot = Seek(key);
        if (_keys[slot] != key)
        {
            Open(slot, key);
        }

        long count = _tallies.Add(slot, change);
        if (count == 0 && _tallies[slot].IsZero)
        {
            Close(slot);
        }

        return count;
    }

    /// <summary>Adds to a key that is in the table, and ignores any other.</summary>
    public void AddIfPresent(ulong key, in Tally change)
    {
        int slot = Seek(key);
        if (_keys[slot] == key)
        {
            _tallies.Add(slot, change);
        }
    }

    /// <summary>The entries from <paramref name="key"/> upwards.</summary>
    public Cursor From(ulong key) => new(this, key < Limit ? Seek(key) : _keys.Length - 1);

    /// <summary>Drops all keys from <paramref name="limit"/> upwards, and spreads the rest over the whole table.</summary>
    public void CutAt(ulong limit)
    {
        for (int slot = limit < Limit ? Seek(limit) : _keys.Length; slot < _keys.Length; slot++)
        {
            Count -= _keys[slot] == Vacant ? 0 : 1;
            _keys[slot] = Vacant;
        }

        Limit = Math.Min(Limit, limit);
        Resize(Homes);
    }

    public void Resize(int homes)
    {
        Homes = Math.Max(homes, 1);
        _scale = (ulong)Math.Min(Homes * ((double)Vacant / Limit), long.MaxValue);

        int end = 0;
        foreach (ulong key in _keys)
        {
            end = key == Vacant ? end : Math.Max(end, Home(key)) + 1;
        }

        // In place: pack the entries against the far end, then let each one fall back to its slot.
        int length = Math.Max(Homes + TailSlots, end + 1);
        SetLength(Math.Max(length, _keys.Length));
        int packed = _keys.Length;
        for (int slot = packed - 1; slot >= 0; slot--)
        {
            if (_keys[slot] != Vacant)
            {
                Relocate(slot, --packed);
            }
        }

        for (int slot = packed, next = 0; slot < _keys.Length; slot++, next++)
        {
            next = Math.Max(next, Home(_keys[slot]));
            Relocate(slot, next);
        }

        SetLength(length);
    }

    public KeyTable Widened()
    {
        _tallies.Counts.Widen();
        return this;
    }

    public KeyTable Clone(bool withValues = false)
    {
        var copy = (KeyTable)MemberwiseClone();
        copy._keys = (ulong[])_keys.Clone();
        copy._tallies = _tallies.Copy(_keys.Length, withValues);
        return copy;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Home(ulong key) => (int)Bits.MultiplyHigh(key, _scale);

    // The last slot is always vacant, and vacant sorts after every key.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Seek(ulong key)
    {
        ulong[] keys = _keys;
        int slot = Home(key);
        while (keys[slot] < key)
        {
            slot++;
        }

        return slot;
    }

    private void Open(int slot, ulong key)
    {
        int run = _keys.AsSpan(slot).IndexOf(Vacant);
        if (slot + run == _keys.Length - 1)
        {
            SetLength(_keys.Length + Math.Max(TailSlots, _keys.Length - Homes));
        }

        if (run > 0)
        {
            Shift(slot, slot + 1, run);
        }

        _keys[slot] = key;
        _tallies[slot] = default;
        Count++;
    }

    private void Close(int slot)
    {
        int end = slot + 1;
        while (_keys[end] != Vacant && Home(_keys[end]) < end)
        {
            end++;
        }

        Shift(slot + 1, slot, end - slot - 1);
        _keys[end - 1] = Vacant;
        Count--;
    }

    private void Shift(int from, int to, int count)
    {
        _keys.AsSpan(from, count).CopyTo(_keys.AsSpan(to));
        _tallies.Move(from, to, count);
    }

    private void Relocate(int from, int to)
    {
        ulong key = _keys[from];
        _keys[from] = Vacant;
        _keys[to] = key;
        _tallies[to] = _tallies[from];
    }

    private void SetLength(int length)
    {
        int old = _keys.Length;
        if (length != old)
        {
            Array.Resize(ref _keys, length);
            _keys.AsSpan(Math.Min(old, length)).Fill(Vacant);
            _tallies = _tallies.Copy(length);
        }
    }

    /// <summary>Walks the entries in ascending order. Past the last one, the key is vacant.</summary>
    public struct Cursor(KeyTable table, int firstSlot = 0)
    {
        private int _slot = firstSlot - 1;

        public readonly ulong Key => table._keys[_slot];

        public readonly (ulong Key, Tally Tally) Current => (Key, table._tallies[_slot]);

        public readonly Cursor GetEnumerator() => this;

        public bool MoveNext()
        {
            ulong[] keys = table._keys;
            while (_slot < keys.Length - 1)
            {
                if (keys[++_slot] != Vacant)
                {
                    return true;
                }
            }

            return false;
        }

        public Tally TakeIf(ulong key)
        {
            if (Key != key)
            {
                return default;
            }

            Tally tally = table._tallies[_slot];
            MoveNext();
            return tally;
        }
    }

    /// <summary>Makes a table from keys in ascending order, which inserted one by one would pile up in a single run.</summary>
    public sealed class Builder(int mostKeys, bool hasValues)
    {
        private readonly KeyTable _table = new(mostKeys + (mostKeys / 3), hasValues);

        public void Append(ulong key, in Tally tally)
        {
            _table._keys[_table.Count] = key;
            _table._tallies[_table.Count++] = tally;
        }

        public KeyTable Build(ulong limit = Vacant)
        {
            _table.Limit = limit;
            _table.Resize(_table.Count + (_table.Count / 3));
            return _table;
        }
    }
}
