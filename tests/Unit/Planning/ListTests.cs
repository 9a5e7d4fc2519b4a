using static SkimSketch.Tests.Support;

namespace SkimSketch.Tests.Planning;

public class ListTests
{
    private static readonly int[] Gone = [.. Enumerable.Range(0, 50).Select(i => 7 + (i * 211))];

    private static IEnumerable<int> All => Enumerable.Range(0, 12_000);

    [Theory]
    [InlineData(16 << 10, false)]
    [InlineData(16 << 10, true)]
    [InlineData(64 << 20, false)]
    public void From_files_the_unmatched_keys_are_all_there_by_name(int memory, bool isRightSketched)
    {
        Table right = isRightSketched ? new Table(Of(All.Except(Gone))) : TableOf(All.Except(Gone), memory);
        var join = new TableJoin(TableOf(All.Concat(Gone.Skip(49)), memory), right);
        IReadOnlyList<JoinKey> keys = join.UnmatchedKeys(int.MaxValue);
        Assert.Equal(Gone, keys.Select(key => int.Parse(key.Key, provider: null)).Order());
        Assert.Equal(($"{Gone[49]}", 2), (keys[0].Key, keys[0].LeftCount));
        Assert.All(keys, key => Assert.True(key is { IsExact: true, IsCertain: true }));
        Assert.Empty(join.Warnings);
    }

    [Fact]
    public void From_approximate_sketches_a_list_says_that_it_may_be_short_or_false()
    {
        var join = new TableJoin(new Table(Of(All, Tiny)), new Table(Of(All.Except(Gone), Tiny)));
        join.UnmatchedKeys(int.MaxValue);
        Assert.Contains(join.Warnings, warning => warning.Contains("may lack keys", StringComparison.Ordinal));
        join.HeaviestKeys(int.MaxValue);
        Assert.Contains(join.Warnings, warning => warning.Contains("may lack keys", StringComparison.Ordinal));
    }

    [Fact]
    public void The_heaviest_keys_of_files_have_exact_counts()
    {
        int[] skewed = [.. All, .. Enumerable.Range(1, 40).SelectMany(key => Enumerable.Repeat(key, 20_000 / key))];
        var join = new TableJoin(TableOf(skewed, 64 << 10), TableOf(All.Except([2]), 64 << 10));
        IEnumerable<string> keys = join.HeaviestKeys(3).Select(key => $"{key.Key} {key.JoinRows} {key.IsExact}");
        Assert.Equal(["1 20001 True", "3 6667 True", "4 5001 True"], keys);
        Assert.Empty(join.Warnings);
        Assert.Equal(11_999, join.HeaviestKeys(int.MaxValue).Count(key => key is { HasName: true, IsExact: true }));
    }

    [Theory]
    [InlineData(16 << 10, false)]
    [InlineData(16 << 10, true)]
    [InlineData(1 << 20, true)]
    public void Rows_come_in_their_order_whatever_the_memory(int memory, bool unmatched)
    {
        var random = new Random(memory);
        int[] left = [.. Enumerable.Range(0, 9000).Select(_ => random.Next(8000))];
        HashSet<int> right = [.. Enumerable.Range(0, 5000).Select(_ => random.Next(8000))];
        List<object?> rows = [];
        new TableJoin(TableOf(left, memory), TableOf(right, memory)).SelectRows(Take, unmatched);
        Assert.Equal(left.Where(key => right.Contains(key) != unmatched).Select(key => $"{key}"), rows);

        bool Take(IReadOnlyDictionary<string, object?> row)
        {
            rows.Add(row["k"]);
            return true;
        }
    }

    [Fact]
    public void The_reading_of_rows_ends_when_no_more_are_wanted()
    {
        var left = new MemoryInput(["k"], MemoryInput.Numbered(0, 1_000_000));
        int rows = 0;
        new TableJoin(left.AsTable(), TableOf([1], 1 << 20)).SelectRows(_ => ++rows < 3, unmatched: true);
        Assert.Equal(3, rows);
        Assert.InRange(left.RowsGiven, 3, 10_000);
    }

    private static Table TableOf(IEnumerable<int> keys, int memory) =>
        new MemoryInput(["k"], keys.Select(key => new[] { $"{key}" })).AsTable() with
        {
            Options = new SketchOptions { Memory = memory },
        };
}
