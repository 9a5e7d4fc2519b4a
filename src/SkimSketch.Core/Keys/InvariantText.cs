using System.Collections;
using System.Globalization;
using System.Net;

namespace SkimSketch.Keys;

/// <summary>The text of a .NET value as a key: the same under any culture, time zone or runtime.</summary>
internal static class InvariantText
{
    /// <summary>Whether a value is one key, as opposed to a record or a list.</summary>
    public static bool IsScalar(object value) =>
        value is string or IConvertible or byte[] or IPAddress or Uri or Version || (value is IFormattable and not IEnumerable);

    /// <summary>A composite key as it is shown.</summary>
    public static string OfParts(IEnumerable<object?> parts) => string.Join(", ", parts.Select(part => Of(part ?? "").Trim()));

    public static string Of(object value) =>
        value switch
        {
            string text => text,
            double number => Shortest(number, 15, 17, text => double.Parse(text, CultureInfo.InvariantCulture) == number),
            float number => Shortest(number, 6, 9, text => float.Parse(text, CultureInfo.InvariantCulture) == number),
            decimal number => WithoutExponent(number.ToString(CultureInfo.InvariantCulture)),
            DateTime date => DateText.Format(date),
            DateTimeOffset date => DateText.Format(date.UtcDateTime),
            byte[] bytes => BitConverter.ToString(bytes).Replace("-", ""),
            Uri uri => uri.OriginalString,
            IFormattable other => other.ToString(FormatOf(other.GetType()), CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    // By name, because netstandard2.0 does not know these types but may be handed one.
    private static string? FormatOf(Type type) =>
        type.FullName switch
        {
            "System.DateOnly" => "yyyy-MM-dd",
            "System.TimeOnly" => "HH:mm:ss.FFFFFFF",
            _ => null,
        };

    // The round-trip format "R" gives different digits on .NET Framework and .NET; a fixed precision does not.
    private static string Shortest(IFormattable number, int fewestDigits, int mostDigits, Func<string, bool> roundTrips)
    {
        string text = "";
        for (int digits = fewestDigits; digits <= mostDigits; digits++)
        {
            text = number.ToString("G" + digits.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
            try
            {
                if (roundTrips(text))
                {
                    break;
                }
            }
            catch (OverflowException)
            {
                // .NET Framework throws when the largest number was rounded up; more digits will do.
            }
        }

        return WithoutExponent(text);
    }

    private static string WithoutExponent(string number)
    {
        ByteBuffer source = new(),
            plain = new();
        source.Append(number);
        return NumberText.Invariant.TryNormalize(source.Span, plain) ? plain.ToString() : number;
    }
}
