using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Csv;

/// <summary>Finds quotes that open no field, as in <c>"15 inch</c>.</summary>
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

    /// <summary>Most lines of such a cell end in a comma, and so would pass for rows of two columns.</summary>
    public static bool OpensIndentedJson(ReadOnlySpan<byte> line) => line is [.., (byte)'"', (byte)'{' or (byte)'['];

    /// <summary>Whether a line has the fields of a row, if its quotes are text.</summary>
    public static bool IsWhole(ReadOnlySpan<byte> line, byte delimiter, int columns)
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
