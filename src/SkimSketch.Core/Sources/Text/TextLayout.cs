using SkimSketch.Sources.Detection;

namespace SkimSketch.Sources.Text;

/// <summary>How one text will be parsed.</summary>
/// <param name="Format">Its format.</param>
/// <param name="Description">What was detected.</param>
/// <param name="NewParser">Makes a parser that fills the given batch. Each thread has its own.</param>
internal sealed record TextLayout(FileFormat Format, string Description, Func<RowBatch, BlockParser> NewParser)
{
    /// <summary>How well it fits the sample that it was recognised in.</summary>
    public Fit Fit { get; init; } = new(Evidence.Signature);

    /// <summary>Where the records begin.</summary>
    public int DataStart { get; init; }

    /// <summary>The columns, for a format whose header fixes them.</summary>
    public string[]? Columns { get; init; }

    /// <summary>Whether the file is one JSON array, which cannot grow at its end.</summary>
    public bool IsDocument { get; init; }

    /// <summary>For a column that was not found, a sentence after a space on the likely cause; or nothing.</summary>
    public Func<string, string> AdviceOnMissing { get; init; } = _ => "";
}
