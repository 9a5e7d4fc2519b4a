using System.Globalization;
using SkimSketch.Tests.Sources;
using static SkimSketch.Tests.Support;

namespace SkimSketch.Tests.Planning;

public class ExactTests
{
    [Theory]
    [InlineData(1, 16 << 10, false)]
    [InlineData(2, 40_000, true)]
    [InlineData(3, 1 << 20, true)]
    public void Every_join_type_and_aggregate_is_exact_at_any_memory(int seed, int memory, bool isLeftSmaller)
    {
        var random = new Random(seed);
        Row[] left = Draw(random, 0, 2500);
        Row[] right = Draw(random, 1000, 4000);
        foreach (JoinType type in Enum.GetValues<JoinType>())
        {
            (Row? Left, Row? Right)[] joined = Joined(left, right, type);
            Check(new JoinQuery { JoinType = type }, joined.Sum(Weight));
            foreach (JoinSide side in type < JoinType.Semi ? Enum.GetValues<JoinSide>() : [JoinSide.Left])
            {
                var valued = joined.Select(row => ((side == JoinSide.Left ? row.Left : row.Right)?.Value, Weight: Weight(row)));
                double sum = valued.Sum(row => row.Value * row.Weight ?? 0);
                var query = new JoinQuery { JoinType = type, Aggregate = JoinAggregate.Sum, Of = side };
                Check(query, sum);
                double average = sum / valued.Sum(row => row.Value is null ? 0 : row.Weight);
                Check(query with { Aggregate = JoinAggregate.Average }, average);
            }
        }

        void Check(JoinQuery query, double truth)
        {
            var join = new TableJoin(TableOf(left, isLeftSmaller ? 1 : 3), TableOf(right, 2)) { Exact = true };
            JoinEstimate answer = join.Estimate(query);
            Assert.Equal((truth, truth, truth, true), (answer.Estimate, answer.LowerBound, answer.UpperBound, answer.IsExact));
            Assert.Equal(left.Select(row => row.Key).Intersect(right.Select(row => row.Key)).Count() - 1, answer.MatchedKeys);
        }

        Table TableOf(Row[] rows, long size) =>
            new MemoryInput(["k", "v", "w"], rows.Select(row => row.Cells)) { Size = size }.AsTable() with
            {
                Key = ["k"],
                Value = "v",
                Weight = "w",
                Options = new SketchOptions { Memory = memory },
            };

        static double Weight((Row? Left, Row? Right) row) => (row.Left?.Weight ?? 1) * (row.Right?.Weight ?? 1);
    }

    [Fact]
    public void Keys_that_fit_take_one_pass_and_more_take_one_for_each_slice()
    {
        Assert.Equal(1, PassesAt(1 << 20));
        Assert.InRange(PassesAt(128 << 10), 6, 7);

        static int PassesAt(int memory)
        {
            var left = new MemoryInput(["k"], MemoryInput.Numbered(0, 30_000));
            var right = new MemoryInput(["k"], MemoryInput.Numbered(100, 30_000));
            Table limited = left.AsTable() with { Options = new() { Memory = memory } };
            var join = new TableJoin(limited, right.AsTable()) { Exact = true };
            Assert.Equal(29_900, join.Estimate().Estimate);
            Assert.Equal(left.Passes, right.Passes);
            return left.Passes;
        }
    }

    [Fact]
    public void Sides_that_reach_the_first_slice_in_many_loads_are_exact()
    {
        const int Rows = 200_000;
        using var left = new TextFile($"k,v\n{string.Concat(Enumerable.Range(0, Rows).Select(i => $"k{i % 70_000},{i}\n"))}");
        using var right = new TextFile($"k\n{string.Concat(Enumerable.Range(0, Rows).Select(i => $"k{3 * i}\n"))}");
        var options = new SketchOptions { Memory = 2 << 20 };
        var valued = new Table(left.Path) { Key = ["k"], Value = "v", Options = options };
        var join = new TableJoin(valued, new Table(right.Path)) { Exact = true };
        double truth = Enumerable.Range(0, Rows).Where(i => i % 70_000 % 3 == 0).Sum(i => (double)i);
        Assert.Equal(truth, join.Estimate(new JoinQuery { Aggregate = JoinAggregate.Sum }).Estimate);
    }

    [Theory]
    [InlineData(JoinType.Inner, 399_000 + (200 * 200))]
    [InlineData(JoinType.Full, 401_000 + (200 * 200))]
    [InlineData(JoinType.Anti, 1000)]
    public void Totals_and_hints_cover_the_late_rows_of_long_sides(JoinType type, int truth)
    {
        var join = new TableJoin(Side(0), Side(1000)) { Exact = true };
        Assert.Equal(truth, join.Estimate(new JoinQuery { JoinType = type }).Estimate);
        Assert.Equal(type != JoinType.Anti, join.Warnings.Any(text => text.Contains("'NULL'", StringComparison.Ordinal)));
        Assert.Equal(1000, join.UnmatchedKeys(int.MaxValue).Count(key => key.HasName));

        static Table Side(int first)
        {
            IEnumerable<string[]> rows = MemoryInput
                .Numbered(first, 400_000)
                .SelectMany((row, i) => i >= 300_000 && i % 500 == 0 ? new[] { row, ["NULL"] } : [row]);
            return new MemoryInput(["k"], rows) { Size = 1 << 30 }.AsTable();
        }
    }

    [Fact]
    public void A_long_side_is_exact_against_a_short_one()
    {
        Table few = new MemoryInput(["k"], MemoryInput.Numbered(399_950, 100)).AsTable();
        Table many = new MemoryInput(["k"], MemoryInput.Numbered(0, 400_000)) { Size = 1 << 30 }.AsTable();
        var join = new TableJoin(many, few) { Exact = true };
        Assert.Equal(50, join.Estimate().Estimate);
        Assert.Equal(399_950, join.Estimate(new JoinQuery { JoinType = JoinType.Anti }).Estimate);
    }

    [Fact]
    public void A_self_join_and_counts_beyond_32_bits_are_exact()
    {
        var rows = new MemoryInput(
            ["k", "w"],
            Enumerable.Range(0, 3000).Select(i => new[] { $"{i}", i == 900 ? "4294967296" : "2048" })
        );
        var join = new TableJoin(rows.AsTable() with { Key = ["k"], Weight = "w", Options = Tiny }) { Exact = true };
        Assert.Equal(Math.Pow(2, 64) + (2999 * 2048.0 * 2048), join.Estimate().Estimate);
    }

    [Fact]
    public void A_source_that_is_read_once_is_refused_only_when_neither_side_fits()
    {
        Assert.Equal(50, Count(once: 9000, file: 50));
        Assert.Equal(50, Count(once: 50, file: 9000));
        string message = Refused(SketchError.CannotReadAgain, () => Count(9000, 9000)).Message;
        Assert.Contains("'memory'", message, StringComparison.Ordinal);

        static double? Count(int once, int file)
        {
            var stream = new MemoryInput(["k"], MemoryInput.Numbered(0, once)) { IsOnce = true };
            Table other = new MemoryInput(["k"], MemoryInput.Numbered(0, file)) { Size = 1 }.AsTable();
            JoinEstimate answer = new TableJoin(stream.AsTable() with { Options = Tiny }, other) { Exact = true }.Estimate();
            Assert.Equal((true, 1), (answer.IsExact, stream.Passes));
            return answer.Estimate;
        }
    }

    [Fact]
    public void An_approximate_sketch_is_refused_before_anything_is_read()
    {
        var file = new MemoryInput(["k"], MemoryInput.Numbered(0, 10));
        var sketch = new Table(Of(Enumerable.Range(0, 9000), Tiny));
        Refused(SketchError.SketchNotExact, () => new TableJoin(sketch, file.AsTable()) { Exact = true }.Estimate());
        Refused(SketchError.SketchNotExact, () => new TableJoin(sketch, sketch) { Exact = true }.Estimate());
        Assert.Equal(0, file.Passes);
    }

    [Fact]
    public void A_file_that_grows_is_read_to_the_same_length_and_one_that_is_rewritten_is_refused()
    {
        string text = $"k,v\n{string.Concat(Enumerable.Range(0, 3000).Select(i => $"k{i},1\n"))}k30";
        Assert.Equal(3001, Count(path => File.AppendAllText(path, "00,1\nk7,1\n")));
        Refused(SketchError.FileChanged, () => Count(path => File.WriteAllText(path, text.Replace("k2999", "k2998"))));
        Refused(SketchError.FileChanged, () => Count(path => File.WriteAllText(path, "k,v\nk1,1\n")));

        double? Count(Action<string> change)
        {
            using var file = new TextFile(text);
            var other = new MemoryInput(["k"], MemoryInput.Numbered(0, 3000))
            {
                Size = 1 << 30,
                OnRead = () => change(file.Path),
            };
            return new TableJoin(new Table(file.Path) { Options = Tiny }, other.AsTable()) { Exact = true }.Estimate().Estimate;
        }
    }

    [Theory]
    [InlineData(true, JoinType.Inner)]
    [InlineData(true, JoinType.Semi)]
    [InlineData(false, JoinType.Inner)]
    [InlineData(false, JoinType.Anti)]
    public void A_second_pass_settles_whether_the_heaviest_keys_are_on_a_list(bool areListed, JoinType type)
    {
        const int Keys = 60_000;
        double sum = 0;
        double[] cumulative = [.. Enumerable.Range(1, Keys).Select(rank => sum += 1.0 / rank)];
        var random = new Random(7);
        int[] log = [.. Enumerable.Range(0, 200_000).Select(_ => ~Array.BinarySearch(cumulative, random.NextDouble() * sum))];
        HashSet<int> list = areListed
            ? [.. Enumerable.Range(0, 20), .. Enumerable.Range(Keys, Keys)]
            : [.. Enumerable.Range(20, Keys - 20)];

        JoinEstimate answer = new TableJoin(TableOf(log), TableOf(list)).Estimate(new JoinQuery { JoinType = type });
        double truth = log.Count(key => list.Contains(key) != (type == JoinType.Anti));
        Assert.InRange(answer.Estimate!.Value, 0.97 * truth, 1.03 * truth);

        static Table TableOf(IEnumerable<int> keys) =>
            new MemoryInput(["k"], keys.Select(key => new[] { $"user{key}" })).AsTable() with
            {
                Options = new SketchOptions { Memory = 64 << 10 },
            };
    }

    // Values are eighths, so that the oracle's sums have no rounding.
    private static Row[] Draw(Random random, int firstKey, int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => new Row(
                    random.Next(50) == 0 ? "" : $"k{firstKey + random.Next(count)}",
                    random.Next(10) == 0 ? null : random.Next(-800, 8000) / 8.0,
                    random.Next(1, 4)
                )),
        ];

    private static (Row?, Row?)[] Joined(Row[] left, Row[] right, JoinType type)
    {
        ILookup<string, Row> lefts = left.Where(row => row.Key != "").ToLookup(row => row.Key);
        ILookup<string, Row> rights = right.Where(row => row.Key != "").ToLookup(row => row.Key);
        IEnumerable<(Row?, Row?)> inner = left.SelectMany(a => rights[a.Key].Select(b => ((Row?)a, (Row?)b)));
        IEnumerable<(Row?, Row?)> leftOnly = left.Where(a => !rights.Contains(a.Key)).Select(a => ((Row?)a, (Row?)null));
        IEnumerable<(Row?, Row?)> rightOnly = right.Where(b => !lefts.Contains(b.Key)).Select(b => ((Row?)null, (Row?)b));
        return type switch
        {
            JoinType.Inner => [.. inner],
            JoinType.Left => [.. inner, .. leftOnly],
            JoinType.Right => [.. inner, .. rightOnly],
            JoinType.Full => [.. inner, .. leftOnly, .. rightOnly],
            JoinType.Semi => [.. left.Where(a => rights.Contains(a.Key)).Select(a => ((Row?)a, (Row?)null))],
            _ => [.. leftOnly],
        };
    }

    private sealed record Row(string Key, double? Value, int Weight)
    {
        public string[] Cells { get; } = [Key, Value?.ToString(CultureInfo.InvariantCulture) ?? "", $"{Weight}"];
    }
}
