using SkimSketch.Keys;
using SkimSketch.Sources;

namespace SkimSketch.Rows.Filters;

/// <summary>Compares instants. The constants are ISO 8601.</summary>
internal sealed record DateComparison(string Field, Order Accepted, IReadOnlyList<string> Constants)
    : Comparison(Field, Accepted, Constants)
{
    public override string? AdviceOnNothing =>
        Accepted == Order.Equal && !IsNegated && Constants[0].Length == "2026-03-04".Length
            ? "A date without a time is midnight; for a whole day, use -ge with it and -lt with the next."
            : null;

    public override string Explain(string text, FilterStep step) => $"no certain date. {DateText.Advice(text, step.Culture)}";

    protected override Judge NewJudge(FilterStep step)
    {
        var instants = new Instants(step.Culture);
        long[] sorted = [.. Constants.Select(constant => Instants.OfIso(constant)!.Value)];
        Array.Sort(sorted);
        return (in Cell cell, int _) =>
            !step.TryGetText(cell, out ReadOnlySpan<byte> text, out Verdict otherwise) ? otherwise
            : instants.TryRead(text, cell.Kind == CellKind.Typed, out long ticks) ? VerdictOf(Locate(ticks, sorted))
            : Verdict.Unparsed;
    }
}
