using System.Runtime.CompilerServices;
using SkimSketch.Sketches.Counters;

namespace SkimSketch.Sketches.Hybrid;

/// <summary>
/// The keys of several dense tables, added up. A key is whole only if every table knows its count. A table that lacks a key
/// credits it with the floor of its bucket, as in Space-Saving.
/// </summary>
internal sealed class DenseUnion
{
    private readonly Dictionary<ulong, int> _indexes = [];

    // For each size of table: one such table, and the floors of each bucket added up.
    private readonly List<(DenseTable Table, long[] Floors)> _sizes = [];
    private Share[] _shares = [];
    private int _tables;

    [MethodImpl(Hot.Loop)]
    public void Add(DenseTable table, int sign)
    {
        _tables++;
        if (_shares.Length < _indexes.Count + table.Slots)
        {
            Array.Resize(ref _shares, 2 * (_indexes.Count + table.Slots));
        }

        long[] floors = FloorsOf(table);
        for (int bucket = 0; bucket < table.Slots; bucket += DenseTable.BucketSize)
        {
            long floor = DenseEntry.CreditOf(table.Floor(bucket));
            floors[bucket / DenseTable.BucketSize] += floor;
            for (int slot = bucket; slot < bucket + DenseTable.BucketSize; slot++)
            {
                if (table.IsTaken(slot))
                {
                    DenseEntry entry = table[slot];
                    ref Share share = ref ShareOf(entry.Key);
                    share.Tally += entry.Tally.Times(sign);
                    share.CreditAboveFloors += entry.Credit - floor;
                    share.WholeIn += entry.IsWhole ? 1 : 0;
                }
            }
        }
    }

    /// <summary>Every key once, together with those of a table that knows all its counts.</summary>
    public IEnumerable<DenseEntry> With(KeyTable exact)
    {
        foreach (KeyValuePair<ulong, int> found in _indexes)
        {
            yield return EntryOf(found.Key, _shares[found.Value], exact.Get(found.Key));
        }

        foreach ((ulong key, Tally tally) in exact)
        {
            if (!_indexes.ContainsKey(key))
            {
                yield return EntryOf(key, default, tally);
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    private DenseEntry EntryOf(ulong key, in Share share, in Tally exact)
    {
        long credit = share.CreditAboveFloors;
        foreach ((DenseTable table, long[] floors) in _sizes)
        {
            credit += floors[table.BucketOf(key) / DenseTable.BucketSize];
        }

        return new DenseEntry(key, share.Tally + exact, share.WholeIn == _tables, DenseEntry.CreditOf((ulong)credit));
    }

    private long[] FloorsOf(DenseTable table)
    {
        if (!_sizes.Exists(size => size.Table.Slots == table.Slots))
        {
            _sizes.Add((table, new long[table.Slots / DenseTable.BucketSize]));
        }

        return _sizes.Find(size => size.Table.Slots == table.Slots).Floors;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Share ShareOf(ulong key)
    {
        if (!_indexes.TryGetValue(key, out int index))
        {
            index = _indexes.Count;
            _indexes.Add(key, index);
        }

        return ref _shares[index];
    }

    private struct Share
    {
        public Tally Tally;
        public long CreditAboveFloors;
        public int WholeIn;
    }
}
