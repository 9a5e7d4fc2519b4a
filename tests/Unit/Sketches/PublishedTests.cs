using CsCheck;
using SkimSketch.Sketches.Published;
using static SkimSketch.Tests.Support;

namespace SkimSketch.Tests.Sketches;

public class PublishedTests
{
    [Theory]
    [InlineData(SketchAlgorithm.Dyadic)]
    [InlineData(SketchAlgorithm.Agms)]
    public void Merges_and_deletions_give_the_counters_of_the_net_stream(SketchAlgorithm algorithm) =>
        Gen.Select(Streams.Of(1, 300), Streams.Of(1, 300))
            .ForAll(10, input =>
            {
                var options = new SketchOptions
                {
                    Algorithm = algorithm,
                    Width = 32,
                    Depth = 3,
                };
                Sketch first = Streams.Feed(input.Item1, options, true),
                    second = Streams.Feed(input.Item2, options, true);
                Assert.Equal(
                    Counters(Streams.Feed([.. input.Item1, .. input.Item2], options, true)),
                    Counters(first.Merge(second))
                );
                Assert.Equal(Counters(first), Counters(first.Merge(second).Subtract(second)));
            });

    [Fact]
    public void A_dyadic_update_touches_one_counter_in_each_table_of_each_level()
    {
        var sketch = (DyadicSketch)
            Of(
                    ["key"],
                    new SketchOptions
                    {
                        Algorithm = SketchAlgorithm.Dyadic,
                        Width = 64,
                        Depth = 5,
                    }
                )
                .Snapshot()
                .Synopsis;
        Assert.Equal(59, sketch.Levels.Count);
        Assert.All(sketch.Levels.SelectMany(level => level.Counts.Chunk(64)), table => Assert.Equal(1, table.Sum(Math.Abs)));
    }

    private static double[] Counters(Sketch sketch)
    {
        IEnumerable<CounterGrid> grids = sketch.Snapshot().Synopsis is DyadicSketch dyadic
            ? dyadic.Levels
            : [((AtomicSketches)sketch.Snapshot().Synopsis).Grid];
        return [.. grids.SelectMany(grid => grid.Counts.Concat(grid.Valued).Select(count => (double)count).Concat(grid.Sums))];
    }
}
