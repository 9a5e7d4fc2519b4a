using SkimSketch.Planning.Trees;

namespace SkimSketch.Tests.Planning;

/// <summary>Joins of three and more files.</summary>
public class TreeTests
{
    private static readonly string[] Chain = ["a.x = b.x", "b.y = c.y"];

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_key_that_is_one_of_many_in_a_list_and_heavy_behind_it_is_not_missed(bool isListed)
    {
        string[][] list = [.. Enumerable.Range(0, 20_000).Select(i => new[] { $"k{i}", $"k{i}" })];
        string[][] heavy = [.. list, .. Enumerable.Repeat(list[777], 300)];
        string[][] gapped = [.. list.Where(row => isListed || row[0] != "k777")];
        for (int seed = 0; seed < 3; seed++)
        {
            SketchOptions options = Support.Tiny with { Seed = seed };
            Table[] tables = [Of("a", gapped, options), Of("b", heavy, options), Of("c", list, options), Of("d", heavy, options)];
            JoinEstimate answer = new JoinTree(tables, "a.x = b.x", "b.y = c.y", "c.x = d.x").Estimate();
            Assert.InRange(answer.Estimate!.Value - (isListed ? 301 * 301 : 0), 15_000, 25_000);
        }
    }

    [Fact]
    public void One_read_is_enough_when_its_bounds_are_narrow()
    {
        var random = new Random(1);
        string[][] Log() => [.. Enumerable.Range(0, 40_000).Select(_ => new[] { Skewed(), Skewed() })];
        string Skewed() => $"k{(int)Math.Pow(50_000, random.NextDouble())}";
        string[][][] rows = [Log(), Log(), Log()];
        Table[] TablesWith(SketchOptions options) => [.. rows.Select((log, i) => Of($"{"abc"[i]}", log, options))];

        Table[] tables = TablesWith(new SketchOptions { Memory = 64 << 10 });
        JoinEstimate answer = new JoinTree(tables, Chain).Estimate();

        Assert.False(answer.IsExact);
        Assert.All(tables, table => Assert.Equal(1, PassesOver(table)));
        Support.Holds(new JoinTree(TablesWith(new SketchOptions()), Chain).Estimate().Estimate!.Value, answer);
    }

    [Fact]
    public void Sources_that_are_read_once_get_an_estimate_without_bias_or_an_error()
    {
        string[][] rows = [.. Enumerable.Range(0, 6000).Select(i => new[] { $"k{i % 3000}", $"k{i / 2}" })];
        Table Once(string name, int seed) =>
            new MemoryInput(["x", "y"], rows) { IsOnce = true }.AsTable() with
            {
                Name = name,
                Options = Support.Tiny with { Seed = seed },
            };

        JoinEstimate[] answers =
        [
            .. Enumerable.Range(0, 30)
                .Select(seed => new JoinTree([Once("a", seed), Once("b", seed), Once("c", seed)], Chain).Estimate()),
        ];

        Assert.All(answers, answer => Support.Holds(24_000, answer));
        Assert.InRange(answers.Average(answer => answer.Estimate!.Value), 23_800, 24_200);
        var longer = new JoinTree([Once("a", 0), Once("b", 0), Once("c", 0), Once("d", 0)], [.. Chain, "c.x = d.x"]);
        Support.Refused(SketchError.CannotReadAgain, () => longer.Estimate());
    }

    [Fact]
    public void Rows_that_change_before_the_second_read_are_refused()
    {
        string[][] rows = [.. Enumerable.Range(0, 5000).Select(i => new[] { $"k{i}", $"k{i}" })];
        string[][] changing = [.. rows];
        int passes = 0;
        var input = new MemoryInput(["x", "y"], changing) { OnRead = () => changing[9] = [$"new{passes++}", ""] };
        Table[] tables = [input.AsTable() with { Name = "a" }, Of("b", rows, Support.Tiny), Of("c", rows, Support.Tiny)];

        Support.Refused(SketchError.FileChanged, () => new JoinTree(tables, Chain).Estimate());
    }

    [Theory]
    [InlineData(200_000, true)]
    [InlineData(210_001, false)]
    [InlineData(9_000_000_000_000_000_001, false)]
    public void A_count_that_a_double_cannot_hold_is_not_exact(long weight, bool isExact)
    {
        Table Weighted(string name) => Of(name, [["k", $"{weight}"]]) with { Key = ["x"], Weight = "y" };

        JoinEstimate answer = new JoinTree([Weighted("a"), Weighted("b"), Weighted("c")]).Estimate();

        var truth = System.Numerics.BigInteger.Pow(weight, 3);
        Assert.Equal(isExact, answer.IsExact);
        Assert.InRange(truth, new(answer.LowerBound!.Value), new(answer.UpperBound!.Value));
        Assert.InRange(answer.UpperBound.Value / answer.LowerBound.Value, 1, 1 + 1e-12);
    }

    [Fact]
    public void Negative_weights_take_rows_away_even_when_the_keys_do_not_fit()
    {
        string[][] added = [.. Enumerable.Range(0, 6000).Select(i => new[] { $"k{i}", "2" })];
        string[][] rows = [.. added, .. added.Select(row => new[] { row[0], "-1" })];
        Table Weighted(string name) => Of(name, rows, Support.Tiny) with { Key = ["x"], Weight = "y" };
        Table[] tables = [Weighted("a"), Weighted("b"), Weighted("c")];

        Support.Holds(6000, new JoinTree(tables).Estimate(new JoinQuery { Confidence = 0.999 }));
        IsExactly(6000, new JoinTree(tables) { Exact = true }.Estimate());
    }

    [Fact]
    public void Tables_on_one_key_hang_from_the_largest_and_the_smallest_is_read_first()
    {
        Table Sized(string name, long size) => new MemoryInput(["x", "y"], []) { Size = size }.AsTable() with { Name = name };
        Table[] tables = [Sized("a", 20), Sized("b", 30), Sized("c", 10), Sized("d", 40)];

        TreeNode star = new TreePlanner(tables, ["a.x = b.x", "b.x = c.x", "c.x = d.y"]).Plan(valued: null, value: null);
        TreeNode chain = new TreePlanner(tables, ["a.x = b.x", "b.x = c.x", "c.y = d.y"]).Plan(valued: null, value: null);

        Assert.Equal("Plan: read 'c' by 'x', then 'a' by 'x', then 'b' by 'x', then 'd' by 'y'.", star.ToString());
        Assert.Equal(("c", 1), (chain.Name, chain.Depth));
    }

    [Theory]
    [InlineData("a.x = v1.2.Ship.To", "v1.2", "Ship.To")]
    [InlineData(" A.x=v1.[2.x = y] ", "v1", "2.x = y")]
    [InlineData("[v1].Items[0].Id = a.x", "v1", "Items[0].Id")]
    [InlineData("a.x = my list.First Name", "my list", "First Name")]
    public void Names_in_links_may_have_dots_and_blanks(string text, string table, string column)
    {
        string[] names = ["a", "v1", "v1.2", "my list"];
        Link link = Assert.Single(Link.Parse([text], names));
        Assert.Equal((0, "x"), (link.First.Table, link.First.Key[0]));
        Assert.Equal((table, column), (names[link.Second.Table], link.Second.Key[0]));
    }

    [Theory]
    [InlineData("a.x = b.x; b.y = c.y; c.x = a.y", SketchError.UnsupportedQuery, "'a' - 'b' - 'c' - 'a'")]
    [InlineData("a.x = b.x", SketchError.InvalidOption, "to 'c'")]
    [InlineData("a.x = b.x; b.y = cc.y", SketchError.InvalidOption, "'cc', and there is none. Choose from: 'c'")]
    [InlineData("a.x = a.y", SketchError.InvalidOption, "at both ends")]
    [InlineData("a.x -eq b.x", SketchError.InvalidOption, "one '='")]
    [InlineData("x = b.x", SketchError.InvalidOption, "a table and a column")]
    [InlineData("a. = b.x", SketchError.InvalidOption, "a table and a column")]
    [InlineData("a.x = b.x; b.z = c.y", SketchError.PropertyNotFound, "'z'")]
    [InlineData("", SketchError.PropertyRequired, "any of 'x', 'y'")]
    public void Bad_links_are_named_before_any_row_is_read(string links, SketchError error, string part)
    {
        Table[] tables = [Of("a", [["1", "1"]]), Of("b", [["1", "1"]]), Of("c", [["1", "1"]])];
        var join = new JoinTree(tables, links.Split(';', StringSplitOptions.RemoveEmptyEntries));

        Assert.Contains(part, Support.Refused(error, () => join.Estimate()).Message, StringComparison.Ordinal);
        Assert.All(tables, table => Assert.Equal(0, PassesOver(table)));
    }

    internal static void IsExactly(double? truth, JoinEstimate answer) =>
        Assert.Equal((truth, true), (answer.Estimate, answer.IsExact));

    internal static JoinQuery Asking(JoinAggregate aggregate) => new() { Aggregate = aggregate };

    internal static int PassesOver(Table table) => ((MemoryInput)table.Inputs[0]).Passes;

    private static Table Of(string name, string[][] rows, SketchOptions? options = null) =>
        new MemoryInput(["x", "y"], rows).AsTable() with { Name = name, Options = options };
}
