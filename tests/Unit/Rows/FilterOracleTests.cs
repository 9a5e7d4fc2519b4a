using System.Globalization;
using DuckDB.NET.Data;
using SkimSketch.Rows;

namespace SkimSketch.Tests.Rows;

/// <summary>Random filters, written once as text and once as SQL, on a file with empty and unreadable fields.</summary>
public sealed class FilterOracleTests : IDisposable
{
    private static readonly string[] Numbers =
    [
        "0", "-0", "7", "007", "7.0", "7.5", "-7.5", "-12", "500", "5e2", "0.1", "0.10000000000000001", ".5",
        "9007199254740992", "9007199254740993", "-9007199254740993",
    ];

    private static readonly string[] Texts =
        ["ann", "ANN", "Anna", "bob", "b", "o'neil", "/api/x", "z_9", "500", "José", "JOSÉ"];

    private static readonly string[] Dates =
    [
        "2026-03-04", "2026-03-04T00:00:00Z", "2026-03-04 10:30:00", "2026-03-04T12:30:00+02:00", "2026-03-04T10:30:00.25",
        "2026-03-03T23:00:00-01:00", "2025-12-31T23:59:59", "2028-02-29",
    ];

    private static readonly (string Text, string Sql)[] Orders =
    [
        ("-eq", "="), ("-ne", "<>"), ("-gt", ">"), ("-GE", ">="), ("-lt", "<"), ("-le", "<="),
    ];

    private static readonly Column[] Columns =
    [
        new("sc-status", "n", "try_cast(n AS DECIMAL(38, 20))", Numbers, number => number, n => $"'{n}'::DECIMAL(38, 20)"),
        new("[Request Path]", "t", "nfd(t)", Texts, Quoted, text => $"nfd({Quoted(text)})"),
        new("TIME", "d", "try_cast(d AS TIMESTAMPTZ)", Dates, date => $"\"{date}\"", date => $"'{date}'::TIMESTAMPTZ"),
    ];

    private readonly string _path = Path.GetTempFileName();

    public void Dispose() => File.Delete(_path);

    [Fact]
    public void A_filter_keeps_the_rows_that_sql_keeps_and_its_fixed_spelling_is_read_back()
    {
        var random = new Random(14);
        IEnumerable<string> rows = Enumerable
            .Range(1, 400)
            .Select(id => string.Join(',', [$"{id}", .. Columns.Select(column => Field(random, column.Values))]));
        File.WriteAllLines(_path, rows.Prepend("Id,sc-status,Request Path,Time"));
        using var database = new DuckDBConnection("DataSource=:memory:");
        database.Open();
        Ask(
            database,
            "SET TimeZone = 'UTC'; SET threads = 1; CREATE MACRO nfd(x) AS replace(lower(x), 'é', 'e' || chr(769)); "
                + "CREATE TABLE rows AS SELECT id::INT AS id, trim(n) AS n, trim(t) AS t, trim(d) AS d "
                + $"FROM read_csv('{_path}', all_varchar = true, header = true, quote = '', names = ['id', 'n', 't', 'd'])"
        );

        HashSet<string> answers = [];
        for (int trial = 0; trial < 400; trial++)
        {
            (string text, string sql) = Condition(random, depth: 3);
            string expected = Ask(database, $"SELECT coalesce(string_agg(id, ' ' ORDER BY id), '') FROM rows WHERE {sql}");
            RowFilter filter = RowFilter.Parse(text);
            Assert.Equal($"{text}: {expected}", $"{text}: {Kept(trial % 2 == 0 ? text : filter.Text)}");
            Assert.Equal(filter.Text, RowFilter.Parse(filter.Text).Text);
            answers.Add(expected);
        }

        Assert.InRange(answers.Count, 200, 400);
    }

    private static string Quoted(string text) => $"'{text.Replace("'", "''", StringComparison.Ordinal)}'";

    private static T Any<T>(Random random, T[] items) => items[random.Next(items.Length)];

    private static string Field(Random random, string[] values) =>
        random.Next(10) switch
        {
            0 => "",
            1 => "n/a",
            2 => $" {Any(random, values)} ",
            _ => Any(random, values),
        };

    private static string Ask(DuckDBConnection database, string sql)
    {
        using DuckDBCommand command = database.CreateCommand();
        command.CommandText = sql;
        return Convert.ToString(command.ExecuteScalar(), CultureInfo.InvariantCulture);
    }

    // Parentheses come only by chance, so that the two languages have to agree on precedence.
    private static (string Text, string Sql) Condition(Random random, int depth)
    {
        int form = depth == 0 ? 0 : random.Next(6);
        if (form == 0)
        {
            return Test(random);
        }

        (string text, string sql) = Condition(random, depth - 1);
        (string otherText, string otherSql) = Condition(random, depth - 1);
        return form switch
        {
            1 => ($"-not {text}", $"NOT {sql}"),
            2 => ($"-not ({text} -or {otherText})", $"NOT ({sql} OR {otherSql})"),
            3 => ($"({text} -or {otherText})", $"({sql} OR {otherSql})"),
            4 => ($"{text} -or {otherText}", $"{sql} OR {otherSql}"),
            _ => ($"{text} -and {otherText}", $"{sql} AND {otherSql}"),
        };
    }

    private static (string Text, string Sql) Test(Random random)
    {
        Column column = Any(random, Columns);
        string[] constants = [.. Enumerable.Range(0, random.Next(1, 5)).Select(_ => Any(random, column.Values))];
        (string order, string sqlOrder) = Any(random, Orders);
        (string not, string sqlNot) = Any(random, [("", ""), ("not", "NOT")]);
        string wildcard = Any(random, ["a*", "*N*", "?", "5*", "*0", "2026-03-0?*"]);
        string regex = Any(random, ["^an+", "[0-9]$", "B", "^-|t"]);
        return random.Next(8) switch
        {
            0 => ($"{column.Name} {(not == "" ? "-eq" : "-ne")} $null", $"{column.Raw} IS {sqlNot} NULL"),
            1 => (
                $"{column.Name} -{not}in {string.Join(", ", constants.Select(column.Spell))}",
                $"{column.Sql} {sqlNot} IN ({string.Join(", ", constants.Select(column.SpellSql))})"
            ),
            2 => (
                $"{column.Name} -{not}like '{wildcard}'",
                $"{column.Raw} {sqlNot} ILIKE '{wildcard.Replace('*', '%').Replace('?', '_')}'"
            ),
            3 => ($"{column.Name} -{not}match '{regex}'", $"{sqlNot} regexp_matches({column.Raw}, '{regex}', 'i')"),
            _ => (
                $"{column.Name} {order} {column.Spell(constants[0])}",
                $"{column.Sql} {sqlOrder} {column.SpellSql(constants[0])}"
            ),
        };
    }

    private string Kept(string filter)
    {
        Sketch sketch = new Table(_path) { Key = ["Id"], Where = filter }.ToSketch();
        Assert.Equal(400, sketch.Count + sketch.FilteredCount);
        IEnumerable<int> ids = Frequency.Heaviest(sketch, 400).Select(key => int.Parse(key.Key, CultureInfo.InvariantCulture));
        return string.Join(' ', ids.Order());
    }

    private sealed record Column(
        string Name,
        string Raw,
        string Sql,
        string[] Values,
        Func<string, string> Spell,
        Func<string, string> SpellSql
    );
}
