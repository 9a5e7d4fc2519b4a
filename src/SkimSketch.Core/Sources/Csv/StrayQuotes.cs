using SkimSketch.Keys;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Csv;

/// <summary>Finds quotes that open no field, as in <c>"15 inch</c>, and those that a backslash escapes.</summary>
internal static class StrayQuotes
{
    /// <summary>The quote that closes a field, or -1. Two in a row do not.</summary>
    public static int ClosingQuote(ReadOnlySpan<byte> text, int open)
    {
        int from = open + 1;
        while (text.Slice(from).IndexOf((byte)'"') is var found and >= 0)
        {
            int quote = from + found;
            if (quote + 1 == text.Length || text[quote + 1] != '"')
            {
                return quote;
            }

            from = quote + 2;
        }

        return -1;
    }

    /// <summary>
    /// The next quote that starts a field and does not enclose it, in a line that is a whole row without it; or -1. One that
    /// is still open at the end of its line counts only if the next line is a whole row too.
    /// </summary>
    public static int Find(ReadOnlySpan<byte> text, ref int from, byte delimiter, int columns, bool isFinal)
    {
        while (from < text.Length && text.Slice(from).IndexOf((byte)'"') is var found and >= 0)
        {
            int open = from + found;
            from = open + 1;
            if (!StartsField(text, open, delimiter))
            {
                continue;
            }

            int close = ClosingQuote(text, open);
            ReadOnlySpan<byte> inside = text.Slice(open, (close < 0 ? text.Length : close) - open);
            int stop = inside.IndexOfAny(delimiter, (byte)'\n', (byte)'\r');
            bool endsField = close >= 0 && EndsField(text, close + 1, delimiter);
            if ((stop >= 0 || !endsField) && IsInWholeRows(text, open, close, delimiter, columns, isFinal))
            {
                return open;
            }

            from = close < 0 ? text.Length : close + 1;
        }

        return -1;
    }

    /// <summary>Warns of rows in a block that were read as RFC 4180 says, and look as if their writer meant otherwise.</summary>
    public static void Audit(CsvFields fields, int length, int columns, bool rowsEndInDelimiter, RowBatch batch)
    {
        ReadOnlySpan<byte> text = fields.Mask.AsSpan(0, length);
        FieldIndex index = fields.Index;
        bool hasQuotes = WholeBlock.Has(text, (byte)'"');
        bool hasBackslashes = WholeBlock.Has(text, (byte)'\\');
        if (!hasQuotes && !hasBackslashes)
        {
            return;
        }

        // Each line break outside quotes ends a row, and the last row may have none.
        int endedRows = index.RowCount - (text[^1] is (byte)'\n' or (byte)'\r' ? 0 : 1);
        bool hasQuotedBreaks =
            hasQuotes && WholeBlock.Count(text, (byte)'\n') + WholeBlock.Count(text, (byte)'\r') > endedRows;
        ReadOnlySpan<byte> escapedDelimiter = [(byte)'\\', fields.Delimiter];
        bool hasEscapes = hasBackslashes && (text.IndexOf("\\\""u8) >= 0 || text.IndexOf(escapedDelimiter) >= 0);
        for (int row = 0; row < index.RowCount && (hasQuotedBreaks || hasEscapes); row++)
        {
            int first = index.RowEnds[row];
            int count = index.RowEnds[row + 1] - first;
            ReadOnlySpan<byte> raw = index.Span(fields.Mask, first, count);
            if (hasQuotedBreaks && SwallowedRows(raw, fields.Delimiter, columns) is var lines and > 0)
            {
                hasQuotedBreaks = false;
                batch.Findings.AddDoubt(
                    nameof(SwallowedRows),
                    index.StartOf(first),
                    $"a quoted field joins {Display.Number(lines)} lines that each look like a whole row. They were read as one "
                        + "row, as with -Quote Double. If the quote is plain text, add -Quote None."
                );
            }

            // A row with too many fields is refused, unless the extra ones are empty.
            if (
                hasEscapes
                && (
                    (raw.IndexOf("\\\""u8) >= 0 && Enumerable.Range(first, count).Any(fields.IsMisquoted))
                    || (count > columns && !rowsEndInDelimiter && raw.IndexOf(escapedDelimiter) >= 0)
                )
            )
            {
                hasEscapes = false;
                batch.Findings.AddDoubt(
                    nameof(QuoteStyle.Backslash),
                    index.StartOf(first),
                    "a backslash seems to escape a quote or delimiter. It was read as text, as with -Quote Double, which may "
                        + $"shift the columns of {Utf8Text.Quote(raw)}. If it is an escape, add -Quote Backslash."
                );
            }
        }
    }

    // The lines of a row, if it has several and nearly all could be rows themselves.
    private static int SwallowedRows(ReadOnlySpan<byte> row, byte delimiter, int columns)
    {
        int firstEnd = row.IndexOfAny((byte)'\n', (byte)'\r');
        if (firstEnd < 0 || (OpensIndentedJson(row.Slice(0, firstEnd)) && EndsJson(row)))
        {
            return 0;
        }

        int lines = 0;
        int whole = 0;
        for (int start = 0; start < row.Length; )
        {
            int end = FileHead.EndOfLine(row, start);
            lines += end > start ? 1 : 0;
            whole += end > start && IsWhole(row.Slice(start, end - start), delimiter, columns) ? 1 : 0;
            start = end + 1;
        }

        // Prose does not keep to a number of commas for long, and ragged rows still do at times.
        return (lines > 1 && whole * 5 >= lines * 4) || (whole >= 20 && whole * 2 >= lines) || whole >= 1000 ? lines : 0;
    }

    // Most lines of such a cell end in a comma, and so would pass for rows of two columns.
    private static bool OpensIndentedJson(ReadOnlySpan<byte> line) => line is [.., (byte)'"', (byte)'{' or (byte)'['];

    private static bool EndsJson(ReadOnlySpan<byte> row) => row.IndexOf("}\""u8) >= 0 || row.IndexOf("]\""u8) >= 0;

    private static bool IsWhole(ReadOnlySpan<byte> line, byte delimiter, int columns)
    {
        int fields = line.Count(delimiter) + 1;
        return fields == columns || (fields == columns + 1 && line[^1] == delimiter && columns > 1);
    }

    private static bool StartsField(ReadOnlySpan<byte> text, int quote, byte delimiter)
    {
        int at = quote - 1;
        while (at >= 0 && text[at] != delimiter && CsvField.MayPrecedeQuote(text[at]))
        {
            at--;
        }

        return at < 0 || text[at] == delimiter || text[at] is (byte)'\n' or (byte)'\r';
    }

    private static bool EndsField(ReadOnlySpan<byte> text, int at, byte delimiter)
    {
        while (at < text.Length && text[at] == ' ')
        {
            at++;
        }

        return at == text.Length || text[at] == delimiter || text[at] is (byte)'\n' or (byte)'\r';
    }

    private static bool IsInWholeRows(ReadOnlySpan<byte> text, int open, int close, byte delimiter, int columns, bool isFinal)
    {
        int start = text.Slice(0, open).LastIndexOfAny((byte)'\n', (byte)'\r') + 1;
        int end = FileHead.EndOfLine(text, open);
        if (!IsWhole(text.Slice(start, end - start), delimiter, columns) || OpensIndentedJson(text.Slice(open, end - open)))
        {
            return false;
        }

        if (close >= 0 && close < end)
        {
            return true;
        }

        while (end < text.Length && text[end] is (byte)'\n' or (byte)'\r')
        {
            end++;
        }

        // Until the next line has come, the quote stays open and its row waits for the next block.
        int nextEnd = FileHead.EndOfLine(text, end);
        return (nextEnd < text.Length || isFinal)
            && (end == nextEnd || IsWhole(text.Slice(end, nextEnd - end), delimiter, columns));
    }
}
