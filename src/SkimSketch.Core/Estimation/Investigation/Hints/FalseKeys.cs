using System.Text.RegularExpressions;

namespace SkimSketch.Estimation.Investigation.Hints;

/// <summary>Finds texts that stand where a key should, and identify nothing.</summary>
internal static class FalseKeys
{
    /// <summary>The share of a side, or of the answer, from which such keys are worth a warning.</summary>
    private const double Matters = 0.02;

    /// <summary>An anti join may leave no rows at all, so its answer counts as at least this share of the left side.</summary>
    private const double LeastAnswer = 0.05;

    private const int JudgedNeighbours = 64;

    private static readonly string[] Placeholders =
    [
        "NULL",
        "(null)",
        "<null>",
        @"\N",
        "N/A",
        "#N/A",
        "#REF!",
        "#VALUE!",
        "#NAME?",
        "#DIV/0!",
        "(empty)",
        "<NA>",
        "-",
        "--",
        "?",
        "(none)",
        "(blank)",
        "00000000-0000-0000-0000-000000000000",
    ];

    // These are also real keys: NA is Namibia, and None may stand beside Low and High.
    private static readonly string[] PlaceholderWords = ["NA", "NaN", "None", "nil", "unknown", "undefined"];

    private static readonly HashSet<string> AllPlaceholders = new(
        [.. Placeholders, .. PlaceholderWords],
        StringComparer.OrdinalIgnoreCase
    );

    // A spreadsheet shows a number of twelve or more digits with an exponent, and saves what it shows.
    private static readonly Regex RoundedNumber = new(@"^[1-9](?:[.,][0-9]{1,14})?[Ee]\+0?(1[1-9]|[23][0-9])$");

    private static readonly Regex TypeName = new(
        @"^(?:\[object Object\]|(?:System|Microsoft)\."
            + @"(?:.*\]|Object|Collections\.\w+|Data\.DataRow|[\w.]*(?:Collection|PSCustomObject)"
            + @"|__ComObject|Xml\.Xml\w+|Security\.SecureString|[\w.]+\.Models?\.[\w.]+))$"
    );

    public static IEnumerable<string> Find(NamedSide left, NamedSide right, JoinEstimate answer)
    {
        foreach (NamedSide side in new[] { left, right }.Distinct())
        {
            if (Common(side, IsRoundedNumber) is { } rounded)
            {
                yield return $"The {side.Label} side has keys such as {Display.Quote(rounded)}: long ids that a spreadsheet "
                    + "has rounded. Their digits are lost, so they miss their partners and match each other. "
                    + "Export the column again, as text.";
            }

            if (Common(side, IsTypeName) is { } type && !BlendsIn(side, type, IsQualifiedName))
            {
                yield return $"The {side.Label} side has the key {Display.Quote(type)}: an export wrote the name of a type "
                    + "in place of a list or an object. Pipe the objects themselves, or export the values joined by ';' "
                    + "and read them with -Split ';'.";
            }
        }

        if (JoinedPlaceholders(left, right, answer) is { } placeholders)
        {
            yield return placeholders;
        }
    }

    /// <summary>Whether a text can only stand for no value.</summary>
    public static bool IsPlaceholder(string text) => Placeholders.Contains(text, StringComparer.OrdinalIgnoreCase);

    private static bool IsRoundedNumber(string text) => text.Contains('+') && RoundedNumber.IsMatch(text);

    private static bool IsTypeName(string text) =>
        (IsQualifiedName(text) || text.StartsWith("[o", StringComparison.Ordinal)) && TypeName.IsMatch(text);

    private static bool IsQualifiedName(string text) =>
        text.StartsWith("System.", StringComparison.Ordinal) || text.StartsWith("Microsoft.", StringComparison.Ordinal);

    /// <summary>An example of the texts that pass a test, if they are a notable share of the side's keys or rows.</summary>
    private static string? Common(NamedSide side, Func<string, bool> test)
    {
        List<NamedKey> found = side.Keys.FindAll(key => side.Parts(key.Name).Any(test));
        bool matters = found.Count >= Matters * side.Keys.Count || found.Sum(key => key.Rows) >= Matters * side.Rows;
        NamedKey? heaviest = found.OrderByDescending(key => key.Rows).FirstOrDefault();
        return heaviest is not null && matters ? side.Parts(heaviest.Name).First(test) : null;
    }

    /// <summary>Whether most other keys are like this one, which is then a key like them.</summary>
    private static bool BlendsIn(NamedSide side, string text, Func<string, bool> isAlike)
    {
        string[] others = [.. side.Keys.Select(key => key.Name).Where(name => name != text).Take(JudgedNeighbours)];
        return 2 * others.Count(name => side.Parts(name).Any(part => !IsTypeName(part) && isAlike(part))) > others.Length;
    }

    private static string? JoinedPlaceholders(NamedSide left, NamedSide right, JoinEstimate answer)
    {
        List<string> texts = [];
        double leftRows = 0;
        double pairs = 0;
        foreach ((ulong key, string text) in PlaceholderKeys(left))
        {
            if (left.Has(key) && right.Has(key) && !IsRealWord(left, text))
            {
                texts.Add(text);
                leftRows += left.Count(key).Value;
                pairs += left.Count(key).Value * right.Count(key).Value;
            }
        }

        bool countsLeftRows = answer.JoinType is JoinType.Semi or JoinType.Anti;
        double least = answer.JoinType == JoinType.Anti ? LeastAnswer * left.Rows : 0;
        if (texts.Count == 0 || (countsLeftRows ? leftRows : pairs) < Matters * Math.Max(least, RowsBehind(answer, left, right)))
        {
            return null;
        }

        string[] distinct = [.. texts.Distinct(StringComparer.OrdinalIgnoreCase)];
        string list = string.Join(", ", distinct.Select(text => $"'{text}'"));
        string about = left.State.Exact is null || right.State.Exact is null ? "about " : "";
        return $"Rows that have {list} as their key join with each other, "
            + FormattableString.Invariant($"which makes {about}{pairs:N0} of the inner join's rows. ")
            + $"If that stands for no value, read both sides with -NullValue {list}.";
    }

    // The usual spellings are looked up as well, which needs no names.
    private static IEnumerable<(ulong Key, string Text)> PlaceholderKeys(NamedSide side)
    {
        Dictionary<ulong, string> keys = [];
        if (side.State.KeyParts == 1 && side.State.Options.KeyType == KeyType.Text)
        {
            foreach (string text in Placeholders)
            {
                keys[side.Fingerprint(text)!.Value] = text;
            }
        }

        foreach (NamedKey key in side.Keys)
        {
            if (Array.Find(side.Parts(key.Name), AllPlaceholders.Contains) is { } text)
            {
                keys[key.Key] = text;
            }
        }

        return keys.Select(entry => (entry.Key, entry.Value));
    }

    private static bool IsRealWord(NamedSide side, string text) =>
        PlaceholderWords.Contains(text, StringComparer.OrdinalIgnoreCase)
        && BlendsIn(side, text, other => other.All(char.IsLetter) && Casing(other) == Casing(text));

    private static (bool First, bool Last) Casing(string word) =>
        (word.Take(1).Any(char.IsUpper), word.Skip(word.Length - 1).Any(char.IsUpper));

    private static double RowsBehind(JoinEstimate answer, NamedSide left, NamedSide right) =>
        answer.Aggregate == JoinAggregate.Count
            ? answer.Estimate ?? 0
            : new JoinCalculator(left.State, right.State, new JoinQuery { JoinType = answer.JoinType }).Estimate().Estimate ?? 0;
}
