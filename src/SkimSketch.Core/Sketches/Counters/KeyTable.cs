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

    /// <summary>The tables' tallies, each added or subtracted, for the keys below all their limits.</summary>
    [MethodImpl(Hot.Loop)]
    public static KeyTable Sum(IReadOnlyList<(KeyTable Table, int Sign)> terms, bool hasValues)
    {
        var sum = new KeyTable(0, hasValues) { Limit = terms.Count == 0 ? Vacant : terms.Min(term => term.Table.Limit) };
        foreach ((KeyTable table, int sign) in terms)
        {
            sum.Reserve(table.Count);
            foreach ((ulong key, Tally tally) in table)
            {
                if (key >= sum.Limit)
                {
                    break;
                }

                sum.Add(key, tally.Times(sign));
            }
        }

        return sum;
    }

    /// <summary>Makes room for more keys. Keys that come in ascending order would otherwise pile up in one run.</summary>
    public void Reserve(int keys)
    {
        if (4L * (Count + keys) > 3L * Homes)
        {
            Resize(2 * (Count + keys));
        }
    }

    public Cursor GetEnumerator() => new(this);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryGet(ulong key, out Tally tally)
    {
        int slot = key < Limit ? Seek(key) : -1;
        bool found = slot >= 0 && _keys[slot] == key;
        tally = found ? _tallies[slot] : default;
        return found;
    }

    /// <summary>A key's tally: zero when it is absent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(ulong key)
    {
        Hot.Prefetch(ref _keys[Home(key)]);
        _tallies.Counts.Prefetch(Home(key));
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
    [MethodImpl(Hot.Loop)]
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

        int length = Homes + TailSlots,
            needed;
        do
        {
            SetLength(Math.Max(length, _keys.Length));
            needed =
                !HasValues && _tallies.Counts.Narrow is { } counts
                    ? Respace(new CountMover(counts))
                    : Respace(new TallyMover(_tallies));
            length = Math.Max(length, needed);
        } while (needed > _keys.Length);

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

    [MethodImpl(Hot.Loop)]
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

    /// <summary>
    /// Packs the entries against the far end and then, if the array has the length that this returns, lets each one fall back
    /// to its slot. There are no branches: whether a slot is vacant, or a key at home, cannot be predicted.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private int Respace<TMover>(TMover mover)
        where TMover : struct, IMover
    {
        ulong[] keys = _keys;
        int free = keys.Length - 1,
            needed = 0;
        for (int slot = free; slot >= 0; slot--)
        {
            ulong key = keys[slot];
            keys[slot] = Vacant;
            keys[free] = key;
            mover.Move(slot, free);
            int taken = key == Vacant ? 0 : 1;
            free -= taken;

            // From its home on, a key needs room for itself, all that follow it, and a vacant slot.
            needed += Bits.Excess(-taken & (Home(key) + keys.Length - free), needed);
        }

        for (int slot = needed > keys.Length ? keys.Length : free + 1, next = 0; slot < keys.Length; slot++, next++)
        {
            ulong key = keys[slot];
            next += Bits.Excess(Home(key), next);
            keys[slot] = Vacant;
            keys[next] = key;
            mover.Move(slot, next);
        }

        return needed;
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

    private interface IMover
    {
        void Move(int from, int to);
    }

    private readonly struct CountMover(int[] counts) : IMover
    {
        public void Move(int from, int to) => counts[to] = counts[from];
    }

    private readonly struct TallyMover(TallyArray tallies) : IMover
    {
        public void Move(int from, int to) => tallies[to] = tallies[from];
    }

    /// <summary>Walks the entries in ascending order. Past the last one, the key is vacant.</summary>
    public struct Cursor(KeyTable table, int firstSlot = 0)
    {
        private int _slot = firstSlot - 1;

        public readonly ulong Key => table._keys[_slot];

        public readonly (ulong Key, Tally Tally) Current
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => (Key, table._tallies[_slot]);
        }

        public readonly Cursor GetEnumerator() => this;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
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
    }

    /// <summary>Makes a table from keys in ascending order, which inserted one by one would pile up in a single run.</summary>
    public sealed class Builder(int mostKeys, bool hasValues)
    {
        private readonly KeyTable _table = new(mostKeys + (mostKeys / 3), hasValues);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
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
