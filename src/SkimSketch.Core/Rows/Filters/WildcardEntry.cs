using System.Text.RegularExpressions;
using SkimSketch.Keys;
using SkimSketch.Sources;

namespace SkimSketch.Rows.Filters;

/// <summary>An entry of a hashtable of wildcards. Unlike <c>-like</c>, it takes an empty field for empty text.</summary>
internal sealed record WildcardEntry(string Field, Wildcard[] AnyOf) : FieldTest(Field)
{
    private static readonly Regex MeantAsComparison = new(@"^(<>|[<>]=?|!=)\s*(.+)$");

    /// <summary>As saved positions hash it.</summary>
    public string Term => $"{Field}={string.Join("|", AnyOf.AsEnumerable())}".ToUpperInvariant();

    public override string? AdviceOnNothing
    {
        get
        {
            Match? match = AnyOf.Select(one => MeantAsComparison.Match(one.ToString())).FirstOrDefault(one => one.Success);
            if (match is null)
            {
                return null;
            }

            string constant = match.Groups[2].Value;
            string spelled = FilterTokens.NumberOf(constant) is null ? $"\"{constant}\"" : constant;
            string filter = $"{FilterTokens.SpellName(Field)} {FilterTokens.OperatorFor(match.Groups[1].Value)} {spelled}";
            return $"A hashtable holds wildcards. To compare, give text: -Where {Display.Escape(FilterTokens.Quote(filter))}";
        }
    }

    public override string Spell(Func<string, string> respell) =>
        $"{FilterTokens.Quote(respell(Field))} = {string.Join(", ", AnyOf.Select(one => FilterTokens.Quote(respell($"{one}"))))}";

    protected override Judge NewJudge(FilterStep step) =>
        (in Cell cell, int _) =>
        {
            ReadOnlySpan<byte> text = Utf8Text.Trim(step.Batch.TextOf(cell));
            foreach (Wildcard wildcard in AnyOf)
            {
                if (cell.Kind != CellKind.Fault && wildcard.IsMatch(text))
                {
                    return Verdict.True;
                }
            }

            return Verdict.False;
        };
}
