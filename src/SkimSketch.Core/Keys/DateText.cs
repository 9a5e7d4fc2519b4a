using System.Globalization;
using System.Text.RegularExpressions;

namespace SkimSketch.Keys;

/// <summary>Dates as keys. Nothing here depends on the machine's zone, culture or clock.</summary>
internal static class DateText
{
    private const DateTimeStyles Styles =
        DateTimeStyles.AdjustToUniversal | DateTimeStyles.AllowWhiteSpaces | DateTimeStyles.NoCurrentDateDefault;

    private static readonly Regex YearFirst = new(@"^[0-9]{4}[-/.][0-9]{1,2}[-/.][0-9]{1,2}");
    private static readonly Regex DayAndMonthAsNumbers = new(@"^([0-9]{1,2})[-/. ]+([0-9]{1,2})[-/. ]+([0-9]{2,4})(.*)$");
    private static readonly Regex MonthNameAndYear = new(@"^(?=.*\p{L}).*(?<![0-9+])[0-9]{4}(?![0-9])");

    // Windows PowerShell's JSON: milliseconds since 1970 in UTC. An offset only tells where it was written.
    private static readonly Regex JsonDate = new(@"^\\?/Date\((-?[0-9]{1,15})(?:[-+][0-9]{4})?\)\\?/$");
    private static readonly string[] CompactFormats =
    [
        "yyyyMMdd",
        "yyyyMMdd'T'HHmmssK",
        "yyyyMMddHHmmssK",
        "dd/MMM/yyyy:HH:mm:ss zzz",
    ];

    public static string Format(DateTime date) =>
        (date.Kind == DateTimeKind.Local ? date.ToUniversalTime() : date).ToString(
            "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK",
            CultureInfo.InvariantCulture
        );

    public static bool TryNormalize(string text, CultureInfo? culture, out string normal)
    {
        bool parsed = TryParse(text, culture, out DateTime date);
        normal = parsed ? Format(date) : "";
        return parsed;
    }

    public static bool HasDayAndMonthAsNumbers(string text) => DayAndMonthAsNumbers.IsMatch(text);

    public static string Advice(string text, CultureInfo? culture) =>
        culture is null && HasDayAndMonthAsNumbers(text)
            ? "The order of day and month is ambiguous: say which with -Culture, such as en-US or en-GB."
            : "Write it as ISO 8601 (2026-03-04), or give the -Culture that it is written in.";

    public static bool TryParse(string text, CultureInfo? culture, out DateTime date)
    {
        CultureInfo invariant = CultureInfo.InvariantCulture;
        if (YearFirst.IsMatch(text))
        {
            return DateTime.TryParse(text, invariant, Styles, out date);
        }

        if (DateTime.TryParseExact(text, CompactFormats, invariant, Styles, out date))
        {
            return true;
        }

        if (JsonDate.Match(text) is { Success: true } json)
        {
            return TryFromUnixTime(long.Parse(json.Groups[1].Value, invariant), out date);
        }

        Match numeric = DayAndMonthAsNumbers.Match(text);
        if (!numeric.Success)
        {
            // Without a year the runtime would take this year's.
            return MonthNameAndYear.IsMatch(text)
                && DateTime.TryParse(text, culture ?? invariant, Styles, out date)
                && date.Year > 1;
        }

        if (culture is not null)
        {
            return DateTime.TryParse(text, culture, Styles, out date);
        }

        bool monthFirst = DateTime.TryParse(numeric.Result("$3-$1-$2$4"), invariant, Styles, out DateTime american);
        bool dayFirst = DateTime.TryParse(numeric.Result("$3-$2-$1$4"), invariant, Styles, out DateTime european);
        date = monthFirst ? american : european;
        return numeric.Groups[3].Length == 4 && (monthFirst != dayFirst || (monthFirst && american == european));
    }

    private static bool TryFromUnixTime(long milliseconds, out DateTime date)
    {
        bool isInRange =
            milliseconds >= DateTimeOffset.MinValue.ToUnixTimeMilliseconds()
            && milliseconds <= DateTimeOffset.MaxValue.ToUnixTimeMilliseconds();
        date = isInRange ? DateTimeOffset.FromUnixTimeMilliseconds(milliseconds).UtcDateTime : default;
        return isInRange;
    }
}
