using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using SkimSketch.Keys;
using SkimSketch.Sketches;

namespace SkimSketch.Estimation.Investigation.Hints;

/// <summary>An option that makes more keys equal, with its effect on a key. A new hint is one more of these.</summary>
/// <param name="Option">The option, as the end of "read both sides ...".</param>
/// <param name="Read">The keys that a text gives under the option, each in its plainest spelling; none if it is refused.</param>
internal sealed record Respelling(string Option, Func<string, string[]> Read)
{
    public static readonly Respelling[] ByValue =
    [
        OfType(KeyType.Number, PlainNumber),
        OfType(KeyType.Guid, text => Guid.TryParse(text, out Guid guid) ? guid.ToString("D") : null),
        OfType(KeyType.IPAddress, AddressText.Usual) with { Drops = text => AddressText.HasPort(text) ? ":" : "" },
        OfType(KeyType.MacAddress, text => MacAddressText.TryNormalize(text, out string normal) ? normal : null),
        OfType(KeyType.Date, text => DateText.TryNormalize(text, null, out string normal) ? normal : null),
    ];

    // Every pattern matches every key, and leaves alone those that it is not meant for: following it must lose no row.
    private static readonly Respelling[] ByPattern =
    [
        // DOMAIN\ann; ann@example.com; one against the other
        OfPattern(@"([^\\]+)\\*$", @"\"),
        OfPattern(@"^(.[^@]*)", "@"),
        OfPattern(@"^(?:.*\\)?(.[^@]*)", @"\@"),
        // CN=ann,OU=Staff
        OfPattern(@"^(?:CN=)?((?<=CN=)[^,]+|.+)", "="),
        // Ann Lee <ann@example.com>
        OfPattern(@"^(?:.*<(?=.+>$))?((?<=<).+(?=>$)|.+)", "<"),
        // web01:443, but no IPv6 address
        OfPattern(@"^([^:]+(?=:\d+$)|.+)", ":"),
        // web01.example.com and WEB01$, but not ann.lee
        OfPattern(@"^(\p{L}[\w-]*(?=\$$|\.local$|(?:\.[\w-]+){2,}$)|.+)", ".$"),
        OfPattern(@"^(\p{L}[^.$]*|.+)", ".$") with { IsLastResort = true },
        // ="007", '007 and [007]
        OfPattern(@"^[=""'\[({]*(.+?)[""'\])}]*$", "\"'[({") with { Drops = _ => "" },
        // 007 and 7.0, among keys that are no numbers
        OfPattern(@"^0*(.+?)(?:\.0+)?$", text => text[0] == '0' || text.Contains(".0", StringComparison.Ordinal)),
        OfPattern(@"^[\p{Cf}\p{Cc}]*(.+?)[\p{Cf}\p{Cc}]*$", HasInvisible),
    ];

    private static readonly Respelling[] BySplitting = [OfList(';'), OfList(','), OfList('|')];

    public KeyType? Type { get; init; }

    /// <summary>
    /// What kind of thing the option cuts from a text, or nothing if it loses no meaning. Two keys that lose the same kind, as
    /// <c>ann@a.example</c> and <c>ann@b.example</c> do, may well be different keys.
    /// </summary>
    public Func<string, string> Drops { get; init; } = _ => "";

    /// <summary>Whether the option makes different keys equal so easily that only an empty join calls for it.</summary>
    public bool IsLastResort { get; init; }

    /// <summary>The options that are open to a sketch, the plainest first.</summary>
    public static IEnumerable<Respelling> For(SketchState state)
    {
        List<Respelling> options = [.. ByValue, .. ByPattern];
        if (state.KeyParts == 1)
        {
            options.AddRange(BySplitting);
            options.Add(WithoutInvisible(state));
        }

        if (state.Options.CaseSensitive)
        {
            options.Add(new Respelling("without -CaseSensitive", text => [text.ToLowerInvariant()]) { IsLastResort = true });
        }

        return options;
    }

    /// <summary>Whether a character shows as nothing, or as a plain blank that it is not.</summary>
    public static bool IsInvisible(char c) =>
        c is < ' ' or > '~'
        && char.GetUnicodeCategory(c) is UnicodeCategory.Format or UnicodeCategory.Control or UnicodeCategory.SpaceSeparator;

    private static bool HasInvisible(string text) => text.Any(IsInvisible);

    private static Respelling OfType(KeyType type, Func<string, string?> plain) =>
        new($"with -KeyType {type}", text => plain(text) is { } key ? [key] : []) { Type = type };

    private static Respelling OfPattern(string pattern, string marks)
    {
        char[] sought = marks.ToCharArray();
        return OfPattern(pattern, text => text.IndexOfAny(sought) >= 0) with
        {
            Drops = text => new string(Array.FindAll(sought, text.Contains)),
        };
    }

    // Most keys fail the cheap test, and most joins never build the expression.
    private static Respelling OfPattern(string pattern, Func<string, bool> mayChange)
    {
        var regex = new Lazy<Regex>(() => new Regex(pattern, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant));
        return new Respelling(
            $"with -KeyPattern {Literal(pattern)}",
            text => text.Length > 0 && mayChange(text) ? NotEmpty([regex.Value.Match(text).Groups[1].Value]) : [text]
        );
    }

    private static Respelling OfList(char separator) =>
        new($"with -Split '{separator}'", text => text.Contains(separator) ? NotEmpty(text.Split(separator)) : [text])
        {
            Drops = text => text.Contains(separator) ? "list" : "",
        };

    // No pattern can take a character out of the middle of a key.
    private static Respelling WithoutInvisible(SketchState state)
    {
        string key = state.Property.Count == 1 ? $"$_.{Literal(Display.Escape(state.Property[0]))}" : "$_";
        return new Respelling(
            $@"with a computed key, such as -Property {{ {key} -replace '[\p{{Cf}}\p{{Cc}}]' -replace '\p{{Zs}}', ' ' }}",
            text => HasInvisible(text) ? NotEmpty([Clean(text)]) : [text]
        );

        static string Clean(string text) => Regex.Replace(Regex.Replace(text, @"[\p{Cf}\p{Cc}]", ""), @"\p{Zs}", " ");
    }

    private static string? PlainNumber(string text)
    {
        var plain = new ByteBuffer(text.Length);
        return NumberText.Invariant.TryNormalize(Encoding.UTF8.GetBytes(text), plain) ? plain.ToString() : null;
    }

    private static string[] NotEmpty(string[] keys) =>
        Array.FindAll(Array.ConvertAll(keys, key => key.Trim()), key => key.Length > 0);

    /// <summary>A text as PowerShell takes it literally.</summary>
    private static string Literal(string text) => $"'{text.Replace("'", "''")}'";
}
