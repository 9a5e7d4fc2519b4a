using SkimSketch.Bench.Accuracy;
using static SkimSketch.Tests.Support;

namespace SkimSketch.Tests.Estimation;

/// <summary>A small version of the accuracy run. With 100 seeds, 88% is three deviations below 95%.</summary>
public class AccuracyTests
{
    private const int Seeds = 100,
        Keys = 12_000;
    private static readonly uint[] Skewed = Workload.Zipf(1.0, Keys, 40_000, 1),
        List = [.. Enumerable.Range(0, Keys).Select(key => (uint)key)];
    private static readonly Workload Shifted = new(
        "",
        Skewed,
        [.. Workload.Zipf(1.0, Keys, 40_000, 2).Select(key => key + 10)],
        16 << 10
    );

    private static readonly Dictionary<string, (Workload Workload, double MostError)> Cases = new()
    {
        ["shifted"] = (Shifted, 1),
        ["half deleted"] = (Shifted with { DeletesHalf = true }, 2),
        ["merged"] = (Shifted with { Parts = 8 }, 2),
        ["sorted"] = (Shifted.Ordered("", keys => [.. keys.Order()]), 1),
        ["heavy keys last"] = (Shifted.Ordered("", keys => [.. keys.OrderDescending()]), 1),
        ["foreign key"] = (Shifted with { Right = List }, 8),
        ["heavy key without a partner"] = ((Shifted with { Right = List }).WithOrphan(), 15),
        ["lists that barely overlap"] = (
            Shifted with
            {
                Left = List,
                Right = [.. List.Select(key => key + (Keys * 9 / 10))],
            },
            15
        ),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Hybrid_is_close_and_its_intervals_hold(string name)
    {
        Score[] scores = Trials.Run(
            Cases[name].Workload,
            SketchAlgorithm.Hybrid,
            Seeds,
            [.. Enum.GetValues<JoinType>().Select(type => new JoinQuery { JoinType = type })]
        );
        Assert.InRange(scores[0].Error, 0, Cases[name].MostError);
        Assert.InRange(scores[0].Width, 0, 4 * Cases[name].MostError);
        Assert.All(scores, score => Assert.InRange(score.Coverage, 88, 100));
    }

    [Theory]
    [InlineData(SketchAlgorithm.Hybrid, 16)]
    [InlineData(SketchAlgorithm.Dyadic, 512)]
    [InlineData(SketchAlgorithm.Agms, 16)]
    public void Counts_sums_and_averages_lie_within_their_bounds(SketchAlgorithm algorithm, int kilobytes)
    {
        Workload workload = (
            Shifted with
            {
                Left = Skewed[..6000],
                Right = Shifted.Right[..6000],
                Memory = kilobytes << 10,
            }
        ).WithValues();
        Score[] scores = Trials.Run(
            workload,
            algorithm,
            50,
            [.. Enum.GetValues<JoinAggregate>().Select(aggregate => new JoinQuery { Aggregate = aggregate })]
        );
        Assert.All(scores, score => Assert.InRange(score.Coverage, 86, 100));
    }

    [Theory]
    [InlineData("{0}")]
    [InlineData("00000000-0000-0000-0000-{0:D12}")]
    [InlineData("{0:B16}")]
    public void Sequential_and_look_alike_keys_cause_no_bias(string format)
    {
        string[] keys = [.. List.Select(key => string.Format(null, format, key))];
        double[] errors =
        [
            .. Enumerable
                .Range(1, 40)
                .Select(seed =>
                    Join.Estimate(
                        Of(keys[..8000], Tiny with { Seed = seed }),
                        Of(keys[4000..], Tiny with { Seed = seed })
                    ).Estimate!.Value - 4000
                ),
        ];
        double standardError = Math.Sqrt(errors.Average(error => error * error) / errors.Length);
        Assert.InRange(errors.Average(), -3 * standardError, 3 * standardError);
    }
}
