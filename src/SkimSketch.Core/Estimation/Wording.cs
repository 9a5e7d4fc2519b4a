using System.Globalization;

namespace SkimSketch.Estimation;

/// <summary>Puts results into words. What was not counted is given as a range.</summary>
internal static class Wording
{
    public static string Number(double value)
    {
        // A custom format keeps only 15 digits.
        string format = Math.Abs(value) switch
        {
            0 or (>= 1e15 and < 1e21) => "N0",
            >= 0.01 and < 1e15 => "#,0.####",
            _ => "G6",
        };
        return value.ToString(format, CultureInfo.InvariantCulture);
    }

    public static string Count(double count, string noun) => $"{Number(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>As in "exactly 61 rows" or "a sum of between 10 and 12".</summary>
    public static string Amount(JoinEstimate answer) =>
        (answer.Bounds, answer.Aggregate) switch
        {
            (null, _) => "no values to average",
            ({ } rows, JoinAggregate.Count) => Rows(rows),
            ({ } sum, JoinAggregate.Sum) => $"a sum of {Between(sum)}",
            ({ } mean, _) => $"an average of {Between(mean)}",
        };

    public static string Rows(Interval rows) => $"{Between(rows)} {(rows is { IsExact: true, Value: 1 } ? "row" : "rows")}";

    public static string JoinName(JoinType type) => $"{type.ToString().ToLowerInvariant()} join";

    /// <summary>The two sides' names, once if they are the same.</summary>
    public static string Sides(string left, string right) =>
        string.Equals(left, right, StringComparison.OrdinalIgnoreCase) ? left : $"{Name(left)} = {Name(right)}";

    /// <summary>An answer as one sentence, without its full stop. It may name the tables that are joined.</summary>
    public static string Sentence(JoinEstimate answer, string? tables = null)
    {
        string of = tables is null ? "" : $" of {tables}";
        string key = answer.Key.Length == 0 ? "" : $" on {answer.Key}";
        string group = answer.Group is null ? "" : $" for the group {GroupName(answer.Group)}";
        string confidence = answer.IsExact ? "" : $", at {Number(100 * answer.Confidence)}% confidence";
        return $"The {JoinName(answer.JoinType)}{of}{key} has {Amount(answer)}{group}{confidence}";
    }

    public static string GroupName(string group) => group.Length == 0 ? "(empty)" : group;

    /// <summary>Half an interval's width as a part of its estimate, which counts as 1 if it is zero.</summary>
    public static double RelativeError(double estimate, double lower, double upper) =>
        (upper - lower) / 2 / (estimate == 0 ? 1 : Math.Abs(estimate));

    private static string Between(Interval amount) =>
        amount.IsExact ? $"exactly {Number(amount.Value)}" : $"between {Number(amount.Lower)} and {Number(amount.Upper)}";

    private static string Name(string name) => name.Length == 0 ? "(keys)" : name;
}
