namespace SkimSketch.Sources.Detection;

/// <summary>What speaks for a reading of a text, from the weakest evidence to the strongest.</summary>
internal enum Evidence
{
    /// <summary>Any text can be read this way.</summary>
    None,

    /// <summary>The file's name or the question calls for it, though the text shows no sign of it.</summary>
    Expected,

    /// <summary>The lines have the same shape, which may be chance.</summary>
    Shape,

    /// <summary>The lines follow a grammar that other text hardly does.</summary>
    Grammar,

    /// <summary>A header has the columns that were asked for.</summary>
    Names,

    /// <summary>The text has a mark that only this format has, such as a directive. No other format is tried.</summary>
    Signature,
}

/// <summary>How well a reading fits a sample. The stronger evidence wins, and then the greater share.</summary>
/// <param name="Evidence">What speaks for it.</param>
/// <param name="Share">The part of the sample's rows that it explains.</param>
internal readonly record struct Fit(Evidence Evidence, double Share = 1)
{
    public bool Beats(Fit other) => Evidence != other.Evidence ? Evidence > other.Evidence : Share > other.Share;
}
