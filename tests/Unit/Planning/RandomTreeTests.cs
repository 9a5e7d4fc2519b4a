using static SkimSketch.Tests.Planning.TreeTests;

namespace SkimSketch.Tests.Planning;

/// <summary>Random trees of tables, against DuckDB.</summary>
public class RandomTreeTests
{
    [Fact]
    public void At_the_default_memory_one_read_is_exact()
    {
        for (int seed = 0; seed < 30; seed++)
        {
            using var tree = new RandomTree(seed, rows: 2000);
            Table[] tables = tree.Tables(new SketchOptions(), inMemory: true);
            var join = new JoinTree(tables, tree.Links);
            IsExactly(tree.Count, join.Estimate());
            Assert.All(tables, table => Assert.Equal(1, PassesOver(table)));
            IsExactly(tree.Sum, join.Estimate(Asking(JoinAggregate.Sum)));
            IsExactly(AverageOf(tree), join.Estimate(Asking(JoinAggregate.Average)));
        }
    }

    [Fact]
    public void At_64KB_estimates_are_close_and_within_their_bounds()
    {
        TreeTrials counts = new();
        TreeTrials values = new();
        for (int seed = 100; seed < 125; seed++)
        {
            using var tree = new RandomTree(seed, rows: 60_000);
            Try(tree, seed, counts, values);
            Try(tree, -seed, counts, values);

            // It takes over a hundred estimates to tell a coverage of 92% from one of 95%.
            for (int run = 1; run <= 8; run++)
            {
                counts.Add(tree.Count, Small(tree, (1000 * run) + seed).Estimate());
            }
        }

        Assert.InRange(counts.Count, 100, 250);
        counts.AssertClose();
        counts.AssertBoundsHold();
        values.AssertBoundsHold();
    }

    [Fact]
    public void Exact_takes_slices_until_everything_is_counted()
    {
        int mostPasses = 0;
        for (int seed = 200; seed < 212; seed++)
        {
            using var tree = new RandomTree(seed, rows: 8000);
            Table[] tables = tree.Tables(Support.Tiny, inMemory: true);
            var join = new JoinTree(tables, tree.Links) { Exact = true };
            IsExactly(tree.Count, join.Estimate());
            mostPasses = Math.Max(mostPasses, tables.Max(PassesOver));
            IsExactly(tree.Sum, join.Estimate(Asking(JoinAggregate.Sum)));
            IsExactly(AverageOf(tree), join.Estimate(Asking(JoinAggregate.Average)));
        }

        Assert.True(mostPasses > 3);
    }

    private static void Try(RandomTree tree, int seed, TreeTrials counts, TreeTrials values)
    {
        JoinTree join = Small(tree, seed);
        counts.Add(tree.Count, join.Estimate());
        values.Add(tree.Sum, join.Estimate(Asking(JoinAggregate.Sum)));
        values.Add(AverageOf(tree), join.Estimate(Asking(JoinAggregate.Average)));
    }

    private static JoinTree Small(RandomTree tree, int seed) =>
        new(tree.Tables(new SketchOptions { Memory = 64 << 10, Seed = seed }), tree.Links);

    private static double? AverageOf(RandomTree tree) => tree.Count == 0 ? null : tree.Sum / tree.Count;
}
