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
        OfType(KeyType.Number, text => PlainNumber(text, NumberText.Invariant)),
        OfType(KeyType.Guid, text => Guid.TryParse(text, out Guid guid) ? guid.ToString("D") : null),
        OfType(KeyType.IPAddress, AddressText.Usual) with { Drops = text => AddressText.HasPort(text) ? ":" : "" },
        OfType(KeyType.MacAddress, text => MacAddressText.TryNormalize(text, out string normal) ? normal : null),
        OfType(KeyType.Date, text => DateText.TryNormalize(text, null, out string normal) ? normal : null),
    ];

    // Thousands parted by commas and decimal commas; month first and day first.
    private static readonly Respelling[] ByCulture = [.. OfCulture("en-US"), .. OfCulture("de-DE")];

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

    private static readonly Respelling[] BySplitting = [OfList(';'), OfList(','), OfList('|'), OfList('\n')];

    public KeyType? Type { get; init; }

    /// <summary>
    /// What kind of thing the option cuts from a text, or nothing if it loses no meaning. Two keys that lose the same kind, as
    /// <c>ann@a.example</c> and <c>ann@b.example</c> do, may well be different keys.
    /// </summary>
    public Func<string, string> Drops { get; init; } = _ => "";

    /// <summary>Whether the option makes different keys equal so easily that only an empty join calls for it.</summary>
    public bool IsLastResort { get; init; }

    /// <summary>The option is tried only if some key passes this test.</summary>
    public Func<string, bool> IsCalledFor { get; init; } = _ => true;

    /// <summary>The options that are open to a sketch, the plainest first.</summary>
    public static IEnumerable<Respelling> For(SketchState state)
    {
        List<Respelling> options = [.. ByValue, .. ByCulture, .. ByPattern];
        if (state.KeyParts == 1)
        {
            options.AddRange(BySplitting);
            options.Add(WithoutInvisible(state));
            options.Add(WithPlainPunctuation(state));
        }

        if (state.Options.CaseSensitive)
        {
            options.Add(new Respelling("without -CaseSensitive", text => [text.ToLowerInvariant()]) { IsLastResort = true });
        }

        return options;
    }

    /// <summary>Whether a character shows as nothing, or as a plain blank that it is not.</summary>
    public static bool IsInvisible(char c) =>
        c is (< ' ' or > '~') and not ('\n' or '\r')
        && char.GetUnicodeCategory(c) is UnicodeCategory.Format or UnicodeCategory.Control or UnicodeCategory.SpaceSeparator;

    /// <summary>Whether it is a dash or an apostrophe as word processors write them.</summary>
    public static bool IsTypographic(char c) => c is (>= '\u2010' and <= '\u2015') or '\u2018' or '\u2019';

    private static bool HasInvisible(string text) => text.Any(IsInvisible);

    private static Respelling OfType(KeyType type, Func<string, string?> plain) =>
        new($"with -KeyType {type}", text => plain(text) is { } key ? [key] : []) { Type = type };

    private static Respelling[] OfCulture(string name)
    {
        CultureInfo culture;
        try
        {
            culture = CultureInfo.GetCultureInfo(name);
        }
        catch (CultureNotFoundException)
        {
            // The runtime has no culture data here, so nobody could follow the hint.
            return [];
        }

        var numbers = new NumberText(culture);
        return
        [
            OfType(KeyType.Number, text => PlainNumber(text, numbers)) with
            {
                Option = $"with -KeyType Number -Culture {name}",
                IsCalledFor = text => text.Contains(','),
            },
            OfType(KeyType.Date, text => DateText.TryNormalize(text, culture, out string normal) ? normal : null) with
            {
                Option = $"with -KeyType Date -Culture {name}",
                IsCalledFor = DateText.HasDayAndMonthAsNumbers,
            },
        ];
    }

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
        new(
            separator == '\n' ? "with -Split \"`n\"" : $"with -Split '{separator}'",
            text => text.Contains(separator) ? NotEmpty(text.Split(separator)) : [text]
        )
        {
            Drops = text => text.Contains(separator) ? "list" : "",
        };

    // No pattern can take a character out of the middle of a key.
    private static Respelling WithoutInvisible(SketchState state)
    {
        return new Respelling(
            $@"with a computed key, such as -Property {{ {KeyOf(state)} -replace '[\p{{Cf}}\p{{Cc}}]' "
                + @"-replace '\p{Zs}', ' ' }",
            text => HasInvisible(text) ? NotEmpty([Clean(text)]) : [text]
        );

        static string Clean(string text) => Regex.Replace(Regex.Replace(text, @"[\p{Cf}\p{Cc}]", ""), @"\p{Zs}", " ");
    }

    private static Respelling WithPlainPunctuation(SketchState state) =>
        new(
            $@"with a computed key, such as -Property {{ {KeyOf(state)} -replace '[\u2010-\u2015]', '-' "
                + @"-replace '[\u2018\u2019]', '''' }",
            text => [text.Any(IsTypographic) ? string.Concat(text.Select(PlainMark)) : text]
        );

    private static char PlainMark(char c) => !IsTypographic(c) ? c : c is '\u2018' or '\u2019' ? '\'' : '-';

    private static string KeyOf(SketchState state) =>
        state.Property.Count == 1 ? $"$_.{Literal(Display.Escape(state.Property[0]))}" : "$_";

    private static string? PlainNumber(string text, NumberText numbers)
    {
        var plain = new ByteBuffer(text.Length);
        return numbers.TryNormalize(Encoding.UTF8.GetBytes(text), plain) ? plain.ToString() : null;
    }

    private static string[] NotEmpty(string[] keys) =>
        Array.FindAll(Array.ConvertAll(keys, key => key.Trim()), key => key.Length > 0);

    /// <summary>A text as PowerShell takes it literally.</summary>
    private static string Literal(string text) => $"'{text.Replace("'", "''")}'";
}
