using SkimSketch.Sources.Detection;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Lines;

/// <summary>Plain lines.</summary>
internal sealed class LineFormat : TextFormat
{
    public override FileFormat Format => FileFormat.Text;

    /// <summary>A list that begins with a comment, as lists of blocked addresses do, is read without its comments.</summary>
    public override TextLayout Recognise(TextSample sample) =>
        LayoutOf(sample.Head.Span is [(byte)'#', ..] && ReportLines.IsRemark(sample.Lines.FirstOrDefault() ?? "")) with
        {
            Fit = new Fit(Evidence.None),
        };

    public override TextLayout Assume(TextSample sample) => LayoutOf(hasComments: false);

    private static TextLayout LayoutOf(bool hasComments) =>
        new(
            FileFormat.Text,
            hasComments ? "lines of text, without # comments" : "lines of text",
            batch => new LineParser(hasComments, batch)
        )
        {
            AdviceOnMissing = _ => " The file was read as plain lines: leave out -Property, or use -Pattern or -Format.",
        };
}
