using System.Runtime.CompilerServices;
using System.Text;
using SkimSketch.Keys;

namespace SkimSketch.Sketches;

/// <summary>
/// Rows reduced to fingerprints, on their way into one sketch. Reused, so that a row allocates nothing. It is stored by
/// column, since usually only the keys have to travel from the core that parsed them to the one that counts them.
/// </summary>
internal sealed class KeyBatch
{
    private readonly ByteBuffer _nameText = new(0);
    private readonly List<(int Row, int Start, int Length)> _copiedNames = [];
    private ulong[] _keys = new ulong[4];
    private (long Weight, double Value)[] _amounts = [];

    // The source row of each key or, for one whose name was copied, the complement of the copy's index.
    private int[] _rows = new int[4];

    /// <summary>Appends the name of the key in a source row.</summary>
    public delegate void Namer(int sourceRow, ByteBuffer target);

    public int Count { get; private set; }

    public ReadOnlySpan<ulong> Keys => _keys.AsSpan(0, Count);

    /// <summary>1 or -1 if every row has that weight and no value; else 0.</summary>
    public int UnitWeight { get; private set; }

    /// <summary>The rows that have no key.</summary>
    public Tally Nulls { get; set; }

    public long Skipped { get; set; }

    public long Filtered { get; set; }

    /// <summary>Names the keys that were added without a name. Few are ever asked for, so none is prepared.</summary>
    public Namer? Names { get; init; }

    /// <summary>Adds a row with its amount. An empty value is NaN.</summary>
    public void Add(ulong key, long weight, double value, ReadOnlySpan<byte> name)
    {
        AddNamed(key, Count, name);
        if (weight is 1 or -1 && double.IsNaN(value) && (Count == 1 || weight == UnitWeight))
        {
            UnitWeight = (int)weight;
            return;
        }

        ReserveAmounts();
        if (UnitWeight != 0)
        {
            _amounts.AsSpan(0, Count).Fill((UnitWeight, double.NaN));
            UnitWeight = 0;
        }

        _amounts[Count - 1] = (weight, value);
    }

    /// <summary>Adds a key of a source row. Amounts are set when all keys are there.</summary>
    public void AddNamed(ulong key, int sourceRow, ReadOnlySpan<byte> name)
    {
        // No character takes more than four bytes, so this is more than a stored name.
        name = name.Slice(0, Math.Min(name.Length, 4 * (KeyNames.MostCharacters + 1)));
        Reserve(1, out Span<ulong> keys, out Span<int> rows);
        keys[0] = key;
        rows[0] = ~_copiedNames.Count;
        Count++;
        _copiedNames.Add((sourceRow, _nameText.Length, name.Length));
        _nameText.Append(name);
    }

    /// <summary>Adds keys of source rows, which <see cref="Names"/> can name.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddRange(ReadOnlySpan<ulong> keys, ReadOnlySpan<int> sourceRows)
    {
        Reserve(keys.Length, out Span<ulong> newKeys, out Span<int> newRows);
        keys.CopyTo(newKeys);
        sourceRows.CopyTo(newRows);
        Count += keys.Length;
    }

    /// <summary>Room for more keys and their source rows. <see cref="Resize"/> then takes in those that were written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve(int count, out Span<ulong> keys, out Span<int> sourceRows)
    {
        if (_keys.Length < Count + count)
        {
            int capacity = Math.Max(Count + count, 2 * _keys.Length);
            Array.Resize(ref _keys, capacity);
            Array.Resize(ref _rows, capacity);
        }

        keys = _keys.AsSpan(Count, count);
        sourceRows = _rows.AsSpan(Count, count);
    }

    public void Resize(int count) => Count = count;

    /// <summary>Gives every key the weight 1 or -1, and no value.</summary>
    public void SetAmounts(int unitWeight) => UnitWeight = unitWeight;

    /// <summary>Gives every key the amount of its source row.</summary>
    [MethodImpl(Hot.Loop)]
    public void SetAmounts(ReadOnlySpan<(long Weight, double Value)> bySourceRow)
    {
        UnitWeight = 0;
        ReserveAmounts();
        Span<(long Weight, double Value)> amounts = _amounts.AsSpan(0, Count);
        for (int row = 0; row < amounts.Length; row++)
        {
            amounts[row] = bySourceRow[SourceRowOf(row)];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (long Weight, double Value) AmountOf(int row) => UnitWeight != 0 ? (UnitWeight, double.NaN) : _amounts[row];

    /// <summary>The row of the source's batch that a key came from. They ascend; an array repeats its row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SourceRowOf(int row) => _rows[row] >= 0 ? _rows[row] : _copiedNames[~_rows[row]].Row;

    public string NameOf(int row) => Encoding.UTF8.GetString(NameBytesOf(row));

    /// <summary>A key's name as UTF-8, good until the batch is next used.</summary>
    public ReadOnlySpan<byte> NameBytesOf(int row)
    {
        if (_rows[row] < 0)
        {
            (_, int start, int length) = _copiedNames[~_rows[row]];
            return _nameText.Span.Slice(start, length);
        }

        int end = _nameText.Length;
        Names!(_rows[row], _nameText);
        ReadOnlySpan<byte> name = _nameText.Span.Slice(end);
        _nameText.Length = end;
        return name;
    }

    /// <summary>Adds each key to the part that its source row is for. They share this batch's namer, and get amounts later.</summary>
    [MethodImpl(Hot.Loop)]
    public void DealOut(ReadOnlySpan<int> partOfSourceRow, KeyBatch[] parts)
    {
        for (int row = 0; row < Count; row++)
        {
            int sourceRow = SourceRowOf(row);
            KeyBatch part = parts[partOfSourceRow[sourceRow]];
            if (_rows[row] < 0)
            {
                part.AddNamed(_keys[row], sourceRow, NameBytesOf(row));
                continue;
            }

            part.Reserve(1, out Span<ulong> keys, out Span<int> rows);
            keys[0] = _keys[row];
            rows[0] = sourceRow;
            part.Count++;
        }
    }

    /// <summary>A copy that no longer depends on the source's batch.</summary>
    public KeyBatch Copy()
    {
        var copy = new KeyBatch { Nulls = Nulls, Skipped = Skipped, Filtered = Filtered };
        copy.Reserve(Count, out _, out _);
        for (int row = 0; row < Count; row++)
        {
            (long weight, double value) = AmountOf(row);
            copy.Add(_keys[row], weight, value, NameBytesOf(row));
        }

        return copy;
    }

    /// <summary>Becomes a copy of another batch's keys and amounts, without their names or source rows.</summary>
    public void CopyUnnamed(KeyBatch other)
    {
        Clear();
        Reserve(other.Count, out Span<ulong> keys, out _);
        other.Keys.CopyTo(keys);
        Count = other.Count;
        UnitWeight = other.UnitWeight;
        if (UnitWeight == 0)
        {
            ReserveAmounts();
            other._amounts.AsSpan(0, Count).CopyTo(_amounts);
        }
    }

    /// <summary>Drops all but these rows, which ascend, from a batch that has a <see cref="UnitWeight"/>.</summary>
    [MethodImpl(Hot.Loop)]
    public void KeepUnitRows(ReadOnlySpan<int> rows)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            _keys[i] = _keys[rows[i]];
            _rows[i] = _rows[rows[i]];
        }

        Count = rows.Length;
    }

    public void Clear()
    {
        Count = 0;
        Nulls = default;
        Skipped = 0;
        Filtered = 0;
        _nameText.Clear();
        _copiedNames.Clear();
    }

    private void ReserveAmounts()
    {
        if (_amounts.Length < Count)
        {
            Array.Resize(ref _amounts, _keys.Length);
        }
    }
}
