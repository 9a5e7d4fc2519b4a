using SkimSketch.Bench.Accuracy;
using SkimSketch.Estimation;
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

    [Theory]
    [InlineData(SketchAlgorithm.Agms, 0)]
    [InlineData(SketchAlgorithm.Agms, 1.2)]
    [InlineData(SketchAlgorithm.Dyadic, 0)]
    [InlineData(SketchAlgorithm.Dyadic, 1.2)]
    public void Sketches_sized_for_an_error_exceed_it_no_more_often_than_allowed(SketchAlgorithm algorithm, double skew)
    {
        const double Epsilon = 0.25;
        const double Delta = 0.05;
        const int Seeds = 200;
        uint[] keys = Workload.Zipf(skew, 20, 2000, 3);
        var self = new Workload("", keys, keys, 0);
        double join = self.Truth(new JoinQuery());
        SketchOptions sized =
            algorithm == SketchAlgorithm.Agms
                ? SketchOptions.ForAgms(Epsilon, Delta, join, join, join)
                : SketchOptions.ForDyadic(Epsilon, Delta, keys.Length, join, domainBits: 6);

        Assert.InRange(ShareMissed(sized), 0, Delta);
        Assert.InRange(ShareMissed(sized with { Width = 8, Depth = 1 }), 2 * Delta, 1);

        double ShareMissed(SketchOptions options) =>
            Trials
                .Each(self, options, Seeds, (left, right) => new JoinCalculator(left, right, new JoinQuery()).Estimate())
                .Average(answer => Math.Abs(answer.Estimate!.Value - join) > Epsilon * join ? 1.0 : 0);
    }

    [Fact]
    public void No_sketch_can_be_sized_for_no_error() =>
        Refused(SketchError.InvalidOption, () => SketchOptions.ForAgms(0, 0.05, 1, 1, 1));

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Values_that_only_collide_with_dense_ones_are_not_listed(int seed)
    {
        var sketch = new Sketch(Dyadic with { Width = null, Depth = null, Memory = 64 << 10, Seed = seed });
        for (int year = 1871; year <= 2020; year++)
        {
            sketch.Add(year, year - 1800);
        }

        string[] years = [.. Enumerable.Range(1871, 150).Select(year => $"{year}")];
        IReadOnlyList<KeyFrequency> listed = Frequency.Heaviest(sketch, top: 1000);
        Assert.InRange(listed.Count(key => years.Contains(key.Key)), 20, 150);
        Assert.InRange(listed.Count(key => !years.Contains(key.Key)), 0, 5);
    }

    [Theory]
    [InlineData(SketchAlgorithm.Agms)]
    [InlineData(SketchAlgorithm.Dyadic)]
    public void A_handful_of_counters_claims_no_more_than_the_row_counts_prove(SketchAlgorithm algorithm)
    {
        Sketch sketch = Of(Enumerable.Range(0, 100), new SketchOptions { Algorithm = algorithm, Width = 2, Depth = 2 });
        JoinEstimate answer = Join.Estimate(sketch, sketch);
        Assert.Equal(0, answer.LowerBound);
        Assert.Equal(100 * 100, answer.UpperBound);
    }
}
