using System.Globalization;
using DuckDB.NET.Data;
using static SkimSketch.Tests.Support;

namespace SkimSketch.Tests.Planning;

/// <summary>Grouped joins of two files with skew, empty keys, empty groups and empty values, beside SQL's GROUP BY.</summary>
public sealed class GroupOracleTests : IDisposable
{
    private readonly string _left = Path.GetTempFileName();
    private readonly string _right = Path.GetTempFileName();
    private readonly DuckDBConnection _database = new("DataSource=:memory:");

    public GroupOracleTests()
    {
        var random = new Random(41);
        string[] hosts = ["web1", "WEB1", " web2", "Zürich", "10", "9", ""];
        var start = new DateTime(2026, 3, 1, 0, 0, 0, DateTimeKind.Utc);
        File.WriteAllLines(_left, ["k,host,t,v", .. Rows(12_000, () => $"{Key(0)},{hosts[random.Next(7)]},{Time()},{Value()}")]);
        File.WriteAllLines(_right, ["k,v,note", .. Rows(9000, () => $"{Key(1500)},{Value()},n")]);
        _database.Open();
        Ask(
            "SET TimeZone = 'UTC'; SET threads = 1; "
                + $"CREATE TABLE l AS FROM read_csv('{_left}', types = {{'host': 'VARCHAR', 't': 'TIMESTAMPTZ'}}); "
                + $"CREATE TABLE r AS FROM read_csv('{_right}'); SELECT '', 0, 0"
        );

        IEnumerable<string> Rows(int count, Func<string> row) => Enumerable.Range(0, count).Select(_ => row());
        string Key(int least) => random.Next(30) == 0 ? "" : $"k{least + (int)(9000 * Math.Pow(random.NextDouble(), 2))}";
        string Value() => random.Next(10) == 0 ? "" : $"{random.Next(-20, 100)}";
        string Time() => $"{start.AddMinutes(random.Next(5000)):s}{(random.Next(2) == 0 ? "Z" : "-05:30")}";
    }

    public enum Way
    {
        Files,
        ExactInSlices,
        SketchesAndFile,
        FileAndSketch,
    }

    public void Dispose()
    {
        _database.Dispose();
        File.Delete(_left);
        File.Delete(_right);
    }

    [Theory]
    [InlineData(Way.Files)]
    [InlineData(Way.ExactInSlices)]
    [InlineData(Way.SketchesAndFile)]
    [InlineData(Way.FileAndSketch)]
    public void Every_join_type_and_aggregate_is_as_in_sql(Way way)
    {
        SketchOptions options = way == Way.ExactInSlices ? new SketchOptions { Memory = 128 << 10 } : null;
        const string Early = "t -lt '2026-03-04'";
        var left = new Table(_left) { Key = ["k"], Value = "v", GroupBy = ["host"], Where = Early, Options = options };
        var right = new Table(_right) { Key = ["k"], Value = "v", Options = options };
        left = way == Way.SketchesAndFile ? new Table(left.ToSketches()) : left;
        right = way == Way.FileAndSketch ? new Table(right.ToSketch()) : right;
        var join = new TableJoin(left, right) { Exact = way == Way.ExactInSlices };
        foreach (JoinType type in Enum.GetValues<JoinType>())
        {
            bool hasRight = type is not (JoinType.Semi or JoinType.Anti);
            JoinSide averaged = hasRight ? JoinSide.Right : JoinSide.Left;
            Check(new JoinQuery { JoinType = type }, "count(*)");
            Check(new JoinQuery { JoinType = type, Aggregate = JoinAggregate.Sum, Of = JoinSide.Left }, "coalesce(sum(l.v), 0)");
            Check(
                new JoinQuery { JoinType = type, Aggregate = JoinAggregate.Average, Of = averaged },
                hasRight ? "avg(r.v)" : "avg(l.v)"
            );
        }

        void Check(JoinQuery query, string aggregate)
        {
            string keys = query.JoinType == JoinType.Inner ? "count(DISTINCT l.k)" : "0";
            List<(string, double, long)> expected = Ask(
                $"SELECT coalesce(lower(trim(host)), ''), {aggregate}, {keys} FROM (FROM l WHERE t < '2026-03-04') l "
                    + $"{query.JoinType} JOIN r ON l.k = r.k GROUP BY 1 ORDER BY length(any_value(host)) > 2 NULLS FIRST, "
                    + "try_cast(any_value(host) AS INT), 1"
            );
            IReadOnlyList<JoinEstimate> answers = join.EstimateByGroup(query);
            Assert.Equal(
                expected,
                answers.Select(answer =>
                    (
                        answer.Group!.ToLowerInvariant(),
                        Math.Round(answer.Estimate!.Value, 6),
                        query.JoinType == JoinType.Inner ? answer.MatchedKeys!.Value : 0
                    )
                )
            );
            Assert.All(answers, answer => Assert.Equal((true, query.JoinType), (answer.IsExact, answer.JoinType)));
            Assert.Empty(join.Warnings);
        }
    }

    [Theory]
    [InlineData("00:45:00", "%Y-%m-%dT%H:%M:%SZ")]
    [InlineData("05:00:00", "%Y-%m-%dT%H:%M:%SZ")]
    [InlineData("1.00:00:00", "%Y-%m-%d")]
    [InlineData("7.00:00:00", "%Y-%m-%d")]
    public void Buckets_are_those_of_sql(string length, string format)
    {
        var interval = TimeSpan.Parse(length, CultureInfo.InvariantCulture);
        List<(string, double, long)> expected = Ask(
            $"SELECT strftime(time_bucket(INTERVAL {interval.TotalSeconds} SECOND, t::TIMESTAMP), '{format}'), count(k), "
                + "count(DISTINCT k) FROM l GROUP BY 1 ORDER BY 1"
        );
        IReadOnlyList<Sketch> buckets =
            new Table(_left) { Key = ["k"], GroupBy = ["t"], Interval = interval }.ToSketches(Assert.Fail);
        Assert.Equal(expected, buckets.Select(sketch => (sketch.Group, (double)sketch.Count, sketch.DistinctKeys!.Value)));
    }

    [Theory]
    [InlineData(JoinType.Inner)]
    [InlineData(JoinType.Full)]
    [InlineData(JoinType.Anti)]
    public void In_little_memory_the_groups_are_estimated_and_their_bounds_hold(JoinType type)
    {
        List<(string Group, double Rows, long)> expected = Ask(
            $"SELECT coalesce(lower(trim(host)), ''), count(*), 0 FROM l {type} JOIN r ON l.k = r.k GROUP BY 1"
        );
        var left = new Table(_left) { Key = ["k"], GroupBy = ["host"], Options = Tiny };
        IReadOnlyList<JoinEstimate> answers = new TableJoin(left, new Table(_right) { Key = ["k"], Options = Tiny })
            .EstimateByGroup(new JoinQuery { JoinType = type, Confidence = 0.999 });
        Assert.Equal(expected.Count, answers.Count);
        Assert.Contains(answers, answer => !answer.IsExact);
        var rowsOf = expected.ToDictionary(row => row.Group, row => row.Rows, StringComparer.OrdinalIgnoreCase);
        Assert.All(answers, answer => Holds(rowsOf[answer.Group!], answer));
    }

    private List<(string, double, long)> Ask(string sql)
    {
        using DuckDBCommand command = _database.CreateCommand();
        command.CommandText = sql;
        using DuckDBDataReader reader = command.ExecuteReader();
        List<(string, double, long)> rows = [];
        while (reader.Read())
        {
            rows.Add((reader.GetString(0), Math.Round(Number(1), 6), (long)Number(2)));
        }

        return rows;

        double Number(int column) => double.Parse($"{reader.GetValue(column)}", CultureInfo.CurrentCulture);
    }
}
