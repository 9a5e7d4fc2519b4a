using SkimSketch.Bench.Accuracy;
using SkimSketch.Estimation.Published;
using SkimSketch.Sketches.Published;
using static SkimSketch.Tests.Support;

namespace SkimSketch.Tests.Estimation;

public class PublishedTests
{
    private static readonly Workload Shifted = new(
        "",
        Workload.Zipf(1.2, 4000, 20_000, 1),
        [.. Workload.Zipf(1.2, 4000, 20_000, 2).Select(key => key + 20)],
        0
    );
    private static readonly SketchOptions Dyadic = new()
    {
        Algorithm = SketchAlgorithm.Dyadic,
        Width = 256,
        Depth = 9,
        DomainBits = 12,
    };
    private static readonly SketchOptions Agms = Dyadic with { Algorithm = SketchAlgorithm.Agms, DomainBits = null };

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_dyadic_walk_finds_the_values_that_the_domain_scan_finds(int seed)
    {
        var sketch = (DyadicSketch)Of(Shifted.Right, Dyadic with { Seed = seed }).Snapshot().Synopsis;

        // At the text's own threshold. Far below it the scan also returns noise, which the walk's upper levels filter out.
        double threshold = SkimmedStream.Threshold(sketch, Shifted.Right.Length, factor: 1);
        List<ulong> scanned = DenseSearch.ScanDomain(sketch, threshold);
        Assert.Equal(scanned, DenseSearch.WalkDyadicIntervals(sketch, threshold));
        Assert.Superset(
            Shifted.Right.CountBy(key => (ulong)key).Where(key => key.Value > 3 * threshold).Select(key => key.Key).ToHashSet(),
            scanned.ToHashSet()
        );
        Assert.InRange(scanned.Count, 10, 30);
    }

    [Fact]
    public void Skimming_beats_the_baseline_on_skewed_streams() =>
        Assert.InRange(
            Trials.Run(Shifted, Dyadic, 20, new JoinQuery())[0].Error,
            0,
            Trials.Run(Shifted, Agms, 20, new JoinQuery())[0].Error / 2
        );

    [Fact]
    public void Simple_skimming_beats_the_baseline_too()
    {
        (double Plain, double Skimmed)[] estimates =
        [
            .. Enumerable
                .Range(1, 8)
                .Select(seed =>
                {
                    Sketch left = Of(Shifted.Left, Agms with { Seed = seed }),
                        right = Of(Shifted.Right, Agms with { Seed = seed });
                    return (
                        Join.Estimate(left, right).SparseSparse,
                        Join.EstimateBySimpleSkimming(left, right, Enumerable.Range(0, 300).Cast<object>(), 400)
                    );
                }),
        ];
        Assert.InRange(
            Trials.Error(Shifted, estimates.Select(pair => pair.Skimmed)),
            0,
            Trials.Error(Shifted, estimates.Select(pair => pair.Plain))
        );
    }

    [Fact]
    public void Sketches_sized_for_an_error_reach_it()
    {
        Workload self = Shifted with { Right = Shifted.Left };
        double join = self.Truth(new JoinQuery());
        foreach (
            SketchOptions options in new[]
            {
                SketchOptions.ForAgms(0.2, 0.05, join, join, join),
                SketchOptions.ForDyadic(0.2, 0.05, 20_000, join, 12),
            }
        )
        {
            Assert.InRange(Trials.Run(self, options, 10, new JoinQuery())[0].Error, 0, 20);
        }

        Refused(SketchError.InvalidOption, () => SketchOptions.ForAgms(0, 0.05, 1, 1, 1));
    }
}
