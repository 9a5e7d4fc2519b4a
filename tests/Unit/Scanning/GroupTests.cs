using SkimSketch.Rows;
using SkimSketch.Scanning;
using SkimSketch.Scanning.Groups;
using SkimSketch.Sketches;
using SkimSketch.Sources;
using static SkimSketch.Tests.Support;

namespace SkimSketch.Tests.Scanning;

public class GroupTests
{
    [Theory]
    [InlineData("2026-03-04|10:59:59", "2026-03-04T10:00:00Z")]
    [InlineData("web1|2026-03-04T10:30:00+01:00", "web1, 2026-03-04T09:00:00Z")]
    [InlineData("1772620200|2026-03-04 10:30", "1772620200, 2026-03-04T10:00:00Z")]
    [InlineData("10.1.2.3|1772620200.5", "10.1.2.3, 2026-03-04T10:00:00Z")]
    [InlineData("04/Mar/2026:10:30:00 -0100|", "2026-03-04T11:00:00Z, ")]
    [InlineData("1969-12-31T23:59:59|x", "1969-12-31T23:00:00Z, x")]
    [InlineData("|", "")]
    public void An_interval_finds_the_date_among_the_columns(string values, string group)
    {
        Table table = Of($"k|{values}") with { GroupBy = ["a", "b"], Interval = TimeSpan.FromHours(1) };
        Assert.Equal(group, Assert.Single(table.ToSketches(Assert.Fail)).Group);
    }

    [Fact]
    public void The_parts_of_a_group_stay_apart()
    {
        Table table =
            Of("k|a, b|c", "k|a|b, c", "k||x", "k|x|", "k|X |NULL") with { GroupBy = ["a", "b"], NullValues = ["NULL"] };
        Assert.Equal([1, 1, 1, 2], table.ToSketches().Select(sketch => sketch.Count));
    }

    [Fact]
    public void Each_group_counts_its_own_empty_bad_and_filtered_rows()
    {
        Table table = Of("1|x|0", "1|y|0", "1|x|5", "|x|5", "no|y|5", "2|y|bad", "3|y|7", "1|y|0", "1|z|0") with
        {
            GroupBy = ["a"],
            Value = "b",
            Where = "b -ne '0'",
            Options = new SketchOptions { KeyType = KeyType.Number },
        };
        Assert.Equal(
            [("x", 1, 1, 0, 1), ("y", 1, 0, 2, 2)],
            table.ToSketches().Select(one => (one.Group, one.Count, one.NullCount, one.SkippedCount, one.FilteredCount))
        );
    }

    [Fact]
    public void A_row_without_a_readable_date_is_bad_unless_it_is_filtered_out()
    {
        List<string> warnings = [];
        Table table = Of("k|soon|1", "k|2026-03-04|1", "k|never|0") with
        {
            GroupBy = ["a"],
            Interval = TimeSpan.FromDays(1),
            Where = "b -eq 1",
        };
        Sketch day = Assert.Single(table.ToSketches(warnings.Add));
        Assert.Equal((1, 1), (day.Count, day.SkippedCount));
        Assert.Contains("'soon'", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Ten_thousand_groups_take_one_pass_and_one_more_is_refused()
    {
        var input = new MemoryInput(["k"], MemoryInput.Numbered(0, 10_000));
        Table staff = new(Support.Of(["k7", "k7"]));
        IReadOnlyList<JoinEstimate> answers = new TableJoin(input.AsTable() with { GroupBy = ["k"] }, staff).EstimateByGroup();
        Assert.Equal((1, 10_000, 2), (input.Passes, answers.Count, answers.Sum(answer => answer.Estimate)));

        Table more = new MemoryInput(["k"], MemoryInput.Numbered(0, 10_001)).AsTable() with { Key = ["k"], GroupBy = ["k"] };
        Refused(SketchError.LimitExceeded, () => more.ToSketches());
        Refused(SketchError.LimitExceeded, () => new TableJoin(more, staff).EstimateByGroup());
    }

    [Fact]
    public void Many_exact_groups_still_name_every_key()
    {
        IEnumerable<string[]> rows = Enumerable.Range(0, 150_000).Select(i => new[] { $"k{i}", $"{i % 150}" });
        IReadOnlyList<Sketch> groups =
            (new MemoryInput(["k", "g"], rows).AsTable() with { Key = ["k"], GroupBy = ["g"] }).ToSketches();
        Assert.Equal(150, groups.Count);
        foreach (SketchState group in groups.Select(sketch => sketch.Snapshot()))
        {
            Assert.InRange(group.Names!.Count, 1, 256);
            foreach ((ulong key, _) in group.Exact!)
            {
                Assert.NotNull(group.Names[key]);
            }
        }
    }

    [Fact]
    public void Past_their_allowance_for_names_large_groups_stay_exact_and_small_ones_named()
    {
        string padding = new('x', 240);
        IEnumerable<string[]> rows = Enumerable
            .Range(0, 280_000)
            .Select(i => new[] { $"{i}{padding}", i % 200 == 0 ? "small" : $"{i % 41}" });
        Table table = new MemoryInput(["k", "g"], rows).AsTable() with { Key = ["k"], GroupBy = ["g"] };
        IReadOnlyList<Sketch> groups = table.ToSketches(Assert.Fail);
        Assert.Equal((true, 280_000), (groups.All(group => group.IsExact), groups.Sum(group => group.DistinctKeys)));
        Assert.Equal(["small"], groups.Where(group => group.Snapshot().Names!.Rest is not null).Select(group => group.Group));
    }

    [Fact]
    public void An_input_that_fails_leaves_no_row_and_no_group()
    {
        var spec = new RowSpec { Grouping = Grouping.Of(["g"], null), Filter = RowFilter.Parse("k -ne 'out'") };
        var sink = new GroupSketches(spec, ["k"], [new Sketch()]);
        var scan = new Scan(sink, new ReadOptions(), new RecordingObserver(), default);
        string[][] many = [.. Enumerable.Range(0, 50_000).Select(i => new[] { i % 2 == 0 ? "k" : "out", $"{i % 3}" })];
        scan.Read(new MemoryInput(["k", "g"], [["k", "0"], ["out", "1"]]));
        Refused(SketchError.FileAccess, () => scan.Read(new MemoryInput(["k", "g"], [.. many, null])));
        scan.Read(new MemoryInput(["k", "g"], [["k", "1"]]));
        Assert.Equal([("0", 1, 0), ("1", 1, 1)], sink.Results.Select(one => (one.Group, one.Count, one.FilteredCount)));
    }

    [Fact]
    public void A_saved_group_merges_with_its_namesake_and_a_merge_of_others_is_no_group()
    {
        IReadOnlyList<Sketch> groups = (Of("k|Web|", "k|db|") with { GroupBy = ["a"] }).ToSketches();
        Sketch saved = SketchFile.FromBytes(SketchFile.ToBytes((Of("j|WEB|") with { GroupBy = ["A"] }).ToSketches()))[0];
        Assert.Equal(("Web", "k [Web]"), (groups[1].Merge(saved).Group, groups[1].Name));
        Assert.Null(groups[0].Merge(saved).Group);
    }

    [Fact]
    public void Grouped_sides_meet_group_by_group()
    {
        Table left = new((Of("k|x|", "k|y|") with { GroupBy = ["a"] }).ToSketches());
        Table right = new((Of("k||y", "k||y", "k||z") with { GroupBy = ["b"] }).ToSketches());
        IReadOnlyList<JoinEstimate> answers =
            new TableJoin(left, right).EstimateByGroup(new JoinQuery { JoinType = JoinType.Full });
        Assert.Equal([("x", 1), ("y", 2), ("z", 1)], answers.Select(answer => (answer.Group, answer.Estimate!.Value)).Order());
    }

    [Fact]
    public void A_question_that_knows_no_groups_refuses_them()
    {
        Table grouped = Of("k|x|") with { GroupBy = ["a"] };
        Refused(SketchError.InvalidOption, () => new TableJoin(grouped).Estimate());
        Refused(SketchError.InvalidOption, () => new TableJoin(grouped).HeaviestKeys());
        Refused(SketchError.InvalidOption, () => new TableJoin(grouped, grouped).EstimateByGroup());
    }

    private static Table Of(params string[] rows) =>
        new MemoryInput(["k", "a", "b"], rows.Select(row => row.Split('|'))).AsTable() with { Key = ["k"] };
}
