using System.Runtime.CompilerServices;
using SkimSketch.Keys;
using SkimSketch.Sources.Detection;
using SkimSketch.Sources.Logs;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Csv;

/// <summary>Parses the rows of delimited text, after its header.</summary>
internal sealed class CsvParser : BlockParser
{
    private readonly CsvLayout _layout;
    private readonly CsvFields _fields;
    private readonly FieldIndex _index;
    private readonly RegularRows _regular;
    private readonly CsvHeaders _headers;
    private readonly QuoteAudit _audit;

    public CsvParser(CsvLayout layout, RowBatch batch)
        : base(batch)
    {
        _layout = layout;
        _fields = new CsvFields(layout.Dialect);
        _index = _fields.Index;
        _regular = new RegularRows(_index, batch);
        _headers = new CsvHeaders(layout, batch, _regular.Watch);
        _audit = new QuoteAudit(layout, _fields, _headers, batch);
        if (layout.Names.Length > 1)
        {
            Array.ForEach(TotalsRow.Labels, _regular.Watch);
        }
    }

    public override int Parse(byte[] data, int length, bool isFinal, ref ParserState state)
    {
        int consumed = _fields.Build(data, length, isFinal);
        _headers.Restore(state);
        bool isPlain = !_fields.IsMasked && !_layout.DashIsEmpty;
        for (int row = 0; row < _index.RowCount; row++)
        {
            row = isPlain ? _regular.Add(data, row, _headers.Map, _headers.ValueColumn) : row;
            if (row < _index.RowCount)
            {
                Examine(data, _index.RowEnds[row], _index.RowEnds[row + 1] - _index.RowEnds[row]);
            }
        }

        state = _headers.State;
        AddDoubts(consumed, isFinal);
        return consumed;
    }

    private void AddDoubts(int consumed, bool isFinal)
    {
        if (_layout.Doubt is { } doubt)
        {
            Batch.Findings.AddDoubt(nameof(CsvLayout), position: null, doubt);
        }

        if (_fields.FirstStrayQuote >= 0 && _fields.FirstStrayQuote < consumed)
        {
            Batch.Findings.AddDoubt(
                nameof(StrayQuotes),
                _fields.FirstStrayQuote,
                "a quote starts a field and does not enclose it, in a line that is a whole row without it. Such quotes were read "
                    + "as text. Say that this is right with -Quote None, or else add -Quote Double."
            );
        }

        if (_layout.Dialect.Quote == QuoteStyle.Auto)
        {
            _audit.Check(consumed);
        }

        if (isFinal && Batch.Count > 0)
        {
            int row = _index.RowCount - 1;
            while (_index.StartOf(_index.RowEnds[row]) > Batch.PositionOf(Batch.Count - 1))
            {
                row--;
            }

            string[] cells = _fields.Cells(_index.RowEnds[row], _index.RowEnds[row + 1] - _index.RowEnds[row]);
            TotalsRow.Check(Batch, cells, isLast: true);
            TotalsRow.CheckUnlabelled(Batch, cells, _layout.FirstRows);
        }
    }

    // Most rows that come here are still data, so only those that show a sign of being something else are decoded.
    [MethodImpl(Hot.Loop)]
    private void Examine(byte[] data, int first, int count)
    {
        ReadOnlySpan<byte> masked = _index.Span(_fields.Mask, first, count);
        int lead = 0;
        while (lead < masked.Length && (masked[lead] <= ' ' || masked[lead] == _fields.Delimiter))
        {
            lead++;
        }

        if (lead == masked.Length)
        {
            return;
        }

        bool mayBeRemark =
            masked[lead] is (byte)'#' or (byte)'(' or 0xEF
            || (
                masked[lead] is (byte)'-' or (byte)'=' or (byte)'+' or (byte)':'
                && masked[^1] is not (>= (byte)'0' and <= (byte)'9')
            )
            || masked.Length <= 7
            || count == 1
            || (count != _headers.Map.Names.Length && _layout.Dialect.Delimiter == " ");
        if (mayBeRemark || HasOnlyText(data, first, count) || HasWatched(first, count))
        {
            ExamineCells(data, first, count);
        }
        else
        {
            AddRow(first, count);
        }
    }

    // A name where the others have a number, and no number in any other field.
    private bool HasOnlyText(byte[] data, int first, int count)
    {
        int column = _headers.ValueColumn;
        bool isText = column >= 0 && column < count && RegularRows.Initial(data, _index.StartOf(first + column)) > '@';
        for (int field = first; isText && field < first + count; field++)
        {
            isText = RegularRows.Initial(data, _index.StartOf(field)) is not (>= (byte)'0' and <= (byte)'9');
        }

        return isText;
    }

    // In a row as wide as the header, only the fields that RegularRows looks at count, and the first that is not empty.
    private bool HasWatched(int first, int count)
    {
        bool isFirst = true;
        for (int field = first; field < first + count; field++)
        {
            if (isFirst || field == first + count - 1 || count != _headers.Map.Names.Length)
            {
                ReadOnlySpan<byte> text = _fields.Raw(field);
                text = text is [> 0x22 and < 0x80, ..] and [.., > 0x22 and < 0x80] ? text : Bare(text);
                if (!text.IsEmpty && (_regular.MayBeWatched(text) || (!Batch.IsSourceValid && !Utf8Text.IsValid(text))))
                {
                    return true;
                }

                isFirst &= text.IsEmpty;
            }
        }

        return false;

        static ReadOnlySpan<byte> Bare(ReadOnlySpan<byte> text) =>
            Utf8Text.Trim(text) is [(byte)'"', .. var inside, (byte)'"'] ? Utf8Text.Trim(inside) : Utf8Text.Trim(text);
    }

    private void ExamineCells(byte[] data, int first, int count)
    {
        int position = _index.StartOf(first);
        string line = LegacyText.Decode(_index.Span(data, first, count)).Trim('\0', '\uFEFF').Trim();
        string[] cells = _fields.Cells(first, count);
        if (_layout.Header is not null && LogParser.IsFieldsLine(line))
        {
            _headers.Follow(
                [
                    .. line.Substring(8)
                        .Trim()
                        .Split([_layout.Dialect.Delimiter], StringSplitOptions.None)
                        .Select(name => name.Trim()),
                ],
                position
            );
            return;
        }

        if (
            line.Length == 0
            || _headers.TryTake(cells, position)
            || CsvRemarks.IsNoRow(line, cells, _headers.Map.Names, _layout.HasComments)
            || !AddRow(first, count)
        )
        {
            return;
        }

        TotalsRow.Check(Batch, cells, isLast: false);
        bool isComment =
            line[0] == '#' && line.Length > 1 && (_layout.HasComments || (ReportLines.IsRemark(line) && cells[0].Length > 1));
        bool isProse =
            count == 1 && _headers.Map.Names.Length > 1 && !_layout.IsRagged && line.IndexOfAny([' ', ',', ';', '\t', '|']) >= 0;
        if (isComment || isProse)
        {
            Batch.Findings.AddRowDoubt(
                nameof(CsvRemarks),
                Batch.Count - 1,
                position,
                $"{Display.Quote(line)} was read as a row, but may be a "
                    + (isComment ? "comment. " : "title or footer, or have another delimiter. ")
                    + "If it is no row, take it out of the file, or leave it out with -Where."
            );
        }
    }

    [MethodImpl(Hot.Loop)]
    private bool AddRow(int first, int count)
    {
        int position = _index.StartOf(first);
        int columns = _headers.Map.Names.Length;
        if (
            count != columns
            && (_layout.Header is not null || (count < columns && _layout.Dialect.IsBlanks))
            && !Fits(first, count)
        )
        {
            return false;
        }

        foreach ((int column, int slot) in _headers.Map.Wanted)
        {
            if (column < count)
            {
                Cell cell = _fields.Read(Batch, first + column);
                bool isDash = _layout.DashIsEmpty && Batch.TextOf(cell) is [(byte)'-'];
                Batch.Add(slot, isDash ? new Cell(CellKind.Text, 0, 0) : cell);
            }
        }

        Batch.EndRow(position);
        return true;
    }

    // A short row has empty fields at its end. Where blanks part the fields, there is no telling which are missing.
    private bool Fits(int first, int count)
    {
        int columns = _headers.Map.Names.Length;
        string[] cells = count > columns ? _fields.Cells(first, count) : [];
        if (cells.Length <= columns && (count > columns || !_layout.Dialect.IsBlanks))
        {
            return true;
        }

        int position = _index.StartOf(first);
        ReadOnlySpan<byte> row = _index.Span(Batch.Source, first, count);
        string[]? glued = LaterHeaders.GluedOn(cells, _headers.Map.Names);
        string remedy =
            glued is not null ? "It ends in a header: two files were run together with no line end between them."
            : count < columns ? "It may have been cut short."
            : row.IndexOf("\\\""u8) >= 0 && _layout.Dialect.Quote != QuoteStyle.Backslash
                ? "If a backslash escapes quotes, add -Quote Backslash."
            : count == (2 * columns) - 1 && columns > 1
                ? "Two rows were run together with no line end between them, or a field with the delimiter needs quotes."
            : "Put quotes around a field that holds the delimiter.";
        Batch.Reject(position, BadRow($"The row has {count} fields and the header {columns}: {Utf8Text.Quote(row)}. {remedy}"));
        if (glued is not null)
        {
            _headers.Follow(glued, position);
        }

        return false;
    }
}
