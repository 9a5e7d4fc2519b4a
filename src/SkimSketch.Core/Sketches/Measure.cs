using System.Runtime.CompilerServices;

namespace SkimSketch.Sketches;

/// <summary>A linear function of a tally: the number that one side of a join contributes for a key.</summary>
internal readonly record struct Measure(double OfCount, double OfValued, double OfSum)
{
    public static Measure Count => new(1, 0, 0);

    public static Measure Valued => new(0, 1, 0);

    public static Measure Sum => new(0, 0, 1);

    /// <summary>Whether it counts rows, and so cannot be negative while no net count is.</summary>
    public bool CountsRows => OfSum == 0;

    /// <summary>The sum of the values' distances from <paramref name="mean"/>.</summary>
    public static Measure SumAbout(double mean) => new(0, -mean, 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(in Tally tally) => (OfCount * tally.Count) + (OfValued * tally.Valued) + (OfSum * tally.Sum);
}
