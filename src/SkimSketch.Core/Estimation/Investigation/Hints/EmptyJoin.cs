using SkimSketch.Sketches;

namespace SkimSketch.Estimation.Investigation.Hints;

/// <summary>Explains a join that is empty by mistake. No rows at all, or like keys that do not meet, are no mistake.</summary>
internal static class EmptyJoin
{
    private const int JudgedKeys = 64;
    private const string ReadApart =
        "If the files need different options, give each side its own: @{ Path = ...; Property = ... }.";

    private static readonly char[] Separators = [' ', '\t', ',', ';', '|'];

    public static IEnumerable<string> WithoutKeys(SketchState state, string label)
    {
        StreamTotals totals = state.Totals;
        if (totals.Mass > 0)
        {
            yield break;
        }

        string side = $"the {label} side ({state.Description})";
        if (totals.Skipped > 0)
        {
            yield return $"Nothing can match, because no row of {side} gave a key: {Display.Number(totals.Skipped)} were "
                + $"skipped, as bad rows or because a pattern did not match them. {ReadApart}";
        }
        else if (totals.Nulls.Count > 0)
        {
            yield return OfEmptyKeys(side, totals.Nulls.Count);
        }
    }

    public static string OfEmptyKeys(string side, long rows) =>
        $"Nothing can match, because the key is empty in every row of {side}, {Display.Number(rows)} in all. "
        + "Check that it is the right column, and that the export filled it.";

    public static string? OfUnlikeKeys(NamedSide left, NamedSide right)
    {
        if (left.Keys.Count == 0 || right.Keys.Count == 0 || left.State.Options.KeyType != KeyType.Text)
        {
            return null;
        }

        Dictionary<(KeyType?, bool), string> onLeft = Examples(left);
        Dictionary<(KeyType?, bool), string> onRight = Examples(right);
        return onLeft.Keys.Any(onRight.ContainsKey)
            ? null
            : $"No keys match, and they look like different things: {Display.Quote(onLeft.Values.First())} on the left, "
                + $"{Display.Quote(onRight.Values.First())} on the right. Check the key columns; Find-JoinKey suggests some. "
                + ReadApart;
    }

    // A lone key of its kind may be a header that was read as a row.
    private static Dictionary<(KeyType? Type, bool HasWords), string> Examples(NamedSide side)
    {
        var kinds = side.Keys.Take(JudgedKeys).Select(key => key.Name).GroupBy(KindOf).ToList();
        int fewest = kinds.Exists(kind => kind.Count() > 2) ? 2 : 1;
        return kinds.Where(kind => kind.Count() >= fewest).ToDictionary(kind => kind.Key, kind => kind.First());
    }

    private static (KeyType? Type, bool HasWords) KindOf(string name)
    {
        KeyType? type = Respelling.ByValue.FirstOrDefault(option => option.Read(name).Length > 0)?.Type;
        return (type, type is null && name.IndexOfAny(Separators) >= 0);
    }
}
