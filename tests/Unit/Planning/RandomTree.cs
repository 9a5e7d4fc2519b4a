using System.Globalization;
using DuckDB.NET.Data;

namespace SkimSketch.Tests.Planning;

/// <summary>
/// Three to six tables, linked at random: lists of unique keys and skewed logs, with empty keys, a filter, and columns that
/// depend on each other. The exact answer comes from DuckDB, along the links as they are written.
/// </summary>
internal sealed class RandomTree : IDisposable
{
    private readonly Random _random;
    private readonly List<Drawn> _tables = [];
    private readonly string _folder = Directory.CreateTempSubdirectory().FullName;

    /// <param name="seed">Decides everything.</param>
    /// <param name="rows">The rows of the largest possible table.</param>
    public RandomTree(int seed, int rows)
    {
        _random = new Random(seed);
        int count = _random.Next(3, 7);
        for (int table = 0; table < count; table++)
        {
            _tables.Add(new Drawn(_random.Next(rows / 3, rows), table == 0 ? -1 : _random.Next(table)));
            if (table > 0)
            {
                Attach(table, rows);
            }
        }

        _tables.ForEach(Fill);
        foreach ((int index, Drawn table) in _tables.Index())
        {
            File.WriteAllLines(PathOf(index), RowsOf(table).Prepend(ColumnsOf(table)).Select(row => string.Join(',', row)));
        }

        using var database = new DuckDBConnection("DataSource=:memory:");
        database.Open();
        using DuckDBCommand query = database.CreateCommand();
        query.CommandText =
            $"SET threads = 1; SELECT coalesce(sum(n), 0)::DOUBLE, coalesce(sum(n * value), 0)::DOUBLE FROM ({Sql(0)})";
        using System.Data.Common.DbDataReader answer = query.ExecuteReader();
        answer.Read();
        Count = answer.GetDouble(0);
        Sum = answer.GetDouble(1);
    }

    public double Count { get; }

    /// <summary>Of the first table's values.</summary>
    public double Sum { get; }

    public string[] Links =>
        [.. _tables.Index().Skip(1).Select(t => $"t{t.Index}.c0 = t{t.Item.Parent}.c{t.Item.ParentColumn}")];

    /// <param name="options">For every table.</param>
    /// <param name="inMemory">Whether the rows come from inputs that count their passes, and not from the files.</param>
    public Table[] Tables(SketchOptions options, bool inMemory = false) =>
        [
            .. _tables.Select((table, index) =>
                (inMemory ? new MemoryInput(ColumnsOf(table), [.. RowsOf(table)]).AsTable() : new Table(PathOf(index))) with
                {
                    Name = $"t{index}",
                    Options = options,
                    Value = index == 0 ? "value" : null,
                    Where = table.IsFiltered ? "kept -eq 'yes'" : null,
                }
            ),
        ];

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    private static string[] ColumnsOf(Drawn table) => [.. table.Keys.Select((_, column) => $"c{column}"), "value", "kept"];

    private static IEnumerable<string[]> RowsOf(Drawn table) =>
        Enumerable.Range(0, table.Rows).Select(row => (string[])
            [
                .. table.Keys.Select(keys => keys[row] < 0 ? "" : $"k{keys[row]}"),
                table.Values[row].ToString(CultureInfo.InvariantCulture),
                table.Kept[row] ? "yes" : "no",
            ]
        );

    private string PathOf(int table) => Path.Combine(_folder, $"t{table}.csv");

    // A table's rows, each with the number of joined rows behind it. The plain join would have trillions of rows.
    private string Sql(int index)
    {
        int[] children = [.. Enumerable.Range(0, _tables.Count).Where(table => _tables[table].Parent == index)];
        IEnumerable<string> joins = children.Select(child =>
            $"JOIN (SELECT c0, sum(n) AS n FROM ({Sql(child)}) GROUP BY c0) b{child} "
            + $"ON b{child}.c0 = t.c{_tables[child].ParentColumn} "
        );
        return $"SELECT t.c0, t.value::INT AS value, 1::HUGEINT{string.Concat(children.Select(child => $" * b{child}.n"))} AS n "
            + $"FROM read_csv('{PathOf(index)}', header = true, all_varchar = true) t "
            + $"{string.Concat(joins)} WHERE t.kept = 'yes'";
    }

    // Half of the links use a key that the parent has already, which makes stars on one key.
    private void Attach(int table, int rows)
    {
        Drawn parent = _tables[_tables[table].Parent];
        if (parent.Domains.Count == 0 || _random.Next(2) == 0)
        {
            parent.Domains.Add(_random.Next(rows / 10, rows / 4));
            _tables[table].ParentColumn = parent.Domains.Count - 1;
        }
        else
        {
            _tables[table].ParentColumn = _random.Next(parent.Domains.Count);
        }

        _tables[table].Domains.Add(parent.Domains[_tables[table].ParentColumn]);
    }

    private void Fill(Drawn table)
    {
        bool isList = _random.Next(4) == 0;
        table.Rows = isList ? table.Domains[0] : table.Rows;

        // A row's luck decides, in part, all of its columns.
        double[] luck =
        [
            .. Enumerable.Range(0, table.Rows).Select(row => isList ? (row + 0.5) / table.Rows : _random.NextDouble()),
        ];
        if (_random.Next(4) == 0)
        {
            Array.Sort(luck);
        }

        foreach (int domain in table.Domains)
        {
            table.Keys.Add(isList && table.Keys.Count == 0 ? [.. Enumerable.Range(0, domain)] : Skewed(luck, domain));
        }

        double share = Math.Pow(10, -_random.NextDouble());
        bool keepsHeavy = _random.Next(2) == 0;
        table.IsFiltered = _random.Next(3) == 0;
        table.Kept = [.. luck.Select(one => !table.IsFiltered || Blur(keepsHeavy ? one : 1 - one, 0.5) < share)];
        table.Values = [.. luck.Select(one => (int)(10 / Math.Sqrt(Blur(one, 0.5) + 1e-6)) - 12)];
    }

    private int[] Skewed(double[] luck, int domain)
    {
        double power = 1 - (_random.Next(6) * 0.23);
        double dependence = _random.Next(3) / 2.0;
        double empty = _random.Next(3) == 0 ? 0.1 : 0;
        int shift = _random.Next(3) == 0 ? _random.Next(domain) : 0;
        return [.. luck.Select(one => _random.NextDouble() < empty ? -1 : (RankOf(Blur(one, dependence)) + shift) % domain)];

        // The inverse of Zipf's distribution function, with the exponent 1 - power.
        int RankOf(double share) => (int)Math.Pow(1 + (share * (Math.Pow(domain + 1, power) - 1)), 1 / power) - 1;
    }

    private double Blur(double luck, double dependence) => _random.NextDouble() < dependence ? luck : _random.NextDouble();

    private sealed class Drawn(int rows, int parent)
    {
        public int Rows { get; set; } = rows;

        public int Parent => parent;

        public int ParentColumn { get; set; }

        public List<int> Domains { get; } = [];

        public List<int[]> Keys { get; } = [];

        public bool IsFiltered { get; set; }

        public bool[] Kept { get; set; } = [];

        public int[] Values { get; set; } = [];
    }
}
