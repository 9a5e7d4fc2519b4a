using System.Text.Json;
using SkimSketch.Keys;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Json;

/// <summary>Makes rows of the records at which a parser has arrived, and deals with the broken ones.</summary>
/// <param name="wrapper">What the fields are called.</param>
/// <param name="isLines">Whether each record has a line of its own, so that reading can go on after a broken one.</param>
/// <param name="isJournal">Whether the records are entries of the systemd journal.</param>
/// <param name="batch">Where the rows go.</param>
internal sealed class JsonRows(JsonWrapper wrapper, bool isLines, bool isJournal, RowBatch batch)
{
    private JsonRecords[] _readers = [];
    private string? _columns;
    private int _width;

    /// <summary>Sets the names for rows that are arrays, if there are any.</summary>
    public void UseColumns(string? columns)
    {
        if (_readers.Length == 0 || columns != _columns)
        {
            string[]? names = columns is null ? null : JsonColumns.Split(columns);
            _readers = [.. wrapper.Prefixes.Select(prefix => new JsonRecords(batch, prefix, names, isJournal))];
            _columns = columns;
            _width = names?.Length ?? 0;
        }
    }

    /// <summary>Tells the batch that those columns exist.</summary>
    public void DeclareColumns() => Array.ForEach(_readers, reader => reader.DeclareColumns());

    /// <summary>Reads one record or more. Returns the position after them, or -1 if the first is cut short.</summary>
    public int Read(byte[] data, int start, int length, bool isFinal)
    {
        int known = _readers is [var only] ? only.ReadKnown(data, start, length) : start;
        return known > start ? known : ReadOne(data, start, length, isFinal);
    }

    /// <summary>As <see cref="Read"/>, for a record that no other follows.</summary>
    public int ReadOne(byte[] data, int start, int length, bool isFinal)
    {
        ReadOnlySpan<byte> block = data.AsSpan(0, length);
        try
        {
            int end = -1;
            foreach (JsonRecords reader in _readers)
            {
                end = reader.Read(data, start, length, isFinal);
            }

            if (end >= 0 && isLines && block[start] != '{' && !EndsLine(block, end, isFinal))
            {
                throw new JsonException("Text follows the value.");
            }

            EndRow(start, end);
            return end;
        }
        catch (JsonException error)
        {
            batch.DiscardRow();
            return isLines ? SkipLine(block, start, isFinal, error) : throw JsonFaults.Broken(block, start, error);
        }
    }

    // False too for a line that goes on in the next block, which is then tried again.
    private static bool EndsLine(ReadOnlySpan<byte> block, int position, bool isFinal)
    {
        int end = FileHead.EndOfLine(block, position);
        return (isFinal || end < block.Length) && Utf8Text.Trim(block.Slice(position, end - position)).IsEmpty;
    }

    private void EndRow(int start, int end)
    {
        if (end < 0)
        {
            batch.DiscardRow();
        }
        else if (_readers[0].WrongWidth is { } width && !(wrapper.HasShortRows && width < _width))
        {
            Reject(start, $"The row has {width} values, where {_width} columns are named.");
        }
        else
        {
            batch.EndRow(start);
        }
    }

    private int SkipLine(ReadOnlySpan<byte> block, int start, bool isFinal, JsonException error)
    {
        int end = FileHead.EndOfLine(block, start);
        if (end == block.Length && !isFinal)
        {
            return -1;
        }

        Reject(start, $"The line is no valid JSON: {Utf8Text.Quote(block.Slice(start, end - start))}. {JsonText.Reason(error)}");
        return end;
    }

    private void Reject(int start, string reason) => batch.Reject(start, new SketchException(SketchError.InvalidRow, reason));
}
