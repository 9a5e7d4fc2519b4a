using SkimSketch.Sources.Detection;

namespace SkimSketch.Sources.Csv;

/// <summary>What a row in mid-file is, that has a column's name in it.</summary>
internal enum LaterRow
{
    Data,

    /// <summary>Read as data, with a warning.</summary>
    LikelyData,

    /// <summary>The same names in another order, which a row of data could be too.</summary>
    Reordered,

    Header,
}

/// <summary>Knows the headers of exports that were stacked in one file, though they add, drop or rename columns.</summary>
internal static class LaterHeaders
{
    /// <param name="cells">The row.</param>
    /// <param name="current">The columns in force.</param>
    /// <param name="layout">The layout of the first export.</param>
    public static LaterRow Judge(string[] cells, string[] current, CsvLayout layout)
    {
        string[] filled = [.. cells.Where(cell => cell.Length > 0)];
        string[] named = [.. current.Where(name => name.Length > 0)];
        if (Sorted(filled).SequenceEqual(Sorted(named), StringComparer.OrdinalIgnoreCase))
        {
            return filled.SequenceEqual(named, StringComparer.OrdinalIgnoreCase) ? LaterRow.Header : LaterRow.Reordered;
        }

        // An export spells its names the same each time, so case tells a value such as 'user' from the name.
        int known = filled.Count(IsKnown);
        if (
            GluedOn(cells, current) is not null
            || filled.Distinct().Count() < filled.Length
            || !filled.All(cell => IsKnown(cell) || ReportLines.IsName(cell))
        )
        {
            return LaterRow.Data;
        }

        // One name may be a value, unless it stands in its own column or the row is too wide for data.
        bool isInPlace = cells.Length > current.Length || cells.Zip(current, (cell, name) => cell == name).Contains(true);
        int overValues = cells
            .Zip(current, (cell, name) => cell.Length > 0 && layout.ValueColumns.Contains(name))
            .Count(one => one);
        if (known == 0)
        {
            return overValues > 1 ? LaterRow.LikelyData : LaterRow.Data;
        }

        bool standsOut = overValues > 0;
        bool isMostlyKnown = 2 * known >= Math.Min(filled.Length, named.Length);
        if ((standsOut && (known > 1 || isInPlace)) || (isMostlyKnown && (known > 1 || cells.Length > current.Length)))
        {
            return LaterRow.Header;
        }

        return (isMostlyKnown && (isInPlace || cells.Length < current.Length)) || standsOut || known > 2
            ? LaterRow.LikelyData
            : LaterRow.Data;

        bool IsKnown(string cell) =>
            (current.Contains(cell) || layout.Names.Contains(cell)) && !layout.NamesInRows.Contains(cell);
    }

    /// <summary>
    /// The header at the end of a row that has too many fields, if the file before it had no line end; else null.
    /// </summary>
    public static string[]? GluedOn(string[] cells, string[] current)
    {
        if (cells.Length <= current.Length || current.Length < 2)
        {
            return null;
        }

        string joint = cells[current.Length - 1];
        string? first = current
            .Where(name =>
                name.Length > 0 && !current.Contains(joint) && joint.TrimEnd('"').EndsWith(name, StringComparison.Ordinal)
            )
            .OrderByDescending(name => name.Length)
            .FirstOrDefault();
        string[] rest = [.. cells.Skip(current.Length)];
        return first is not null && first == current[0] && rest.Any(current.Contains) ? [first, .. rest] : null;
    }

    private static IEnumerable<string> Sorted(string[] names) => names.OrderBy(name => name, StringComparer.OrdinalIgnoreCase);
}
