using System.Runtime.CompilerServices;
using SkimSketch.Keys;
using SkimSketch.Sketches;
using SkimSketch.Sources;

namespace SkimSketch.Rows.Groups;

/// <summary>The rows of one batch that are in one group.</summary>
/// <param name="Signature">Equal for the same group in any batch of a scan.</param>
/// <param name="FirstRow">A row to take the name from: the first that passed the filter, if any did.</param>
internal record struct BatchGroup(ulong Signature, int FirstRow)
{
    public int Passed { get; set; }

    public int Filtered { get; set; }
}

/// <summary>The group of each row of a batch. They are numbered within the batch, so that no worker waits.</summary>
internal sealed class GroupColumn
{
    private const ulong Unusable = KeyEncoder.Vacant;

    private readonly RowBatch _batch;
    private readonly Grouping _grouping;
    private readonly bool _caseSensitive;
    private readonly int[] _slots;
    private readonly NullValues _nulls;
    private readonly PlainKeys _plain;
    private readonly KeyEncoder _encoder;
    private readonly Buckets? _buckets;
    private readonly Selection _rows = new();
    private ulong[] _signatures = [];
    private int[] _numbers = [];
    private BatchGroup[] _groups = [];

    // Linear probing; a slot holds a group's number and one.
    private int[] _table = new int[64];

    public GroupColumn(Grouping grouping, RowSpec spec, RowBatch batch, bool caseSensitive)
    {
        KeyRules rules = new SketchOptions { CaseSensitive = caseSensitive }.KeyRules;
        _batch = batch;
        _grouping = grouping;
        _caseSensitive = caseSensitive;
        _slots = [.. grouping.Fields.Select(batch.Fields.Of)];
        _nulls = new NullValues(spec.NullValues, caseSensitive);
        _plain = new PlainKeys(batch, rules, NumberText.Invariant, _nulls);
        _encoder = new KeyEncoder(rules);
        _buckets = grouping.Interval is null ? null : new Buckets(batch, grouping, _slots, new Instants(spec.Culture), _nulls);
    }

    public int Count { get; private set; }

    /// <summary>The groups that have a row which passed the filter. They come first.</summary>
    public int PassedCount { get; private set; }

    public ReadOnlySpan<BatchGroup> Groups => _groups.AsSpan(0, Count);

    /// <summary>For each row that passed the filter and has a group, that group's place in <see cref="Groups"/>.</summary>
    public ReadOnlySpan<int> Numbers => _numbers;

    /// <summary>Finds the groups, and drops from the selection the rows that have none.</summary>
    /// <param name="passed">The rows that passed the filter.</param>
    /// <param name="failed">Those on which it failed. All others count as filtered in their groups.</param>
    public void Read(Selection passed, IEnumerable<int> failed)
    {
        if (_signatures.Length < _batch.Count)
        {
            _signatures = new ulong[2 * _batch.Count];
            _numbers = new int[2 * _batch.Count];
        }

        Array.Clear(_signatures, 0, _batch.Count);
        _buckets?.Read();
        for (int part = 0; part < _slots.Length; part++)
        {
            Sign(part);
        }

        foreach (int row in failed.Concat(_buckets?.Undated ?? []))
        {
            _signatures[row] = Unusable;
        }

        Number(passed);
    }

    public GroupName NameOf(in BatchGroup group)
    {
        List<string> parts = [];
        for (int part = 0; part < _slots.Length; part++)
        {
            long bucket = _buckets?[part, group.FirstRow] ?? Buckets.None;
            Cell cell = _batch[_slots[part], group.FirstRow];
            ReadOnlySpan<byte> text = Utf8Text.Trim(_batch.TextOf(cell));
            if (bucket != Buckets.TimeOfDay)
            {
                string written = _nulls.IsEmpty(text) ? "" : Utf8Text.Decode(text);
                parts.Add(bucket != Buckets.None ? _grouping.NameOfBucket(bucket) : written);
            }
        }

        return new GroupName(_grouping, parts, _caseSensitive);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong signature, ulong part)
    {
        ulong mixed = (signature + part + 1) * 0x9E3779B97F4A7C15;
        return signature == Unusable || part == Unusable ? Unusable : mixed ^ (mixed >> 32);
    }

    [MethodImpl(Hot.Loop)]
    private void Sign(int part)
    {
        _rows.SelectAll(_batch.Count);
        if (_buckets is not null)
        {
            SignDates(_buckets, part);
        }

        ulong[] signatures = _signatures;
        ReadOnlySpan<int> rows = _rows.Rows;
        ReadOnlySpan<ulong> plain = _plain.Of([_slots[part]], rows);
        for (int i = 0; i < rows.Length; i++)
        {
            int row = rows[i];
            ulong own = plain[i] != PlainKeys.None ? plain[i] : SignWithCare(_batch[_slots[part], row]);
            signatures[row] = Mix(signatures[row], own);
        }
    }

    // Leaves the other rows selected.
    [MethodImpl(Hot.Loop)]
    private void SignDates(Buckets buckets, int part)
    {
        ReadOnlySpan<Cell> cells = _batch.CellsOf(_slots[part]);
        Span<int> rows = _rows.Rows;
        int others = 0;
        for (int row = 0; row < rows.Length; row++)
        {
            long bucket = buckets[part, row];
            if (bucket == Buckets.None || !cells[row].IsSingle)
            {
                rows[others++] = row;
            }
            else if (bucket != Buckets.TimeOfDay)
            {
                _signatures[row] = Mix(_signatures[row], (ulong)bucket);
            }
        }

        _rows.Truncate(others);
    }

    private ulong SignWithCare(Cell cell)
    {
        ReadOnlySpan<byte> text = Utf8Text.Trim(_batch.TextOf(cell));
        if (!cell.IsSingle || _nulls.IsEmpty(text))
        {
            // No bucket starts at an odd tick.
            return cell.IsSingle ? 1 : Unusable;
        }

        _encoder.Begin();
        _encoder.TryAppend(text, isInvariant: true);
        return _encoder.Finish();
    }

    [MethodImpl(Hot.Loop)]
    private void Number(Selection passed)
    {
        Count = 0;
        Array.Clear(_table, 0, _table.Length);
        Span<int> rows = passed.Rows;
        int kept = 0;
        foreach (int row in rows)
        {
            ulong signature = _signatures[row];
            if (signature == Unusable)
            {
                Refuse(row);
                continue;
            }

            int number = NumberOf(signature, row);
            _numbers[row] = number;
            _groups[number].Passed++;
            _signatures[row] = Unusable;
            rows[kept++] = row;
        }

        passed.Truncate(kept);
        PassedCount = Count;
        for (int row = 0; kept < _batch.Count && row < _batch.Count; row++)
        {
            if (_signatures[row] != Unusable)
            {
                int number = NumberOf(_signatures[row], row);
                _groups[number].Filtered++;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NumberOf(ulong signature, int row)
    {
        int slot = Seek(signature);
        return _table[slot] != 0 ? _table[slot] - 1 : Add(new BatchGroup(signature, row));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Seek(ulong signature)
    {
        int[] table = _table;
        int slot = (int)signature & (table.Length - 1);
        while (table[slot] != 0 && _groups[table[slot] - 1].Signature != signature)
        {
            slot = (slot + 1) & (table.Length - 1);
        }

        return slot;
    }

    private int Add(BatchGroup group)
    {
        if (Count == _groups.Length)
        {
            // At so low a load nearly every search ends at its first slot, and is predicted.
            Array.Resize(ref _groups, Math.Max(4, 2 * Count));
            _table = new int[16 * _groups.Length];
            for (int number = 0; number < Count; number++)
            {
                _table[Seek(_groups[number].Signature)] = number + 1;
            }
        }

        _groups[Count++] = group;
        _table[Seek(group.Signature)] = Count;
        return Count - 1;
    }

    private void Refuse(int row)
    {
        int part = Array.FindIndex(_slots, slot => !_batch[slot, row].IsSingle);
        _batch.Findings.AddBadRow(_batch.PositionOf(row), part < 0 ? _buckets!.Refusal(row) : NotSingle(part, row));
    }

    private SketchException NotSingle(int part, int row)
    {
        Cell cell = _batch[_slots[part], row];
        string found = cell.Kind == CellKind.Fault
            ? Utf8Text.Decode(_batch.TextOf(cell))
            : "is an array, and a row is in one group only. Name one element, as in Tags[0].";
        return new SketchException(SketchError.InvalidKey, $"The group column {Display.Quote(_grouping.Fields[part])} {found}");
    }
}
