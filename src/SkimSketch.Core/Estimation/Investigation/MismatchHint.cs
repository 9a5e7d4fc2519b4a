using System.Text;
using System.Text.RegularExpressions;
using SkimSketch.Keys;
using SkimSketch.Sketches;

namespace SkimSketch.Estimation.Investigation;

/// <summary>Explains an empty join: tries on the kept key names each option that makes more keys equal.</summary>
internal static class MismatchHint
{
    private static readonly string[] KeyPatterns =
    [
        @"([^\\]+)$", // DOMAIN\ann
        @"^([^@]+)", // ann@example.com
        @"([^\\@]+)(?:@|$)", // one against the other
        @"^(?:CN=)?([^,]+)", // CN=ann,OU=Staff
        @"^([^:]+)", // 192.0.2.1:443
        @"^([a-z][^.$]*)", // web01.example.com, WEB01$
        @"(\w(?:.*\w)?)", // quotes or brackets around a key
    ];

    /// <summary>The end of a sentence that shows a key from each side and the remedy, or null.</summary>
    public static string? Find(SketchState left, SketchState right)
    {
        if (
            left.Names is not { Count: > 0 }
            || right.Names is not { Count: > 0 }
            || left.KeyParts != 1
            || left.Options.KeyType != KeyType.Text
        )
        {
            return null;
        }

        (ulong Key, string Name)[] leftNames = [.. left.Names.Entries],
            rightNames = [.. right.Names.Entries];
        int alreadyEqual = leftNames.Count(entry => right.Names[entry.Key] is not null);
        (int Count, string? Hint) best = (2 * alreadyEqual, null);
        foreach ((string option, Func<string, ulong?> fingerprint) in Remedies(left.Options.KeyRules))
        {
            // Names that a remedy lumps together count once: it must find many matches, not one big one.
            Dictionary<ulong, (ulong Key, string Name)> a = Index(leftNames, fingerprint),
                b = Index(rightNames, fingerprint);
            ulong[] gained =
            [
                .. a.Keys.Where(key => b.TryGetValue(key, out (ulong Key, string Name) other) && other.Key != a[key].Key),
            ];
            bool keepsKeysApart = 2 * a.Count >= leftNames.Length || 2 * b.Count >= rightNames.Length;
            if (gained.Length > best.Count && keepsKeysApart)
            {
                best = (
                    gained.Length,
                    $"but some look alike: {Display.Quote(a[gained[0]].Name)} on the left, "
                        + $"{Display.Quote(b[gained[0]].Name)} on the right. "
                        + $"To make them equal, read both sides {option}."
                );
            }
        }

        return best.Hint;
    }

    private static IEnumerable<(string, Func<string, ulong?>)> Remedies(KeyRules rules)
    {
        if (rules.CaseSensitive)
        {
            yield return ("without -CaseSensitive", Under(rules with { CaseSensitive = false }));
        }

        foreach (KeyType type in (KeyType[])[KeyType.Number, KeyType.Guid, KeyType.IPAddress, KeyType.Date])
        {
            yield return ($"with -KeyType {type}", Under(rules with { Type = type }));
        }

        Func<string, ulong?> asText = Under(rules);
        foreach (string pattern in KeyPatterns)
        {
            var regex = new Regex(pattern, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);
            yield return ($"with -KeyPattern '{pattern}'", name => asText(regex.Match(name).Groups[1].Value));
        }
    }

    private static Func<string, ulong?> Under(KeyRules rules)
    {
        var encoder = new KeyEncoder(rules);
        return name =>
        {
            ReadOnlySpan<byte> text = Utf8Text.Trim(Encoding.UTF8.GetBytes(name));
            encoder.Begin();
            return !text.IsEmpty && encoder.TryAppend(text, isInvariant: false) ? encoder.Finish() : null;
        };
    }

    private static Dictionary<ulong, (ulong, string)> Index((ulong Key, string Name)[] names, Func<string, ulong?> fingerprint)
    {
        Dictionary<ulong, (ulong, string)> index = [];
        foreach ((ulong Key, string Name) entry in names)
        {
            if (fingerprint(entry.Name) is { } key)
            {
                index[key] = entry;
            }
        }

        return index;
    }
}
