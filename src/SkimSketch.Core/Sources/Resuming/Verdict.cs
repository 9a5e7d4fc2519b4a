namespace SkimSketch.Sources.Resuming;

/// <summary>What a file is to a sketch.</summary>
internal abstract record Verdict
{
    /// <summary>How the verdict may be wrong, as sentences that follow the file's name.</summary>
    public string? Doubt { get; init; }

    /// <summary>None of it has been read. It may stand where the file of a mark was.</summary>
    public sealed record New(ReadMark? Former = null) : Verdict;

    /// <summary>It is the file of a mark, and is read from there on, or from where the mark's last lines are now.</summary>
    public sealed record Known(ReadMark Mark, Sighting? Shifted = null) : Verdict;

    /// <summary>It is a copy of the file of a mark, which still exists, and reaches further than that was read.</summary>
    public sealed record LongerCopy(ReadMark Mark) : Verdict;

    /// <summary>All of it has been counted under the name of a mark's file.</summary>
    public sealed record Copy(ReadMark Mark) : Verdict;

    /// <summary>What it is depends on which marks the other files turn out to have.</summary>
    public sealed record Later : Verdict;
}
