using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Detection;

/// <summary>One of the first rows of a table that have anything in them.</summary>
/// <param name="Cells">Its cells, trimmed, without the empty ones at its end.</param>
/// <param name="IsAfterGap">Whether an empty row is above it.</param>
internal sealed record SampleRow(string[] Cells, bool IsAfterGap);

/// <summary>The header of a table.</summary>
/// <param name="Row">The sample's rows above it.</param>
/// <param name="FirstData">The sample's rows above the data.</param>
/// <param name="Names">The columns. Those without a name are empty, and left out at the end.</param>
internal sealed record TableHeader(int Row, int FirstData, string[] Names);

/// <summary>Finds the header among the first rows of a table, in a text or a worksheet.</summary>
internal static class HeaderFinder
{
    /// <summary>The rows to go by.</summary>
    public const int SampledRows = 100;

    private const int MostTitleRows = 30;

    /// <param name="rows">At least one row.</param>
    /// <param name="wanted">The columns that were asked for.</param>
    public static TableHeader Find(IReadOnlyList<SampleRow> rows, IReadOnlyList<string> wanted)
    {
        int row = FindRow(rows, wanted);
        return new TableHeader(row, row + 1, rows[row].Cells);
    }

    // Titles are much narrower than the table. The wanted names overrule that, but only in a row that is set off from those
    // above it: otherwise a value that happens to spell a name would pass for the header.
    private static int FindRow(IReadOnlyList<SampleRow> rows, IReadOnlyList<string> wanted)
    {
        int[] widths = [.. rows.Select(row => row.Cells.Length).OrderBy(width => width)];
        int usual = Math.Max(
            widths[widths.Length / 2],
            rows.Count is > 1 and <= 2 * MostTitleRows ? Math.Min(rows[^2].Cells.Length, rows[^1].Cells.Length) : 0
        );
        int byShape = Enumerable.Range(0, Math.Min(rows.Count, MostTitleRows + 1)).FirstOrDefault(i => !IsTitle(i));

        // With no gap below them, narrow rows are a title only if names follow. Else they are the header of wider values.
        if (byShape > 0 && !rows[byShape].IsAfterGap && !IsComment(rows[0]) && LooksLikeData(rows, byShape))
        {
            byShape = 0;
        }

        if (wanted.Count == 0 || Has(rows[byShape].Cells, wanted))
        {
            return byShape;
        }

        for (int i = 0; i < Math.Min(rows.Count, MostTitleRows + 1); i++)
        {
            if (
                Has(rows[i].Cells, wanted)
                && (
                    i < byShape
                    || rows[i].IsAfterGap
                    || rows.Take(i).All(above => above.Cells.Length < rows[i].Cells.Length || IsComment(above))
                )
            )
            {
                return i;
            }
        }

        return byShape;

        bool IsTitle(int i) =>
            2 * rows[i].Cells.Length <= usual
            || IsComment(rows[i])
            || (rows[i].Cells.Length < usual && i + 1 < rows.Count && rows[i + 1].IsAfterGap && !LooksLikeData(rows, i + 1));

        bool IsComment(SampleRow row) => row.Cells[0].StartsWith("#", StringComparison.Ordinal) && row.Cells.Length < usual;
    }

    private static bool LooksLikeData(IReadOnlyList<SampleRow> rows, int row) =>
        RepeatsBelow(rows, row)
        || rows[row].Cells.Any(cell => cell.Contains('@'))
        || rows[row].Cells[0] is [>= '0' and <= '9', ..];

    // A row that repeats all names is the header again.
    public static bool RepeatsBelow(IReadOnlyList<SampleRow> rows, int row) =>
        rows.Skip(row + 1)
            .Any(below =>
                !below.Cells.SequenceEqual(rows[row].Cells)
                && below.Cells.Zip(rows[row].Cells, (a, b) => a.Length > 0 && a == b).Contains(true)
            );

    public static bool Has(string[] names, IReadOnlyList<string> wanted) =>
        wanted.Count > 0
        && ColumnMap.Usable(names) is var columns
        && wanted.All(path => columns.Any(column => DottedPath.Reaches(path, column)));
}
