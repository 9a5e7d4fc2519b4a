using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Detection;

/// <summary>One of the first rows of a table that have anything in them.</summary>
/// <param name="Cells">Its cells, trimmed, without the empty ones at its end.</param>
/// <param name="IsAfterGap">Whether an empty row is above it.</param>
internal sealed record SampleRow(string[] Cells, bool IsAfterGap);

/// <summary>The header of a table.</summary>
/// <param name="Row">The sample's rows above it.</param>
/// <param name="End">The sample's rows above the header of the next table; all of them if there is none.</param>
/// <param name="Names">The columns. Those without a name are empty, and left out at the end.</param>
/// <param name="Second">What the row under it is.</param>
internal sealed record TableHeader(int Row, int End, string[] Names, SecondRow Second)
{
    /// <summary>The sample's rows above the data.</summary>
    public int FirstData => Row + (Second >= SecondRow.LikelyHeader ? 2 : 1);
}

/// <summary>Finds the header among the first rows of a table.</summary>
internal static class HeaderFinder
{
    /// <summary>The rows to go by.</summary>
    public const int SampledRows = 100;

    private const int MostTitleRows = 30;

    // The audit log of a Windows DHCP server begins with a legend of over 30 rows.
    private const int MostRowsAboveNames = 50;

    /// <param name="rows">At least one row.</param>
    /// <param name="wanted">The columns that were asked for.</param>
    public static TableHeader Find(IReadOnlyList<SampleRow> rows, IReadOnlyList<string> wanted)
    {
        rows = [.. rows.Take(EndOfFirstTable(rows))];
        int byShape = FindByShape(rows);
        TableHeader header = HeaderAt(rows, byShape, wanted);
        return wanted.Count == 0 || Has(header.Names, wanted)
            ? header
            : HeaderAt(rows, FindByNames(rows, wanted, byShape), wanted);
    }

    /// <summary>Whether at least a share of a column's cells are numbers or dates. Empty ones are left aside.</summary>
    public static bool HoldsValues(IEnumerable<string[]> rows, int column, double share)
    {
        int values = 0;
        int names = 0;
        foreach (string[] row in rows.Where(row => column < row.Length))
        {
            bool isValue = ReportLines.IsValue(row[column]);
            values += isValue ? 1 : 0;
            names += !isValue && ReportLines.IsName(row[column]) ? 1 : 0;
        }

        return values > 0 && values >= share * (values + names);
    }

    /// <summary>Whether a row has only names, and one of them is over numbers or dates.</summary>
    public static bool StandsOverValues(IReadOnlyList<SampleRow> rows, int row) =>
        HasOnlyNames(rows[row])
        && Enumerable
            .Range(0, rows[row].Cells.Length)
            .Any(column => HoldsValues(rows.Skip(row + 1).Take(10).Select(below => below.Cells), column, share: 0.9));

    private static bool HasOnlyNames(SampleRow row) => row.Cells.All(cell => cell.Length == 0 || ReportLines.IsName(cell));

    private static TableHeader HeaderAt(IReadOnlyList<SampleRow> rows, int row, IReadOnlyList<string> wanted)
    {
        string[] upper = rows[row].Cells;
        SecondRow second =
            row + 2 < rows.Count && !rows[row + 1].IsAfterGap && upper.Length > 1 && HasOnlyNames(rows[row + 1])
                ? LowerHeader.Judge(upper, rows[row + 1].Cells, [.. rows.Skip(row + 2).Select(below => below.Cells)])
                : SecondRow.Data;
        bool isAskedForUnderGroups =
            row + 2 < rows.Count
            && upper.Contains("")
            && HasOnlyNames(rows[row + 1])
            && !Has(upper, wanted)
            && Has(rows[row + 1].Cells, wanted)
            && !RepeatsBelow(rows, row + 1);
        if (second == SecondRow.Data && !isAskedForUnderGroups)
        {
            return new TableHeader(row, rows.Count, upper, second);
        }

        // Asking for a name in the lower row settles it.
        string[] names = LowerHeader.Names(upper, rows[row + 1].Cells, wanted);
        second = !Has(upper, wanted) && Has(names, wanted) ? SecondRow.Header : second;
        return new TableHeader(row, rows.Count, second == SecondRow.LikelyData ? upper : names, second);
    }

    // Where exports are stacked, a wider one must not make the rows of the first look like its title.
    private static int EndOfFirstTable(IReadOnlyList<SampleRow> rows)
    {
        int first = Enumerable.Range(0, rows.Count).FirstOrDefault(i => rows[i].Cells.Length > 1);
        string[] names = rows[first].Cells;
        if (first + 2 >= rows.Count || names.Length < 2 || !HasOnlyNames(rows[first]))
        {
            return rows.Count;
        }

        // A name that was a value further up is no sign of a header.
        HashSet<string> signs = [.. names.Where(name => name.Length > 0)];
        for (int i = first + 2; i < rows.Count; i++)
        {
            signs.ExceptWith(rows[i - 1].Cells);
            int shared = signs.Overlaps(rows[i].Cells) ? rows[i].Cells.Distinct().Count(signs.Contains) : 0;
            if (
                shared > 0
                && HasOnlyNames(rows[i])
                && (shared > 1 || (!rows[i].IsAfterGap && StandsOverValues([.. rows.Take(i)], first)))
            )
            {
                return i;
            }
        }

        return rows.Count;
    }

    // Titles are much narrower than the table.
    private static int FindByShape(IReadOnlyList<SampleRow> rows)
    {
        int[] widths = [.. rows.Select(row => row.Cells.Length).OrderBy(width => width)];
        int usual = Math.Max(
            widths[widths.Length / 2],
            rows.Count is > 1 and <= 2 * MostTitleRows + 1 ? Math.Min(rows[^2].Cells.Length, rows[^1].Cells.Length) : 0
        );
        int row = Enumerable.Range(0, Math.Min(rows.Count, MostTitleRows + 1)).FirstOrDefault(i => !IsTitle(i));
        row = AfterSummary(rows, row);

        // With no gap below them, narrow rows are a title only if names follow. Else they are the header of wider values.
        return row > 0 && !rows[row].IsAfterGap && !IsComment(0) && LooksLikeData(rows, row) ? 0 : row;

        bool IsTitle(int i) =>
            2 * rows[i].Cells.Length <= usual
            || IsComment(i)
            || (
                i + 1 < rows.Count
                && rows[i + 1].IsAfterGap
                && (
                    rows[i].Cells.Length < usual
                        ? !LooksLikeData(rows, i + 1)
                        : rows[i].Cells[0].EndsWith(":", StringComparison.Ordinal)
                )
            );

        // A header may begin with # too. It is as wide as the table, and no other names follow.
        bool IsComment(int i) =>
            rows[i].Cells[0].StartsWith("#", StringComparison.Ordinal)
            && i + 1 < rows.Count
            && (
                rows[i].Cells.Length < usual
                || (
                    ReportLines.IsRemark(rows[i].Cells[0])
                    && rows[i].Cells[0].Length > 1
                    && (
                        usual == 1
                        || (rows[i].Cells.Length > usual && !LooksLikeData(rows, i + 1))
                        || IsComment(i + 1)
                        || StandsOverValues(rows, i + 1)
                    )
                )
            );
    }

    // A statement may begin with a small table of balances. Unlike an export, that has no name for each of its columns.
    private static int AfterSummary(IReadOnlyList<SampleRow> rows, int top)
    {
        int next = Enumerable.Range(0, rows.Count).Take(MostTitleRows + 1).FirstOrDefault(i => i > top && rows[i].IsAfterGap);
        bool isSummary =
            next > 0
            && rows[top].Cells.Skip(1).Contains("")
            && rows.Take(next).All(above => above.Cells.Length < rows[next].Cells.Length)
            && StandsOverValues(rows, next)
            && !RepeatsBelow(rows, next);
        return isSummary ? next : top;
    }

    // The wanted names overrule the shape, but only in a row that is set off from those above it: otherwise a value that
    // happens to spell a name would pass for the header.
    private static int FindByNames(IReadOnlyList<SampleRow> rows, IReadOnlyList<string> wanted, int byShape)
    {
        for (int i = 0; i < Math.Min(rows.Count, MostRowsAboveNames + 1); i++)
        {
            if (Has(rows[i].Cells, wanted) && (i < byShape || rows[i].IsAfterGap || IsUnderTitles(i)))
            {
                return i;
            }
        }

        return byShape;

        bool IsUnderTitles(int row) =>
            rows.Take(row).All(above => above.Cells.Length < rows[row].Cells.Length || above.Cells[0] is ['#', ..])
            || (StandsOverValues(rows, row) && !RepeatsBelow(rows, row));
    }

    private static bool LooksLikeData(IReadOnlyList<SampleRow> rows, int row) =>
        RepeatsBelow(rows, row)
        || rows[row].Cells.Any(cell => cell.Contains('@'))
        || rows[row].Cells[0] is [>= '0' and <= '9', ..];

    // A row that repeats all names is the header again.
    public static bool RepeatsBelow(IReadOnlyList<SampleRow> rows, int row)
    {
        string[] names = rows[row].Cells;
        for (int below = row + 1; below < rows.Count; below++)
        {
            string[] cells = rows[below].Cells;
            for (int i = 0; i < Math.Min(cells.Length, names.Length); i++)
            {
                if (cells[i].Length > 0 && cells[i] == names[i])
                {
                    if (!cells.SequenceEqual(names))
                    {
                        return true;
                    }

                    break;
                }
            }
        }

        return false;
    }

    public static bool Has(string[] names, IReadOnlyList<string> wanted) =>
        wanted.Count > 0
        && ColumnMap.Usable(names) is var columns
        && wanted.All(path => columns.Any(column => DottedPath.Reaches(path, column)));
}
