using System.Globalization;
using System.Text;

namespace SkimSketch;

/// <summary>Puts data into messages. Keys come from logs, so nothing in them may reach a terminal as a command.</summary>
internal static class Display
{
    public static string Escape(string text)
    {
        if (!text.Any(IsUnsafe))
        {
            return text;
        }

        var safe = new StringBuilder();
        foreach (char c in text)
        {
            safe.Append(
                c switch
                {
                    '\n' => @"\n",
                    '\r' => @"\r",
                    '\t' => @"\t",
                    _ when IsUnsafe(c) => FormattableString.Invariant($"\\u{(int)c:x4}"),
                    _ => c.ToString(),
                }
            );
        }

        return safe.ToString();
    }

    public static string Quote(string text, int limit = 80) =>
        $"'{Escape(text.Length <= limit ? text : Cut(text, limit) + "...")}'";

    public static string File(string path) => $"'{Escape(path)}'";

    public static string List(IEnumerable<string> names, int limit = 30)
    {
        List<string> all = [.. names];
        string shown = string.Join(", ", all.Take(limit).Select(name => Quote(name)));
        return all.Count == 0 ? "none"
            : all.Count <= limit ? shown
            : $"{shown} and {Number(all.Count - limit)} more";
    }

    public static string Number(long number) => number.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>A size as PowerShell would accept it, when it is a whole number of units.</summary>
    public static string Bytes(long bytes)
    {
        (int shift, string unit) =
            bytes == 0 ? (0, "")
            : bytes % (1 << 30) == 0 ? (30, "GB")
            : bytes % (1 << 20) == 0 ? (20, "MB")
            : bytes % (1 << 10) == 0 ? (10, "KB")
            : (0, "");
        return (bytes >> shift).ToString(CultureInfo.InvariantCulture) + unit;
    }

    /// <summary>The first characters of a text, without splitting a surrogate pair.</summary>
    public static string Cut(string text, int length) =>
        text.Length <= length ? text : text.Substring(0, char.IsHighSurrogate(text[length - 1]) ? length - 1 : length);

    // Besides control codes, the marks that reorder or break a line can disguise what is shown.
    private static bool IsUnsafe(char c) =>
        char.IsControl(c)
        || c is '\u061C' or '\u200E' or '\u200F' or (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}
