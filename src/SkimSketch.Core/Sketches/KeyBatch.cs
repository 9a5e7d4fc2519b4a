using System.Runtime.CompilerServices;
using SkimSketch.Keys;

namespace SkimSketch.Sketches;

/// <summary>
/// Rows reduced to fingerprints, on their way into one sketch. Reused, so that a row allocates nothing. It is stored by
/// column, since usually only the keys have to travel from the core that parsed them to the one that counts them.
/// </summary>
internal sealed class KeyBatch
{
    private ulong[] _keys = new ulong[4];
    private (int Start, int Length)[] _names = new (int, int)[4];
    private (long Weight, double Value)[] _amounts = [];

    public int Count { get; private set; }

    public ReadOnlySpan<ulong> Keys => _keys.AsSpan(0, Count);

    /// <summary>1 or -1 if every row has that weight and no value; else 0.</summary>
    public int UnitWeight { get; private set; }

    /// <summary>The rows that have no key.</summary>
    public Tally Nulls { get; set; }

    public long Skipped { get; set; }

    /// <summary>The block of text that names with a non-negative start point into.</summary>
    public byte[] Source { get; set; } = [];

    /// <summary>Holds the other names, whose start is stored as its complement.</summary>
    public ByteBuffer CopiedNames { get; } = new(0);

    /// <summary>Adds a row whose name is in <see cref="Source"/>, and whose weight of 1 or -1 is that of all rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddUnit(ulong key, int weight, int nameStart, int nameLength)
    {
        UnitWeight = weight;
        Append(key, nameStart, nameLength);
    }

    /// <summary>An empty value is NaN.</summary>
    public void Add(ulong key, long weight, double value, ReadOnlySpan<byte> name)
    {
        // No character takes more than four bytes, so this is more than a stored name.
        name = name.Slice(0, Math.Min(name.Length, 4 * (KeyNames.MostCharacters + 1)));
        Append(key, ~CopiedNames.Length, name.Length);
        CopiedNames.Append(name);

        if (weight is 1 or -1 && double.IsNaN(value) && (Count == 1 || weight == UnitWeight))
        {
            UnitWeight = (int)weight;
            return;
        }

        if (_amounts.Length < Count)
        {
            Array.Resize(ref _amounts, _keys.Length);
        }

        if (UnitWeight != 0)
        {
            _amounts.AsSpan(0, Count).Fill((UnitWeight, double.NaN));
            UnitWeight = 0;
        }

        _amounts[Count - 1] = (weight, value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (long Weight, double Value) AmountOf(int row) => UnitWeight != 0 ? (UnitWeight, double.NaN) : _amounts[row];

    public string NameOf(int row)
    {
        (int start, int length) = _names[row];
        return Utf8Text.Decode(start >= 0 ? Source.AsSpan(start, length) : CopiedNames.Span.Slice(~start, length));
    }

    /// <summary>Takes back the rows after the first <paramref name="count"/>.</summary>
    public void Truncate(int count) => Count = count;

    public void Clear()
    {
        (Count, Nulls, Skipped) = (0, default, 0);
        CopiedNames.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(ulong key, int nameStart, int nameLength)
    {
        int row = Count;
        if (row == _keys.Length)
        {
            Grow();
        }

        _keys[row] = key;
        _names[row] = (nameStart, nameLength);
        Count = row + 1;
    }

    private void Grow()
    {
        Array.Resize(ref _keys, 2 * Count);
        Array.Resize(ref _names, 2 * Count);
    }
}
