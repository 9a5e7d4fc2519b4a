using SkimSketch.Estimation;

namespace SkimSketch.Planning.Trees;

/// <summary>What a join of several tables comes to.</summary>
/// <param name="Total">Null for an average of exactly no values.</param>
/// <param name="Warnings">Reasons for caution.</param>
internal sealed record TreeAnswer(Interval? Total, IReadOnlyList<string> Warnings)
{
    /// <summary>A double holds every whole number below this.</summary>
    public const double WholeNumbers = 1L << 53;

    public static TreeAnswer Average(double sum, double count) => new(count == 0 ? null : Interval.Exactly(sum / count), []);

    /// <summary>A total of which every term was counted. It is exact unless it had to be rounded.</summary>
    /// <param name="total">The total.</param>
    /// <param name="magnitude">The total of the terms' magnitudes.</param>
    /// <param name="rows">The rows or keys in it. Each is rounded in a few steps, by at most one part in 2⁵³.</param>
    public static TreeAnswer Counted(double total, double magnitude, long rows) =>
        magnitude < WholeNumbers
            ? new TreeAnswer(Interval.Exactly(total), [])
            : new TreeAnswer(Interval.Around(total, 4 * rows * (magnitude / WholeNumbers)), []);

    public static TreeAnswer Estimated(Interval total, string remedy)
    {
        bool isWide = total.Upper - total.Lower > Math.Abs(total.Value);
        return new TreeAnswer(total, isWide ? [$"The interval is wider than the estimate. {remedy}"] : []);
    }
}
