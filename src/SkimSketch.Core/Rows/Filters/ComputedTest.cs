using SkimSketch.Keys;
using SkimSketch.Sources;

namespace SkimSketch.Rows.Filters;

/// <summary>The outcome of a script, which is empty for false. A row on which the script failed is bad.</summary>
internal sealed record ComputedTest(string Field) : FieldTest(Field)
{
    public override string Spell(Func<string, string> respell) => Field;

    protected override Judge NewJudge(FilterStep step) =>
        (in Cell cell, int row) =>
        {
            if (cell.Kind != CellKind.Fault)
            {
                return cell.Length > 0 ? Verdict.True : Verdict.False;
            }

            string reason = $"The filter {Display.Quote(Field)} {Utf8Text.Decode(step.Batch.TextOf(cell))}";
            return step.Fail(row, new SketchException(SketchError.InvalidFilter, reason));
        };
}
