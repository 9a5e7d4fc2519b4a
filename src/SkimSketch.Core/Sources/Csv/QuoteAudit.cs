using SkimSketch.Keys;
using SkimSketch.Sources.Detection;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Csv;

/// <summary>Warns of rows that were read as RFC 4180 says, and look as if their writer meant otherwise.</summary>
internal sealed class QuoteAudit(CsvLayout layout, CsvFields fields, CsvHeaders headers, RowBatch batch)
{
    private int Columns => headers.Map.Names.Length;

    /// <summary>Checks the rows of the block that was indexed last, which take up this many bytes.</summary>
    public void Check(int length)
    {
        ReadOnlySpan<byte> text = fields.Mask.AsSpan(0, length);
        FieldIndex index = fields.Index;
        bool hasQuotedBreaks = WholeBlock.Has(text, (byte)'"') && HasQuotedBreaks(text);
        bool hasEscapes = WholeBlock.Has(text, (byte)'\\') && (text.IndexOf("\\\""u8) >= 0 || HasEscapedDelimiter(text));
        for (int row = 0; row < index.RowCount && (hasQuotedBreaks || hasEscapes); row++)
        {
            int first = index.RowEnds[row];
            int count = index.RowEnds[row + 1] - first;
            ReadOnlySpan<byte> raw = index.Span(fields.Mask, first, count);
            if (hasQuotedBreaks && SwallowedRows(raw) is var lines and > 0)
            {
                hasQuotedBreaks = false;
                batch.Findings.AddDoubt(
                    nameof(SwallowedRows),
                    index.StartOf(first),
                    $"a quoted field joins {Display.Number(lines)} lines that each look like a whole row. They were read as one "
                        + "row, as with -Quote Double. If the quote is plain text, add -Quote None."
                );
            }

            if (hasEscapes && SeemsEscaped(raw, first, count))
            {
                hasEscapes = false;
                batch.Findings.AddDoubt(
                    nameof(SeemsEscaped),
                    index.StartOf(first),
                    "a backslash seems to escape a quote or delimiter. It was read as text, as with -Quote Double, which may "
                        + $"shift the columns of {Utf8Text.Quote(raw)}. If it is an escape, add -Quote Backslash."
                );
            }
        }
    }

    private static bool EndsJson(ReadOnlySpan<byte> row) => row.IndexOf("}\""u8) >= 0 || row.IndexOf("]\""u8) >= 0;

    // Each line break outside quotes ends a row, and the last row may have none.
    private bool HasQuotedBreaks(ReadOnlySpan<byte> text) =>
        WholeBlock.Count(text, (byte)'\n') + WholeBlock.Count(text, (byte)'\r')
        > fields.Index.RowCount - (text[^1] is (byte)'\n' or (byte)'\r' ? 0 : 1);

    private bool HasEscapedDelimiter(ReadOnlySpan<byte> text) => text.IndexOf([(byte)'\\', fields.Delimiter]) >= 0;

    // A row with too many fields is refused, unless the extra ones are empty.
    private bool SeemsEscaped(ReadOnlySpan<byte> row, int first, int count) =>
        (row.IndexOf("\\\""u8) >= 0 && Enumerable.Range(first, count).Any(fields.IsMisquoted))
        || (count > Columns && !layout.RowsEndInDelimiter && HasEscapedDelimiter(row));

    // The lines of a row, if it has several and nearly all could be rows themselves.
    private int SwallowedRows(ReadOnlySpan<byte> row)
    {
        int firstEnd = row.IndexOfAny((byte)'\n', (byte)'\r');
        if (firstEnd < 0 || (StrayQuotes.OpensIndentedJson(row.Slice(0, firstEnd)) && EndsJson(row)))
        {
            return 0;
        }

        int lines = 0;
        int whole = 0;
        int prose = 0;
        int start = 0;
        while (start < row.Length)
        {
            ReadOnlySpan<byte> line = row.Slice(start, FileHead.EndOfLine(row, start) - start);
            bool isWhole = !line.IsEmpty && StrayQuotes.IsWhole(line, fields.Delimiter, Columns);
            lines += line.IsEmpty ? 0 : 1;
            whole += isWhole ? 1 : 0;
            prose += isWhole && start > 0 && IsProse(line) ? 1 : 0;
            start += line.Length + 1;
        }

        // Prose does not keep to a number of commas for long, and ragged rows still do at times.
        return (lines > 1 && (whole - prose) * 5 >= lines * 4) || (whole >= 20 && whole * 2 >= lines) || whole >= 1000
            ? lines
            : 0;
    }

    // A sentence has a blank after each comma, and words where the rows have numbers.
    private bool IsProse(ReadOnlySpan<byte> line)
    {
        bool isSpaced = Columns > 1 && !layout.IsSpaced;
        bool hasWords = false;
        for (int column = 0; column < Columns; column++)
        {
            int end = line.IndexOf(fields.Delimiter) is var found and >= 0 ? found : line.Length;
            ReadOnlySpan<byte> field = line.Slice(0, end);
            isSpaced &= column == 0 || field is [(byte)' ', not (byte)' ', ..];
            hasWords |=
                layout.ValueColumns.Contains(headers.Map.Names[column])
                && Utf8Text.Trim(field) is [not (>= (byte)'0' and <= (byte)'9') and not (byte)'"', ..] text
                && text.IndexOf((byte)' ') > 0
                && !ReportLines.IsValue(LegacyText.Decode(text));
            line = line.Slice(Math.Min(end + 1, line.Length));
        }

        return isSpaced || hasWords;
    }
}
