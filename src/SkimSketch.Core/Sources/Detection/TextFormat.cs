using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Detection;

/// <summary>All that there is to tell a text's format by.</summary>
internal sealed record TextSample(FileHead Head, string Name, ReadOptions Options, WantedColumns Wanted);

/// <summary>One format of text.</summary>
internal abstract class TextFormat
{
    public abstract FileFormat Format { get; }

    /// <summary>How to read a text that looks like this format, with its fit; null if it does not.</summary>
    public abstract TextLayout? Recognise(TextSample sample);

    /// <summary>How to read a text that is said to be in this format.</summary>
    public abstract TextLayout Assume(TextSample sample);
}
