using SkimSketch.Sources;

namespace SkimSketch.Rows.Filters;

/// <summary><c>-like</c>.</summary>
internal sealed record LikeTest(string Field, Wildcard Pattern) : FieldTest(Field)
{
    public override string Spell(Func<string, string> respell) =>
        $"{FilterTokens.SpellName(respell(Field))} {(IsNegated ? "-notlike" : "-like")} "
        + FilterTokens.Quote(respell(Pattern.ToString()));

    protected override Judge NewJudge(FilterStep step) =>
        (in Cell cell, int _) =>
            !step.TryGetText(cell, out ReadOnlySpan<byte> text, out Verdict otherwise) ? otherwise
            : Pattern.IsMatch(text) ? Verdict.True
            : Verdict.False;
}
