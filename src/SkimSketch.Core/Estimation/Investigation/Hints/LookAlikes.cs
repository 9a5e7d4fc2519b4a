namespace SkimSketch.Estimation.Investigation.Hints;

/// <summary>Finds keys that miss each other only by their spelling, and the best <see cref="Respelling"/>.</summary>
internal static class LookAlikes
{
    private const int PilotKeys = 48;
    private const double AlmostNothing = 0.05;

    public static string? Find(NamedSide left, NamedSide right, JoinEstimate answer)
    {
        if (left.State.Options.KeyType != KeyType.Text)
        {
            return null;
        }

        // The few rows that an anti join leaves may all be misspelled, however small a part of the side they are.
        bool countsUnmatched = answer is { JoinType: JoinType.Anti, Aggregate: JoinAggregate.Count };
        Search[] searches =
        [
            new(left, right, countsUnmatched ? Math.Max(1, answer.Estimate ?? 0) : left.Rows),
            new(right, left, right.Rows),
        ];
        if (searches.All(search => search.Unmatched.Count == 0))
        {
            return null;
        }

        bool isAlmostEmpty = searches.All(search => search.Matched.Count <= AlmostNothing * search.From.Keys.Count);
        string[] pilot = [.. searches.SelectMany(Pilot).SelectMany(key => left.Parts(key.Name)).Distinct()];
        Gain? best = Respelling
            .For(left.State)
            .Where(option => MayHelp(option, pilot, isAlmostEmpty))
            .SelectMany(option => searches.Select(search => new RespellingTrial(option, search, isAlmostEmpty).Run()))
            .OfType<Gain>()
            .OrderByDescending(gain => gain.Merit)
            .ThenBy(gain => gain.Refused is not null)
            .FirstOrDefault();
        return best is null ? null : Describe(best, left, answer.MatchedKeys == 0 && answer.IsExact, isAlmostEmpty);
    }

    private static IEnumerable<NamedKey> Pilot(Search search) =>
        search.Matched.Take(PilotKeys)
            .Concat(search.Unmatched.Take(2 * PilotKeys))
            .Concat(search.Unmatched.OrderByDescending(key => key.Rows).Take(PilotKeys));

    /// <summary>A look at a few keys, which spares a healthy join nearly every trial.</summary>
    private static bool MayHelp(Respelling option, string[] pilot, bool isAlmostEmpty)
    {
        if ((option.IsLastResort && !isAlmostEmpty) || !pilot.Any(option.IsCalledFor))
        {
            return false;
        }

        string[][] read = Array.ConvertAll(pilot, text => option.Read(text));
        bool changesSome = read.Where((keys, i) => keys.Length > 0 && keys[0] != pilot[i]).Any();
        if (!changesSome || 2 * read.Count(keys => keys.Length == 0) > pilot.Length)
        {
            return false;
        }

        // Keys that are all written in one way cannot miss each other by their spelling.
        IEnumerable<string> manners = pilot.Select(text => option.Drops(text) is { Length: > 0 } kind ? kind : Layout(text));
        return isAlmostEmpty || manners.Distinct().Skip(1).Any();
    }

    private static string Layout(string text) => new([.. text.Select(c => char.IsLetterOrDigit(c) ? '0' : c)]);

    private static string Describe(Gain gain, NamedSide left, bool isEmpty, bool isAlmostEmpty)
    {
        string onLeft = gain.From == left ? gain.Name : gain.Partner;
        string onRight = gain.From == left ? gain.Partner : gain.Name;
        string opening = (isEmpty, isAlmostEmpty) switch
        {
            (true, _) => "No keys match, but some look alike",
            (_, true) => "Almost no keys match, but some look alike",
            _ => "Some keys look alike and do not match",
        };
        string[] invisible = [.. (onLeft + onRight).Where(Respelling.IsInvisible).Distinct().Select(CodePoint)];
        string[] marks = [.. (onLeft + onRight).Where(Respelling.IsTypographic).Distinct().Select(CodePoint)];
        return $"{opening}: {Display.Quote(onLeft)} on the left, {Display.Quote(onRight)} on the right. "
            + (invisible.Length == 0 ? "" : $"They differ by the invisible {string.Join(" and ", invisible)}. ")
            + (marks.Length == 0 ? "" : $"Note the typographic {string.Join(" and ", marks)}. ")
            + $"To make them equal, read both sides {gain.Option.Option}."
            + (gain.Refused is null ? "" : $" Keys such as {Display.Quote(gain.Refused)} would then be bad rows.");
    }

    private static string CodePoint(char c) => FormattableString.Invariant($"U+{(int)c:X4}");
}
