namespace SkimSketch.Sources.Detection;

/// <summary>Knows the rows in which a report adds up those above. They are read as data, with a warning.</summary>
internal static class TotalsRow
{
    private static readonly string[] Words =
    [
        "Total", "Totals", "Grand Total", "Subtotal", "Sub-total", "Sub Total", "Sum", "Summe", "Gesamt", "Gesamtsumme",
        "Gesamtergebnis", "Insgesamt", "Zwischensumme", "Totaal", "Eindtotaal", "Totale", "Total general", "Total Geral",
        "Total g\u00E9n\u00E9ral", "Totalt", "Summa", "Suma", "Razem", "\u0418\u0442\u043E\u0433\u043E", "\u5408\u8A08", "\u5408\u8BA1",
    ];

    private static readonly HashSet<string> Known = new(Words.SelectMany(word => new[] { word, $"{word}:" }), StringComparer.OrdinalIgnoreCase);

    public static IEnumerable<string> Labels => Known;

    /// <summary>Whether a row's first cell that is not empty marks it as totals.</summary>
    public static bool IsLabel(string cell) => Known.Contains(cell.Trim());

    public static void Warn(RowBatch batch, int position, string label) =>
        batch.Findings.AddDoubt(
            nameof(TotalsRow),
            position,
            $"the row {Display.Quote(label)} looks like the totals of the rows above it. It was read as data, so it counts "
                + "as a key and adds to every sum again. Take it out of the file, or leave it out with -Where."
        );
}
