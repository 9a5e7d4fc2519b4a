using SkimSketch.Estimation;

namespace SkimSketch.Planning.Trees;

/// <summary>Bounds for totals that were estimated from a sample.</summary>
internal static class SampleBounds
{
    /// <summary>
    /// A sample cannot show what it missed, but that came in pieces no larger than the grain. If the truth is d further out,
    /// the variance is thus at most d × grain more than it seems, and the margin solves d² = z²(variance + d × grain).
    /// </summary>
    /// <param name="total">The estimate.</param>
    /// <param name="variance">Its variance, as the sample shows it.</param>
    /// <param name="grain">The most that one draw can add.</param>
    /// <param name="isSigned">Whether the pieces may be negative.</param>
    /// <param name="confidence">How often the bounds should hold.</param>
    public static Interval Around(double total, double variance, double grain, bool isSigned, double confidence)
    {
        double z = Statistics.TwoSidedQuantile(confidence);
        double half = z * z * grain / 2;
        double margin = half + Math.Sqrt((half * half) + (z * z * variance));
        return new Interval(total, isSigned ? margin : z * Math.Sqrt(variance), margin);
    }

    /// <summary>An average, from the number of its values and the bounds of Σ(value − estimate), which is near zero.</summary>
    public static Interval Average(double estimate, Interval excess, Interval count, double least, double greatest)
    {
        Interval average =
            count.Lower > 0
                ? new Interval(estimate, excess.Below / count.Lower, excess.Above / count.Lower)
                : Interval.Around(estimate, greatest - least);
        return average.Within(least, greatest);
    }
}
