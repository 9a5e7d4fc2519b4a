namespace SkimSketch.Sources.Detection;

/// <summary>What the row under a header is.</summary>
internal enum SecondRow
{
    Data,

    /// <summary>Read as data, with a warning.</summary>
    LikelyData,

    /// <summary>Skipped, with a warning.</summary>
    LikelyHeader,

    Header,
}

/// <summary>Knows the lower line of a two-row header: names under the names of their groups, or units under names.</summary>
internal static class LowerHeader
{
    private static readonly HashSet<string> Units = new(
        (
            "EUR USD GBP CHF JPY CAD AUD % $ \u20AC \u00A3 kg g t m km cm mm ms s sec seconds min minutes h hours days "
            + "B KB MB GB TB bytes count pcs units "
            + "int integer bigint long float double decimal number numeric date datetime timestamp"
        ).Split(' '),
        StringComparer.OrdinalIgnoreCase
    );

    /// <param name="upper">The header.</param>
    /// <param name="lower">The row under it.</param>
    /// <param name="below">The rows under that.</param>
    public static SecondRow Judge(string[] upper, string[] lower, IReadOnlyList<string[]> below)
    {
        if (below.Count == 0 || lower.Any(ReportLines.IsValue) || lower.SequenceEqual(upper))
        {
            return SecondRow.Data;
        }

        // The evidence is text at the top of columns that have only numbers and dates below, and never that text.
        int[] columns =
        [
            .. Enumerable
                .Range(0, lower.Length)
                .Where(column => ReportLines.IsName(lower[column]) && HeaderFinder.HoldsValues(below, column, share: 1)),
        ];
        if (columns.Length == 0)
        {
            // Surveys have a third header row.
            return
                below.Count > 3
                && below[0].All(ReportLines.IsName)
                && lower
                    .Where(
                        (cell, column) => ReportLines.IsName(cell) && HeaderFinder.HoldsValues(below.Skip(1), column, share: 1)
                    )
                    .Distinct()
                    .Count() > 1
                ? SecondRow.LikelyData
                : SecondRow.Data;
        }

        bool isUnderGroups = columns.Any(column => IsGrouped(upper, column)) && columns.Length > 1;
        bool isUnits = columns.All(column => Units.Contains(lower[column]) || lower[column] is ['(' or '[', .., ')' or ']']);
        bool isUnderMergedName = lower[0].Length == 0 && below.All(row => row[0].Length > 0) && columns.Length > 1;
        return isUnderGroups || isUnits || isUnderMergedName ? SecondRow.Header
            : below.Count < 2 ? SecondRow.Data
            : columns.Select(column => lower[column]).Distinct().Count() > 1 ? SecondRow.LikelyHeader
            : below.Count > 2 ? SecondRow.LikelyData
            : SecondRow.Data;
    }

    /// <summary>Each column goes by the name that it is asked for by: the upper one, the lower one, or both.</summary>
    public static string[] Names(string[] upper, string[] lower, IReadOnlyList<string> wanted)
    {
        var names = new string[Math.Max(upper.Length, lower.Length)];
        string group = "";
        for (int column = 0; column < names.Length; column++)
        {
            string above = column < upper.Length ? upper[column] : "";
            string own = column < lower.Length ? lower[column] : "";
            group = above.Length > 0 ? above : group;
            string both = $"{group} {own}".Trim();
            bool isGroup =
                own.Length > 0 && (IsGrouped(upper, column) || (column + 1 < lower.Length && IsUnnamed(upper, column + 1)));
            string usual =
                !isGroup ? above
                : lower.Count(name => name == own) == 1 ? own
                : both;
            names[column] = new[] { usual, above, own, both }.FirstOrDefault(IsWanted) ?? usual;
        }

        return names;

        bool IsWanted(string name) =>
            name.Length > 0 && wanted.Any(one => one.Trim().Equals(name, StringComparison.OrdinalIgnoreCase));
    }

    private static bool IsUnnamed(string[] upper, int column) => column >= upper.Length || upper[column].Length == 0;

    // A group's name is written once for its columns, or over each.
    private static bool IsGrouped(string[] upper, int column) =>
        IsUnnamed(upper, column) || upper.Count(name => name == upper[column]) > 1;
}
