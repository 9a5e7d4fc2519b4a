using System.Globalization;

namespace SkimSketch.Sources.Detection;

/// <summary>Knows the rows in which a report adds up those above. They are read as data, with a warning.</summary>
internal static class TotalsRow
{
    /// <summary>What such a row begins with, in the languages of common spreadsheets.</summary>
    public static readonly string[] Labels =
    [
        .. (
            "Total|Totals|Grand Total|Subtotal|Sub-total|Sub Total|Sum|Summe|Gesamt|Gesamtsumme|Gesamtergebnis|Insgesamt|"
            + "Zwischensumme|Totaal|Eindtotaal|Totale|Total general|Total Geral|Total g\u00E9n\u00E9ral|Totalt|Summa|Razem|"
            + "\u0418\u0442\u043E\u0433\u043E|\u5408\u8A08|\u5408\u8BA1"
        )
            .Split('|')
            .SelectMany(word => new[] { word, $"{word}:" }),
    ];

    /// <summary>
    /// The label of a row of totals; null for any other. Among the rows, where Total may be a word or a company, the label
    /// must have a capital and stand among numbers only.
    /// </summary>
    /// <param name="cells">The row.</param>
    /// <param name="isLast">Whether it is the last of its table.</param>
    public static string? LabelOf(string[] cells, bool isLast)
    {
        string[] filled = [.. cells.Where(cell => cell.Length > 0)];
        if (filled.Length < 2 || !filled.Skip(1).Any(ReportLines.IsValue))
        {
            return null;
        }

        string label = filled[0].Trim('*', ' ');
        bool isLabel = Labels.Contains(label, StringComparer.OrdinalIgnoreCase);
        bool hasOnlyNumbers = filled.Skip(1).All(cell => !ReportLines.IsName(cell));
        bool isTotals = isLast
            ? isLabel || (hasOnlyNumbers && IsLongLabel(label))
            : isLabel && hasOnlyNumbers && !char.IsLower(label[0]);
        return isTotals ? filled[0] : null;
    }

    /// <summary>Warns of the row that was added last, unless a filter drops it.</summary>
    public static void Check(RowBatch batch, string[] cells, bool isLast)
    {
        if (LabelOf(cells, isLast) is { } label)
        {
            Warn(batch, $"the row {Display.Quote(label)}");
        }
    }

    /// <summary>Warns of a last row that has only numbers, which add up the others, and no first cell as they do.</summary>
    /// <param name="batch">The row was added to it last.</param>
    /// <param name="cells">The row.</param>
    /// <param name="firstRows">The first rows of the table; in a short one, all.</param>
    public static void CheckUnlabelled(RowBatch batch, string[] cells, IReadOnlyList<string[]> firstRows)
    {
        int[] filled = [.. Enumerable.Range(0, cells.Length).Where(column => cells[column].Length > 0)];
        if (filled is not [> 0 and var first, ..] || firstRows.Count < 4 || !filled.All(at => ReportLines.IsValue(cells[at])))
        {
            return;
        }

        // The sum of a long table is not known here, but it exceeds that of its first rows.
        bool isWhole = firstRows[^1].SequenceEqual(cells);
        string[][] above = [.. firstRows.Take(firstRows.Count - (isWhole ? 1 : 0))];
        if (above.All(row => row.Take(first).Any(cell => cell.Length > 0)) && (AddsUp('.') || AddsUp(',')))
        {
            Warn(batch, "the last row");
        }

        bool AddsUp(char point) =>
            isWhole
                ? filled.Any(at => Sum(at, point) is var sum and not 0 && Math.Abs(NumberOf(cells[at], point) - sum) < 0.005)
                : filled.All(at => Sum(at, point) is var sum and > 0 && NumberOf(cells[at], point) > sum);

        double Sum(int column, char point) => above.Sum(row => column < row.Length ? NumberOf(row[column], point) : 0);
    }

    private static void Warn(RowBatch batch, string row) =>
        batch.Findings.AddRowDoubt(
            nameof(TotalsRow),
            batch.Count - 1,
            batch.PositionOf(batch.Count - 1),
            $"{row} looks like the totals of the rows above it. It was read as data, so it counts as a row and adds to every "
                + "sum again. Take it out of the file, or leave it out with -Where."
        );

    // Whatever its currency and its separator of thousands. Zero for a cell that is no number.
    private static double NumberOf(string cell, char point)
    {
        string digits = string.Concat(cell.Where(c => c == point || char.IsDigit(c))).Replace(point, '.');
        double size = double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double parsed) ? parsed : 0;
        return cell.IndexOfAny(['-', '(']) >= 0 ? -size : size;
    }

    // Such as 'Total (4 users)' or 'Report totals'.
    private static bool IsLongLabel(string label) =>
        label.Split(' ') is { Length: > 1 } words
        && new[] { words[0], words[^1] }.Any(word => word.TrimEnd(':').ToUpperInvariant() is "TOTAL" or "TOTALS");
}
