using SkimSketch.Sources.Detection;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Lines;

/// <summary>Plain lines.</summary>
internal sealed class LineFormat : TextFormat
{
    public override FileFormat Format => FileFormat.Text;

    public override TextLayout Recognise(TextSample sample) => Assume(sample) with { Fit = new Fit(Evidence.None) };

    public override TextLayout Assume(TextSample sample) =>
        new(FileFormat.Text, "lines of text", batch => new LineParser(batch))
        {
            AdviceOnMissing = _ => " The file was read as plain lines: leave out -Property, or use -Pattern or -Format.",
        };
}
