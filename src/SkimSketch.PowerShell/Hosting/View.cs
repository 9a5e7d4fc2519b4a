using System.Globalization;
using SkimSketch.Estimation;

namespace SkimSketch.PowerShell.Hosting;

/// <summary>The cells of the default views. Public only because the format file calls it.</summary>
public static class View
{
    private const string Eighths = " \u258F\u258E\u258D\u258C\u258B\u258A\u2589";

    private static bool CanDraw
    {
        get
        {
            try
            {
                return Console.OutputEncoding.CodePage is 65001 or 1200
                    && Environment.GetEnvironmentVariable("TERM") is not ("dumb" or "linux");
            }
            catch (IOException)
            {
                // A host without a console.
                return false;
            }
        }
    }

    public static string Text(string? text) => Display.Escape(text ?? "");

    /// <summary>With thousands separators, or in scientific notation if it would not fit: a number is never cut.</summary>
    public static string Number(object? number, int width)
    {
        if (number is null)
        {
            return "-";
        }

        double value = LanguagePrimitives.ConvertTo<double>(number),
            size = Math.Abs(value);
        string text = value.ToString(
            size >= 1e6 ? "#,0"
                : size >= 100 ? "#,0.##"
                : size >= 0.01 || size == 0 ? "0.####"
                : "G4",
            CultureInfo.CurrentCulture
        );
        return text.Length <= width
            ? text
            : value.ToString("0." + new string('#', Math.Max(0, Math.Min(6, width - 7))) + "e+0", CultureInfo.CurrentCulture);
    }

    /// <summary>A number that is marked when it is an estimate.</summary>
    public static string About(object? number, bool isExact, int width) =>
        (isExact || number is null ? "" : "~") + Number(number, isExact ? width : width - 1);

    /// <summary>The estimate or, when the truth may well be zero, the interval: no single number would then be fair.</summary>
    public static string Estimate(PSObject result, int width)
    {
        if (!MayBeZero(result))
        {
            return Number(result.Properties["Estimate"].Value, width);
        }

        int room = width - "between 0 and ".Length;
        return $"between {Number(Value(result, "LowerBound"), room)} and {Number(Value(result, "UpperBound"), room)}";
    }

    public static string Margin(PSObject result)
    {
        if (result.Properties["IsExact"].Value is true)
        {
            return "exact";
        }

        if (MayBeZero(result))
        {
            return "";
        }

        double margin = (Value(result, "UpperBound") - Value(result, "LowerBound")) / 2;
        double percent = 100 * margin / Math.Abs(Value(result, "Estimate"));
        string amount = !(percent < 1000)
            ? Number(Math.Ceiling(margin), 6)
            : Math.Max(percent, margin == 0 ? 0 : 0.001)
                .ToString(
                    percent >= 10 ? "0"
                        : percent >= 1 ? "0.0"
                        : percent >= 0.1 ? "0.00"
                        : "0.000",
                    CultureInfo.CurrentCulture
                ) + "%";
        return (CanDraw ? "\u00B1 " : "+-") + amount;
    }

    public static string Percent(double share) => (100 * share).ToString("0.0", CultureInfo.CurrentCulture) + "%";

    /// <summary>A bar whose full width is a share of 1. Any share above zero shows.</summary>
    public static string Bar(double share, int width)
    {
        int eighths = (int)Math.Ceiling(8 * width * Math.Max(0, Math.Min(1, share)));
        return CanDraw
            ? (new string('\u2588', eighths / 8) + Eighths[eighths % 8]).TrimEnd()
            : new string('#', (eighths + 7) / 8);
    }

    public static string Size(long bytes) =>
        bytes switch
        {
            < 1000 => $"{bytes} B",
            < 1000 << 10 => (bytes / 1024.0).ToString("0", CultureInfo.CurrentCulture) + " KB",
            _ => (bytes / 1048576.0).ToString(bytes < 100 << 20 ? "0.0" : "0", CultureInfo.CurrentCulture) + " MB",
        };

    /// <summary>The two sides' names, once if they are the same.</summary>
    public static string Sides(string? left, string? right) => Text(Wording.Sides(left ?? "", right ?? ""));

    /// <summary>A further line above a table, for each side that is several files.</summary>
    public static string Stacked(PSObject result) =>
        string.Concat(
            ((result.BaseObject as JoinEstimate)?.Stacked ?? (result.BaseObject as JoinKey)?.Stacked ?? []).Select(side =>
                $"{Environment.NewLine}{side}"
            )
        );

    /// <summary>The line above a table of estimates.</summary>
    public static string Question(PSObject result)
    {
        string aggregate = $"{result.Properties["Aggregate"].Value}";
        double confidence = LanguagePrimitives.ConvertTo<double>(result.Properties["Confidence"].Value);
        return $"{result.Properties["JoinType"].Value}, {(aggregate == "Count" ? "rows" : aggregate.ToLowerInvariant())}, "
            + $"bounds at {(100 * confidence).ToString("0.###", CultureInfo.CurrentCulture)}% confidence{Stacked(result)}";
    }

    public static string Group(string? group) => Text(Wording.GroupName(group ?? ""));

    /// <summary>A bar whose full width is the largest answer among the groups.</summary>
    public static string GroupBar(PSObject result, int width) =>
        result.BaseObject is JoinEstimate answer ? Bar(answer.ShareOfLargest, width) : "";

    /// <summary>Gives the sketch or the answer of a group the view that shows it.</summary>
    internal static PSObject AsGroup(object result)
    {
        var wrapper = PSObject.AsPSObject(result);
        string name = $"{result.GetType().FullName}#Group";
        if (wrapper.TypeNames[0] != name)
        {
            wrapper.TypeNames.Insert(0, name);
        }

        return wrapper;
    }

    private static bool MayBeZero(PSObject result) =>
        result.Properties["IsExact"].Value is false
        && Value(result, "LowerBound") <= 0
        && Value(result, "UpperBound") >= 0
        && Value(result, "LowerBound") < Value(result, "UpperBound");

    private static double Value(PSObject result, string name) =>
        LanguagePrimitives.ConvertTo<double>(result.Properties[name].Value);
}
