using SkimSketch.Sources.Detection;

namespace SkimSketch.Sources.Csv;

/// <summary>Knows the lines of delimited text that are no rows: preambles, comments, rules and footers.</summary>
internal static class CsvRemarks
{
    public static bool IsPreamble(string line) =>
        line.StartsWith("#TYPE ", StringComparison.Ordinal)
        || (line.Trim('"') is { Length: 5 } hint && hint.StartsWith("sep=", StringComparison.OrdinalIgnoreCase));

    /// <param name="line">The line, trimmed.</param>
    /// <param name="cells">Its cells.</param>
    /// <param name="names">The columns.</param>
    /// <param name="hasComments">Whether the file is known to have comments.</param>
    public static bool IsNoRow(string line, string[] cells, string[] names, bool hasComments)
    {
        if (line is ['#', ..])
        {
            // With as many fields as a row, it may be one whose first value starts with #.
            return IsPreamble(line)
                || (cells.Length == 1 && names.Length > 1)
                || (
                    ReportLines.IsRemark(line)
                    && (hasComments || cells.Length != names.Length || names.Length == 1)
                    && (line.Length > 1)
                )
                || (line.StartsWith("##", StringComparison.Ordinal) && cells.Length > names.Length);
        }

        return IsPreamble(line)
            || ReportLines.IsRule(cells, names)
            || (cells.Length > 0 && ReportLines.IsFooter(cells.Length == 1 ? cells[0] : line, mayBeValue: names.Length == 1));
    }
}
