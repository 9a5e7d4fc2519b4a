using SkimSketch.Sources.Detection;
using SkimSketch.Sources.Logs;

namespace SkimSketch.Sources.Csv;

/// <summary>One way to read the start of a file as delimited text.</summary>
/// <param name="Layout">The dialect and the columns.</param>
/// <param name="DataStart">Where the rows begin.</param>
/// <param name="HeaderRow">The rows above the header.</param>
/// <param name="HasWanted">Whether the header has the columns that were asked for.</param>
/// <param name="Regularity">The part of the rows that have as many fields as the header. Short ones count half.</param>
internal sealed record CsvGuess(CsvLayout Layout, int DataStart, int HeaderRow, bool HasWanted, double Regularity)
{
    /// <summary>Whether a name in the header comes again below it, as in a list of distinguished names.</summary>
    public bool HeaderRepeats { get; init; }

    /// <summary>The part of the rows with quotes that the dialect would not write; one if a quote is never closed.</summary>
    public double Misquoted { get; init; }

    public bool IsTable => Layout.Names.Length > 1 && Regularity >= 0.5;

    /// <summary>Reads a sample in a dialect. Null if it has no rows.</summary>
    public static CsvGuess? Of(CsvSample sample, CsvDialect dialect, ReadOptions options, IReadOnlyList<string> wanted)
    {
        if (sample.Lines.Count == 0)
        {
            return null;
        }

        CsvGuess guess =
            options.Header is null && !options.NoHeader
                ? WithHeader(sample.Lines, dialect, wanted)
                : WithoutHeader(sample.Lines, dialect, options.Header);
        return guess with
        {
            Layout = guess.Layout with
            {
                HasComments = sample.Lines.Take(guess.HeaderRow).Any(line => line.Line is ['#', ..]) || guess.Layout.HasComments,
                IsSpaced = sample
                    .Lines.Skip(guess.HeaderRow)
                    .Take(2)
                    .Any(line => line.Line.Split('"')[0].Contains($"{dialect.Delimiter} ")),
                DashIsEmpty = dialect.Delimiter == " " || sample.Lines.Any(line => LogParser.IsFieldsLine(line.Line)),
            },
            Misquoted = sample.HasFault ? 1 : sample.Lines.Average(line => line.IsMisquoted ? 1.0 : 0),
        };
    }

    private static CsvGuess WithoutHeader(List<SampledLine> lines, CsvDialect dialect, IReadOnlyList<string>? given)
    {
        SampledLine[] rows = [.. lines.Where(line => !ReportLines.IsRemark(line.Line))];
        rows = rows.Length > 0 ? rows : [.. lines];
        int columns = rows.Max(row => row.Fields);
        double regularity = RegularityOf(rows, columns);
        var layout = new CsvLayout(dialect, given is null ? Padded([], columns) : [.. given])
        {
            HasComments = ReportLines.IsRemark(lines[0].Line),
            IsRagged = IsRagged(rows, columns),
            RowsEndInDelimiter = columns > given?.Count,
        };

        // The given names are no evidence for a delimiter, but their number is.
        return new CsvGuess(
            layout,
            0,
            0,
            columns == given?.Count,
            given is null || columns > 1 || given.Count == 1 ? regularity : 0
        );
    }

    private static CsvGuess WithHeader(List<SampledLine> lines, CsvDialect dialect, IReadOnlyList<string> wanted)
    {
        // Comments among the rows say nothing of the table's shape.
        int top = lines.FindIndex(line => line.Line is not ['#', ..]);
        bool hasComments = lines.Any(line => LogParser.IsFieldsLine(line.Line));
        lines = [.. lines.Where((line, i) => i < top || top < 0 || !ReportLines.IsRemark(line.Line))];

        SampleRow[] sample = [.. lines.Select(line => line.Row)];
        TableHeader header = HeaderFinder.Find(sample, wanted);
        SampledLine head = lines[header.Row];
        SampledLine[] rows = [.. lines.Take(header.End).Skip(header.FirstData)];

        // Empty names at the end of the header are columns too, if they have values.
        string[] names = Padded(header.Names, Math.Min(head.Fields, rows.Append(head).Max(row => row.Cells.Length)));
        bool isEventList = IsEventList(rows, names.Length);
        bool hasMessage = isEventList || HasUnnamedMessage(rows, names.Length, dialect);
        names = Padded(names, names.Length + (hasMessage ? 1 : 0));
        bool isSure = !hasMessage || isEventList || names.Contains("Event ID") || rows.Any(row => row.Cells[^1].Contains('\n'));
        HashSet<string> known = [.. names];
        string[][] cells = [.. rows.Select(row => row.Cells)];
        string[] valueColumns = ValueColumnsOf(names, [.. cells.Take(20)]);
        var layout = new CsvLayout(dialect, names)
        {
            Header = head.Cells,
            Second = header.Second,
            SecondCells = header.Second == SecondRow.Data ? null : lines[header.Row + 1].Cells,
            ValueColumns = valueColumns,
            FirstRows = cells,
            NamesInRows =
            [
                .. rows.Where(row => known.Overlaps(row.Cells) && row.Cells.Any(ReportLines.IsValue))
                    .SelectMany(row => row.Cells)
                    .Intersect(names),
            ],
            HasComments = hasComments,
            IsRagged = IsRagged(rows, names.Length),
            RowsEndInDelimiter = 2 * rows.Count(row => row.Fields > names.Length) > rows.Length,
            Doubt =
                !isSure
                    ? "the rows have one field more than the header, and the last was taken for a column without a name, "
                        + $"H{names.Length}. If another column's name is missing, the columns are shifted: add it to the header."
                : wanted.Count == 0 && LooksLikeRow(names, valueColumns)
                    ? $"the row {Display.List(head.Cells, 5)} was taken for the header, but looks like data. "
                        + "If it is, add -NoHeader."
                : null,
        };
        double regularity = (1 + (rows.Length * RegularityOf(rows, names.Length))) / (1 + rows.Length);
        return new CsvGuess(layout, head.Next, header.Row, HeaderFinder.Has(names, wanted), regularity)
        {
            HeaderRepeats = HeaderFinder.RepeatsBelow([.. sample.Take(header.End)], header.Row),
        };
    }

    // A header has no numbers over numbers, except where it names a series of years or days beside a column of labels.
    private static bool LooksLikeRow(string[] names, string[] valueColumns) =>
        valueColumns.Where(name => name.Length > 0).ToArray() is [var first, ..] named
        && named.All(ReportLines.IsValue)
        && (named.Length == 1 || first == names[0]);

    // One row without any value may be another header, and then says nothing against a column.
    private static string[] ValueColumnsOf(string[] names, string[][] rows)
    {
        string[][] withValues = [.. rows.Where(row => row.Any(ReportLines.IsValue))];
        rows = withValues.Length > 2 && withValues.Length == rows.Length - 1 ? withValues : rows;
        return [.. names.Where((_, column) => HeaderFinder.HoldsValues(rows, column, share: 0.9))];
    }

    // In any language, Event Viewer names the level, time, source, number and category, and not the message.
    private static bool IsEventList(SampledLine[] rows, int columns) =>
        columns == 5
        && rows.Length > 0
        && rows.All(row =>
            row is { Fields: 6, Cells: [[> '9', ..], var time, _, [_, ..] id, ..] } && time.Contains(':') && id.All(char.IsDigit)
        )
        && rows.Any(row => row.Cells.Length == 6);

    // Other rows that are one field too long have a name for each row in front, as R writes them in quotes, or a comma in a
    // value, which a blank follows.
    private static bool HasUnnamedMessage(SampledLine[] rows, int columns, CsvDialect dialect) =>
        columns > 1
        && dialect.Delimiter != " "
        && rows.All(row => row.Cells.Length <= columns + 1)
        && 2 * rows.Count(row => row.Fields > columns) > rows.Length
        && rows.Any(row => row.Cells.Length > columns && row.Line[^1] == '"' && row.Cells[^1].Contains(' '))
        && rows.All(row => !row.Line.Split('"')[0].Contains($"{dialect.Delimiter} "));

    private static double RegularityOf(SampledLine[] rows, int columns) =>
        rows.Select(row =>
                row.Cells.Length > columns ? 0
                : row.Fields >= columns ? 1
                : row.Fields > 1 ? 0.5
                : 0
            )
            .DefaultIfEmpty(1)
            .Average();

    private static bool IsRagged(SampledLine[] rows, int columns) =>
        rows.Count(row => row.Fields < columns) is var few && few > 1 && 4 * few > rows.Length;

    private static string[] Padded(string[] names, int columns) =>
        Math.Max(names.Length, columns) <= FieldSlots.MostColumns
            ? [.. names, .. Enumerable.Repeat("", Math.Max(0, columns - names.Length))]
            : throw FieldSlots.TooManyColumns();
}
