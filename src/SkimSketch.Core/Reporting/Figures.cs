using System.Globalization;
using SkimSketch.Estimation;

namespace SkimSketch.Reporting;

/// <summary>The figures in a page's tables. What was not counted is given as a range.</summary>
internal static class Figures
{
    public static string Range(Interval amount) =>
        amount.IsExact ? Wording.Number(amount.Value) : $"{Wording.Number(amount.Lower)} to {Wording.Number(amount.Upper)}";

    /// <summary>The ends of a range are rounded outwards.</summary>
    public static string Percent(Interval share)
    {
        double least = Numbers.Clamp(Math.Floor(1000 * share.Lower) / 1000, 0, 1);
        double most = Numbers.Clamp(Math.Ceiling(1000 * share.Upper) / 1000, 0, 1);
        return share.IsExact ? Percent(share.Value) : $"{Percent(least)} to {Percent(most)}";
    }

    /// <summary>How to read the figures.</summary>
    public static string Legend(bool areExact, double confidence) =>
        areExact
            ? "Every figure was counted exactly."
            : $"A range holds the true figure with {Wording.Number(100 * confidence)}% confidence. A single figure is exact.";

    /// <summary>An amount as a part of a whole that is known. A part of nothing is zero.</summary>
    public static Interval Over(this Interval amount, double whole) =>
        whole > 0
            ? new Interval(amount.Value / whole, amount.Below / whole, amount.Above / whole, amount.IsExact)
            : Interval.Exactly(0);

    // A share that is not quite none or all never reads as 0% or 100%.
    private static string Percent(double share) =>
        share switch
        {
            > 0 and < 0.0005 => "<0.1%",
            >= 0.9995 and < 1 => ">99.9%",
            _ => (100 * share).ToString("0.#", CultureInfo.InvariantCulture) + "%",
        };
}
