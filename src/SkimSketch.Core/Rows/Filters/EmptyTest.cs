using SkimSketch.Sources;

namespace SkimSketch.Rows.Filters;

/// <summary><c>-eq $null</c>, the one test that is never unknown.</summary>
internal sealed record EmptyTest(string Field) : FieldTest(Field)
{
    public override string Spell(Func<string, string> respell) =>
        $"{FilterTokens.SpellName(respell(Field))} {(IsNegated ? "-ne" : "-eq")} $null";

    protected override Judge NewJudge(FilterStep step) =>
        (in Cell cell, int _) => step.TryGetText(cell, out ReadOnlySpan<byte> _) ? Verdict.False : Verdict.True;
}
