using SkimSketch.Keys;
using SkimSketch.Sketches;
using SkimSketch.Sources;

namespace SkimSketch.Rows;

/// <summary>One key of a batch's selected rows. Each row gives fingerprints, is empty, or is skipped.</summary>
internal sealed class KeyColumn
{
    private readonly RowBatch _source;

    public KeyColumn(RowBatch source, IReadOnlyList<string> fields)
    {
        _source = source;
        Name = string.Join(", ", fields);
        Slots = [.. fields.Select(source.Fields.Of)];
        Batch = new KeyBatch { Names = WriteName };
    }

    public string Name { get; }

    /// <summary>The columns of its parts.</summary>
    public int[] Slots { get; }

    public KeyBatch Batch { get; }

    /// <summary>The rows whose key is empty. Under one key for each column, those that lack a rare one are left out.</summary>
    public List<int> EmptyRows { get; } = [];

    /// <summary>The rows whose key was refused, or not matched by the key pattern.</summary>
    public List<int> SkippedRows { get; } = [];

    public void Clear()
    {
        Batch.Clear();
        EmptyRows.Clear();
        SkippedRows.Clear();
    }

    private void WriteName(int row, ByteBuffer target)
    {
        for (int part = 0; part < Slots.Length; part++)
        {
            target.Append(part == 0 ? default : ", "u8);
            target.Append(Utf8Text.Trim(_source.TextOf(_source[Slots[part], row])));
        }
    }
}
