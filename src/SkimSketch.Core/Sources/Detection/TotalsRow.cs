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
            batch.Findings.AddRowDoubt(
                nameof(TotalsRow),
                batch.Count - 1,
                batch.PositionOf(batch.Count - 1),
                $"the row {Display.Quote(label)} looks like the totals of the rows above it. It was read as data, so it counts "
                    + "as a row and adds to every sum again. Take it out of the file, or leave it out with -Where."
            );
        }
    }

    // Such as 'Total (4 users)' or 'Report totals'.
    private static bool IsLongLabel(string label) =>
        label.Split(' ') is { Length: > 1 } words
        && new[] { words[0], words[^1] }.Any(word => word.TrimEnd(':').ToUpperInvariant() is "TOTAL" or "TOTALS");
}
