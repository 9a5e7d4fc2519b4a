using System.Runtime.CompilerServices;
using System.Text;
using SkimSketch.Keys;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Csv;

/// <summary>
/// The fields of a block in any dialect. A block that is not plain CSV is indexed through a mask: a copy of the same length in
/// which each delimiter is one byte, and whatever only looks like a quote or delimiter is hidden.
/// </summary>
internal sealed class CsvFields
{
    private const byte Mark = 0x1F;
    private const byte Hidden = (byte)'_';

    private readonly CsvDialect _dialect;
    private readonly byte[] _delimiter;
    private readonly bool _isMarked;
    private readonly ByteBuffer _copy = new();
    private readonly ByteBuffer _cell = new();
    private byte[] _data = [];
    private byte[] _mask = [];

    public CsvFields(CsvDialect dialect)
    {
        _dialect = dialect;
        _delimiter = Encoding.UTF8.GetBytes(dialect.Delimiter);
        _isMarked = dialect.IsBlanks || _delimiter.Length > 1;
        Delimiter = _isMarked ? Mark : _delimiter[0];
        Index = new FieldIndex(Delimiter, hasQuotes: true);
    }

    public FieldIndex Index { get; }

    /// <summary>The byte between the fields of <see cref="Mask"/>.</summary>
    public byte Delimiter { get; }

    /// <summary>What was indexed: the block itself, unless it <see cref="IsMasked"/>.</summary>
    public byte[] Mask => _mask;

    public bool IsMasked => _mask != _data;

    /// <summary>The first quote that was taken for text on a guess, or -1.</summary>
    public int FirstStrayQuote { get; private set; }

    /// <summary>Indexes the complete rows, and returns their length.</summary>
    public int Build(byte[] data, int length, bool isFinal)
    {
        _data = _mask = data;
        FirstStrayQuote = -1;
        ReadOnlySpan<byte> text = data.AsSpan(0, length);
        if (_dialect.Quote == QuoteStyle.None && text.IndexOf((byte)'"') >= 0)
        {
            Hide(Writable(length), (byte)'"');
        }
        else if (_dialect.Quote == QuoteStyle.Backslash && text.IndexOf((byte)'\\') >= 0)
        {
            HideEscapes(Writable(length));
        }
        else if (_dialect.WholeRow > 0)
        {
            for (int from = 0; StrayQuotes.Find(text, ref from, Delimiter, _dialect.WholeRow, isFinal) is var stray and >= 0;)
            {
                FirstStrayQuote = IsMasked ? FirstStrayQuote : stray;
                Writable(length)[stray] = Hidden;
            }
        }

        if (_isMarked)
        {
            MarkDelimiters(Writable(length));
        }

        return Index.Build(_mask, length, isFinal);
    }

    /// <summary>The cell of a field. The batch must be that of the block.</summary>
    [MethodImpl(Hot.Loop)]
    public Cell Read(RowBatch batch, int field)
    {
        (int start, int end) = BoundsOf(field);
        if (!IsMasked)
        {
            return CsvField.Read(batch, start, end);
        }

        if (_dialect.Quote != QuoteStyle.Backslash && CsvField.OpeningQuote(_mask.AsSpan(start, end - start)) < 0)
        {
            return batch.SourceCell(start, end - start);
        }

        int from = batch.Scratch.Length;
        Unquote(start, end, batch.Scratch);
        return batch.ScratchCell(from);
    }

    /// <summary>A field as it stands in the block, quotes and all.</summary>
    public ReadOnlySpan<byte> Raw(int field)
    {
        (int start, int end) = BoundsOf(field);
        return _data.AsSpan(start, end - start);
    }

    /// <summary>A row's fields as names: unquoted and trimmed, and without the empty ones at its end.</summary>
    public string[] Cells(int first, int count)
    {
        var cells = new string[count];
        for (int i = 0; i < count; i++)
        {
            (int start, int end) = BoundsOf(first + i);
            _cell.Clear();
            Unquote(start, end, _cell);
            ReadOnlySpan<byte> text = Utf8Text.IsValid(_cell.Span)
                ? _cell.Span
                : Encoding.UTF8.GetBytes(LegacyText.Decode(_cell.Span));
            cells[i] = Utf8Text.Decode(Utf8Text.Trim(text)).Replace("\0", "");
        }

        Array.Resize(ref cells, Array.FindLastIndex(cells, cell => cell.Length > 0) + 1);
        return cells;
    }

    /// <summary>Whether a quoted field goes on after its closing quote, which no writer of this dialect would make.</summary>
    public bool IsMisquoted(int field)
    {
        (int start, int end) = BoundsOf(field);
        ReadOnlySpan<byte> text = _mask.AsSpan(start, end - start);
        int open = CsvField.OpeningQuote(text);
        int close = open < 0 ? -1 : StrayQuotes.ClosingQuote(text, open);
        return close >= 0 && !Utf8Text.Trim(text.Slice(close + 1)).IsEmpty;
    }

    private static void Hide(Span<byte> text, byte value)
    {
        while (text.IndexOf(value) is var at and >= 0)
        {
            text[at] = Hidden;
            text = text.Slice(at + 1);
        }
    }

    // The last blank of a run stands for it, unless it is at an end of the line.
    [MethodImpl(Hot.Loop)]
    private static void MarkBlanks(Span<byte> text)
    {
        bool isInLine = false;
        for (int i = 0; i < text.Length - 1; i++)
        {
            if (text[i] > ' ')
            {
                isInLine = true;
            }
            else if (text[i] is (byte)'\n' or (byte)'\r')
            {
                isInLine = false;
            }
            else if (isInLine && text[i] is (byte)' ' or (byte)'\t' && text[i + 1] > ' ')
            {
                text[i] = Mark;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Start, int End) BoundsOf(int field)
    {
        int end = Index.Ends[field + 1];
        int start = BlockParser.SkipNuls(_data, Index.StartOf(field), end);
        while (_dialect.IsBlanks && start < end && _data[start] is (byte)' ' or (byte)'\t')
        {
            start++;
        }

        while (_dialect.IsBlanks && start < end && _data[end - 1] is (byte)' ' or (byte)'\t')
        {
            end--;
        }

        return (start, _isMarked && _mask[end] == Mark ? Math.Max(start, end - _delimiter.Length + 1) : end);
    }

    private Span<byte> Writable(int length)
    {
        if (!IsMasked)
        {
            _copy.Clear();
            _copy.Reserve(length + BlockParser.Padding)[length] = 0;
            _copy.Append(_data.AsSpan(0, length));
            _mask = _copy.Bytes;
        }

        return _mask.AsSpan(0, length);
    }

    // Before anything else a backslash is text, as in CORP\ann.
    private void HideEscapes(Span<byte> text)
    {
        while (text.IndexOf((byte)'\\') is var at and >= 0 && at + 1 < text.Length)
        {
            bool escapes = text[at + 1] is (byte)'"' or (byte)'\\' or (byte)'\n' or (byte)'\r' || text[at + 1] == _delimiter[0];
            int length =
                !escapes ? 0
                : text.Slice(at + 1).StartsWith("\r\n"u8) ? 3
                : 2;
            text.Slice(at, length).Fill(Hidden);
            text = text.Slice(at + Math.Max(length, 1));
        }
    }

    private void MarkDelimiters(Span<byte> text)
    {
        Hide(text, Mark);
        if (_dialect.IsBlanks)
        {
            MarkBlanks(text);
            return;
        }

        while (text.IndexOf(_delimiter) is var at and >= 0)
        {
            text.Slice(at, _delimiter.Length).Fill((byte)' ');
            text[at + _delimiter.Length - 1] = Mark;
            text = text.Slice(at + _delimiter.Length);
        }
    }

    private void Unquote(int start, int end, ByteBuffer target)
    {
        // MySQL and PostgreSQL write NULL so.
        if (_dialect.Quote == QuoteStyle.Backslash && _data.AsSpan(start, end - start).SequenceEqual("\\N"u8))
        {
            return;
        }

        int open = CsvField.OpeningQuote(_mask.AsSpan(start, end - start));
        if (open < 0 && _dialect.Quote != QuoteStyle.Backslash)
        {
            target.Append(_data.AsSpan(start, end - start));
            return;
        }

        bool isInQuotes = open >= 0;
        for (int i = start + open + 1; i < end; i++)
        {
            if (isInQuotes && _mask[i] == '"')
            {
                isInQuotes = i + 1 < end && _mask[i + 1] == '"';
                if (!isInQuotes)
                {
                    continue;
                }

                i++;
            }
            else if (_dialect.Quote == QuoteStyle.Backslash && _data[i] == '\\' && _mask[i] == Hidden)
            {
                i++;
            }

            target.Append(_data[i]);
        }
    }
}
