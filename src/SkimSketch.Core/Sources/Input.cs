using SkimSketch.Sources.Resuming;

namespace SkimSketch.Sources;

/// <summary>What a source is opened with.</summary>
internal sealed record SourceRequest(
    WantedColumns Wanted,
    ReadOptions Options,
    IReadObserver Observer,
    CancellationToken Cancellation
)
{
    /// <summary>What was read before, if only new rows are wanted.</summary>
    public IReadHistory? History { get; init; }
}

/// <summary>Something that holds rows and is not open yet, such as a file. Its rows are kept whole or not at all.</summary>
internal abstract class Input
{
    /// <summary>What results and messages call it: for a file, its path.</summary>
    public abstract string Name { get; }

    /// <summary>Its size, or zero if that is not known.</summary>
    public virtual long Bytes => 0;

    /// <summary>Whether it can be opened a second time.</summary>
    public abstract bool CanReadAgain { get; }

    /// <summary>The same input, which from its next opening on ignores whatever is appended to it.</summary>
    public virtual Input Pinned() => this;

    /// <summary>Its tables in order: one, or one for each member of an archive. The caller disposes each in turn.</summary>
    public abstract IEnumerable<RowSource> Open(SourceRequest request);
}
