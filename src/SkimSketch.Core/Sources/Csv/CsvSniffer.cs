using SkimSketch.Sources.Detection;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Csv;

/// <summary>One way to read the start of a file as delimited text.</summary>
/// <param name="Layout">The delimiter and the columns.</param>
/// <param name="DataStart">Where the rows begin.</param>
/// <param name="HeaderRow">The rows above the header.</param>
/// <param name="HasWanted">Whether the header has the columns that were asked for.</param>
/// <param name="Regularity">The part of the rows that have as many fields as the header. Short ones count half.</param>
internal sealed record CsvGuess(CsvLayout Layout, int DataStart, int HeaderRow, bool HasWanted, double Regularity)
{
    /// <summary>Whether a name in the header comes again below it, as in a list of distinguished names.</summary>
    public bool HeaderRepeats { get; init; }

    public bool IsTable => Layout.Names.Length > 1 && Regularity >= 0.5;
}

/// <summary>Finds the delimiter and the header of delimited text.</summary>
internal static class CsvSniffer
{
    /// <summary>The likeliest reading, or null for a file without rows.</summary>
    public static CsvGuess? Sniff(FileHead head, ReadOptions options, IReadOnlyList<string> wanted)
    {
        int start = 0;
        char? hinted = null;
        foreach ((string line, int next) in head.Lines.TakeWhile(line => CsvParser.IsPreamble(line.Text)))
        {
            (start, hinted) = (next, line[0] == '#' ? hinted : line.Trim('"')[4]);
        }

        byte[] data = head.Padded(start);
        char[] candidates = (options.Delimiter ?? hinted) is { } given ? [given] : [',', ';', '\t', '|'];
        CsvGuess[] guesses =
        [
            .. candidates
                .Select(delimiter =>
                    Guess(data, head.Length - start, head.IsWhole, ReadOptions.AsByte(delimiter), options, wanted)
                )
                .OfType<CsvGuess>()
                .OrderByDescending(guess => guess.HasWanted)
                .ThenByDescending(guess => guess.IsTable)
                .ThenBy(guess => guess.IsTable ? guess.HeaderRow : 0)
                .ThenByDescending(guess => guess.Regularity)
                .ThenByDescending(guess => guess.Layout.Names.Length),
        ];
        if (
            guesses is [{ IsTable: true } best, var second, ..]
            && (best.HasWanted, best.HeaderRow, best.Regularity, best.Layout.Names.Length)
                == (second.HasWanted, second.HeaderRow, second.Regularity, second.Layout.Names.Length)
        )
        {
            throw new SketchException(
                SketchError.AmbiguousFile,
                $"The delimiter could be {Display.Quote($"{(char)best.Layout.Delimiter}")} or "
                    + $"{Display.Quote($"{(char)second.Layout.Delimiter}")}. Say which with -Delimiter."
            );
        }

        return guesses.Length == 0 ? null : guesses[0] with { DataStart = start + guesses[0].DataStart };
    }

    /// <summary>A row's fields as names, without the empty ones at its end.</summary>
    public static string[] Cells(FieldIndex index, byte[] data, int first, int count)
    {
        string[] cells = [.. Enumerable.Range(first, count).Select(field => CsvField.Name(index.Span(data, field)))];
        Array.Resize(ref cells, Array.FindLastIndex(cells, cell => cell.Length > 0) + 1);
        return cells;
    }

    /// <summary>The names, with empty ones after them if there are more columns.</summary>
    public static string[] Padded(string[] names, int columns) =>
        [.. names, .. Enumerable.Repeat("", Math.Max(0, columns - names.Length))];

    private static CsvGuess? Guess(
        byte[] data,
        int length,
        bool isWhole,
        byte delimiter,
        ReadOptions options,
        IReadOnlyList<string> wanted
    )
    {
        List<Row> rows = Sample(data, length, isWhole, delimiter);
        if (rows.Count == 0)
        {
            return null;
        }

        bool hasHeader = options.Header is null && !options.NoHeader;
        SampleRow[] sample = [.. rows.Select(row => new SampleRow(row.Cells, row.IsAfterGap))];
        int header = hasHeader ? HeaderFinder.Find(sample, wanted).Row : 0;

        // Empty names at the end of the header are columns too, if they have values.
        int columns = hasHeader
            ? Math.Min(rows[header].Fields, rows.Skip(header).Max(row => row.Cells.Length))
            : rows.Max(row => row.Fields);
        string[] names = Padded(hasHeader ? rows[header].Cells : [], columns);
        if (names.Length > FieldSlots.MostColumns)
        {
            throw FieldSlots.TooManyColumns();
        }

        double regularity = rows.Skip(header)
            .Average(row =>
                row.Cells.Length > names.Length ? 0
                : row.Fields >= names.Length ? 1
                : row.Fields > 1 ? 0.5
                : 0
            );
        if (options.Header is { } given)
        {
            // The given names are no evidence for a delimiter, but their number is.
            return new CsvGuess(
                new CsvLayout(delimiter, [.. given], HasHeader: false),
                0,
                0,
                names.Length == given.Count,
                names.Length > 1 || given.Count == 1 ? regularity : 0
            );
        }

        return new CsvGuess(
            new CsvLayout(delimiter, names, hasHeader),
            hasHeader ? rows[header].Next : 0,
            header,
            hasHeader && HeaderFinder.Has(names, wanted),
            regularity
        )
        {
            HeaderRepeats = hasHeader && HeaderFinder.RepeatsBelow(sample, header),
        };
    }

    private static List<Row> Sample(byte[] data, int length, bool isWhole, byte delimiter)
    {
        var index = new FieldIndex(delimiter, hasQuotes: true);
        try
        {
            index.Build(data, length, isWhole);
        }
        catch (BlockException) when (index.RowCount > 0)
        {
            // The rows before the fault are enough to go by. If this is the delimiter, parsing reports it.
        }
        catch (BlockException fault) when (fault.Reason.Error == SketchError.LimitExceeded)
        {
            throw fault.Reason;
        }
        catch (BlockException)
        {
            return [];
        }

        List<Row> rows = [];
        bool afterGap = false;
        for (int row = 0; row < index.RowCount && rows.Count < HeaderFinder.SampledRows; row++)
        {
            int first = index.RowEnds[row],
                count = index.RowEnds[row + 1] - first,
                start = index.StartOf(first),
                end = index.Ends[first + count];
            string[] cells = Cells(index, data, first, count);
            if (cells.Length > 0)
            {
                rows.Add(new Row(cells, count, Math.Min(end + 1, length), afterGap));
            }

            bool isHalfOfCrLf = start == end && start > 0 && data[start - 1] == '\r' && data[end] == '\n';
            afterGap = cells.Length == 0 && (afterGap || !isHalfOfCrLf);
        }

        return rows;
    }

    private sealed record Row(string[] Cells, int Fields, int Next, bool IsAfterGap);
}
