using System.Text;
using SkimSketch.Keys;
using SkimSketch.Sources;

namespace SkimSketch.Rows.Filters;

/// <summary>Compares text as keys are compared, ignoring case. The order is that of the folded code points.</summary>
internal sealed record TextComparison(string Field, Order Accepted, IReadOnlyList<string> Constants)
    : Comparison(Field, Accepted, Constants)
{
    protected override Judge NewJudge(FilterStep step)
    {
        var normalizer = new TextNormalizer(caseSensitive: false);
        var normal = new ByteBuffer();
        TextOrder compare = static (a, b) => a.SequenceCompareTo(b);
        byte[][] sorted = [.. Constants.Select(constant => Normalize(Encoding.UTF8.GetBytes(constant)).ToArray())];
        Array.Sort(sorted, (a, b) => compare(a, b));
        return (in Cell cell, int _) =>
            step.TryGetText(cell, out ReadOnlySpan<byte> text, out Verdict otherwise)
                ? VerdictOf(Locate(Normalize(text), sorted, compare))
                : otherwise;

        ReadOnlySpan<byte> Normalize(ReadOnlySpan<byte> text)
        {
            normal.Clear();
            normalizer.Append(text, normal);
            return normal.Span;
        }
    }
}
