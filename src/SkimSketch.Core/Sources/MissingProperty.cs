namespace SkimSketch.Sources;

/// <summary>The error for a property that no row has.</summary>
internal static class MissingProperty
{
    public static SketchException Error(string wanted, IEnumerable<string> seen, string advice = "")
    {
        string[] names = [.. seen.Distinct()];
        if (wanted == WantedColumns.Self)
        {
            return new SketchException(
                SketchError.PropertyRequired,
                "The rows are records, and the sketch does not say which property is its key. "
                    + $"Name one with -Property: {Display.List(names)}.{advice}"
            );
        }

        string choices = names.Length == 0 ? "" : $" Choose from: {Display.List(NearestFirst(wanted, names))}.";
        return new SketchException(
            SketchError.PropertyNotFound,
            $"No row has the property {Display.Quote(wanted)}.{choices}{advice}"
        );
    }

    public static IEnumerable<string> NearestFirst(string wanted, IEnumerable<string> names) =>
        names.OrderBy(name => Distance(Comparable(wanted), Comparable(name)));

    private static string Comparable(string name) => Display.Cut(name, 100).ToUpperInvariant();

    // Levenshtein's distance, except that a name which contains the other is one edit away: User is nearer to UserName than
    // to Id.
    private static double Distance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char c in a)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.Length; j++)
            {
                (diagonal, row[j]) = (row[j], Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (c == b[j - 1] ? 0 : 1)));
            }
        }

        bool contains = Math.Min(a.Length, b.Length) >= 3 && (a.Contains(b) || b.Contains(a));
        return contains ? Math.Min(row[b.Length], 1 + (row[b.Length] / 100.0)) : row[b.Length];
    }
}
