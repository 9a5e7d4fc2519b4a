namespace SkimSketch.Bench.Speed;

/// <summary>Writes thirty tables of twenty columns and 100,000 rows. Each but the first refers to an earlier one.</summary>
internal static class SchemaFiles
{
    private const int Tables = 30;
    private const int Rows = 100_000;
    private const int OtherColumns = 18;

    public static void Write(string folder)
    {
        Directory.CreateDirectory(folder);
        var random = new Random(9);
        for (int table = 0; table < Tables; table++)
        {
            string[] others = [.. Enumerable.Range(Tables, OtherColumns).Select(column => $"{NameOf(table)}_{NameOf(column)}")];
            string header = $"id,{(table == 0 ? "size" : $"{NameOf(table / 2)}_id")},{string.Join(',', others)}";
            IEnumerable<string> rows = Enumerable
                .Range(1, Rows)
                .Select(row => $"{row},{random.Next(1, Rows + 1)},{string.Join(',', others.Select(Field))}");
            File.WriteAllLines(Path.Combine(folder, $"{NameOf(table)}.csv"), rows.Prepend(header));

            // Counts, and texts of the table's own, from a handful of values to nearly one for each row.
            string Field(string name, int column)
            {
                int value = random.Next(1 + (int)Math.Pow(Rows, (column + 1.0) / OtherColumns));
                return column % 2 == 0 ? $"{value}" : $"{name}{value}";
            }
        }
    }

    private static string NameOf(int number) => $"{"bdfgklmn"[number % 8]}a{"prtvwz"[number / 8]}ot";
}
