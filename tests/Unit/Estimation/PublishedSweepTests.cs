using SkimSketch.Bench.Accuracy;

namespace SkimSketch.Tests.Estimation;

/// <summary>The published algorithms over memories, domains and shapes of stream, from flat to steeply skewed.</summary>
public class PublishedSweepTests
{
    [Theory]
    [InlineData(8, 16, 40)]
    [InlineData(12, 16, 40)]
    [InlineData(12, 64, 40)]
    [InlineData(14, 256, 4)]
    [InlineData(24, 64, 20)]
    [InlineData(null, 64, 6)]
    public void Dyadic_holds_its_bounds_and_is_never_much_worse_for_skimming(int? domainBits, int kilobytes, int trials)
    {
        var options = new SketchOptions
        {
            Algorithm = SketchAlgorithm.Dyadic,
            DomainBits = domainBits,
            Memory = kilobytes << 10,
        };
        Dictionary<string, PublishedSweep.Outcome> outcomes = Sweep(options, trials);
        AssertBoundsHold(outcomes);

        // Where no keys collide both errors are about zero, hence the hundredth of a percent.
        Assert.All(outcomes, shape => Assert.InRange(shape.Value.Error, 0, (1.5 * shape.Value.PlainError) + 0.01));
    }

    [Theory]
    [InlineData(SketchAlgorithm.Agms, null, 256, 5)]
    [InlineData(SketchAlgorithm.Agms, null, 16, 5)]
    [InlineData(SketchAlgorithm.Agms, null, 64, 1)]
    [InlineData(SketchAlgorithm.Agms, null, 1, 31)]
    [InlineData(SketchAlgorithm.Dyadic, 8, 64, 1)]
    [InlineData(SketchAlgorithm.Dyadic, 8, 64, 2)]
    [InlineData(SketchAlgorithm.Dyadic, 6, 2, 15)]
    public void Bounds_hold_however_the_counters_are_arranged(SketchAlgorithm algorithm, int? domainBits, int width, int depth)
    {
        var options = new SketchOptions
        {
            Algorithm = algorithm,
            DomainBits = domainBits,
            Width = width,
            Depth = depth,
        };
        AssertBoundsHold(Sweep(options, trials: 15));
    }

    private static Dictionary<string, PublishedSweep.Outcome> Sweep(SketchOptions options, int trials) =>
        PublishedSweep.Shapes.ToDictionary(shape => shape, shape => PublishedSweep.Run(shape, options, trials));

    // A shape alone has too few trials for 95%, but enough to show a collapse.
    private static void AssertBoundsHold(Dictionary<string, PublishedSweep.Outcome> outcomes)
    {
        Assert.InRange(outcomes.Values.Average(outcome => outcome.Coverage), 95, 100);
        Assert.All(outcomes, shape => Assert.InRange(shape.Value.Coverage, 80, 100));
    }
}
