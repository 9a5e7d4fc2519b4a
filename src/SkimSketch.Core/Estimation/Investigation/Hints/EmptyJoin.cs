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
            yield return $"Nothing can match, because the key is empty in every row of {side}, "
                + $"{Display.Number(totals.Nulls.Count)} in all. "
                + "Check that it is the right column, and that the export filled it.";
        }
    }

    public static string? OfUnlikeKeys(NamedSide left, NamedSide right)
    {
        if (left.Keys.Count == 0 || right.Keys.Count == 0 || left.State.Options.KeyType != KeyType.Text)
        {
            return null;
        }

        return Kinds(left).Intersect(Kinds(right)).Any()
            ? null
            : $"No keys match, and they look like different things: {Display.Quote(left.Keys[0].Name)} on the left, "
                + $"{Display.Quote(right.Keys[0].Name)} on the right. Check the key columns; Find-JoinKey suggests some. "
                + ReadApart;
    }

    private static IEnumerable<(KeyType? Type, bool HasWords)> Kinds(NamedSide side) =>
        side.Keys.Take(JudgedKeys).Select(key => KindOf(key.Name));

    private static (KeyType? Type, bool HasWords) KindOf(string name)
    {
        KeyType? type = Respelling.ByValue.FirstOrDefault(option => option.Read(name).Length > 0)?.Type;
        return (type, type is null && name.IndexOfAny(Separators) >= 0);
    }
}
