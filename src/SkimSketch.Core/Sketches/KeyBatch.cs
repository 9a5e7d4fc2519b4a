using System.Runtime.CompilerServices;
using SkimSketch.Keys;

namespace SkimSketch.Sketches;

/// <summary>Rows reduced to fingerprints, on their way into one sketch. Reused, so that a row allocates nothing.</summary>
internal sealed class KeyBatch
{
    private Row[] _rows = new Row[4];

    public int Count { get; private set; }

    public ReadOnlySpan<Row> Rows => _rows.AsSpan(0, Count);

    /// <summary>The rows that have no key.</summary>
    public Tally Nulls { get; set; }

    public long Skipped { get; set; }

    /// <summary>The block of text that names with a non-negative start point into.</summary>
    public byte[] Source { get; set; } = [];

    /// <summary>Holds the other names, whose start is stored as its complement.</summary>
    public ByteBuffer CopiedNames { get; } = new(0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ulong key, long weight, double value, int nameStart, int nameLength)
    {
        if (Count == _rows.Length)
        {
            Array.Resize(ref _rows, 2 * Count);
        }

        _rows[Count++] = new Row(key, weight, value, nameStart, nameLength);
    }

    public void Add(ulong key, long weight, double value, ReadOnlySpan<byte> name)
    {
        // No character takes more than four bytes, so this is more than a stored name.
        name = name.Slice(0, Math.Min(name.Length, 4 * (KeyNames.MostCharacters + 1)));
        Add(key, weight, value, ~CopiedNames.Length, name.Length);
        CopiedNames.Append(name);
    }

    public string NameOf(in Row row) => Utf8Text.Decode(
        row.NameStart >= 0 ? Source.AsSpan(row.NameStart, row.NameLength) : CopiedNames.Span.Slice(~row.NameStart, row.NameLength));

    /// <summary>Takes back the rows after the first <paramref name="count"/>.</summary>
    public void Truncate(int count) => Count = count;

    public void Clear()
    {
        (Count, Nulls, Skipped) = (0, default, 0);
        CopiedNames.Clear();
    }

    /// <summary>One key of one row. An empty value is NaN.</summary>
    public readonly record struct Row(ulong Key, long Weight, double Value, int NameStart, int NameLength);
}
