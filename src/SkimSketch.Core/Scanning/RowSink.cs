using SkimSketch.Rows;

namespace SkimSketch.Scanning;

/// <summary>
/// Where a scan's rows go. For each input it is begun, fed, and then committed or abandoned, all on the scanning thread.
/// </summary>
internal abstract class RowSink
{
    /// <summary>What it needs of each row.</summary>
    public abstract RowSpec Spec { get; }

    /// <summary>If this throws, the sink has not begun.</summary>
    public virtual void Begin(CancellationToken cancellation) { }

    /// <summary>
    /// Work on a batch ahead of its turn, on any thread. The batch may yet be thrown away, so only the rows may be changed.
    /// </summary>
    public virtual void Prepare(KeyedRows rows) { }

    /// <summary>Takes the next batch, which is reused afterwards. Returns false when it wants no more.</summary>
    public abstract bool Feed(KeyedRows rows);

    /// <summary>The input was read without failure.</summary>
    public virtual void Commit() { }

    /// <summary>The input failed or was cancelled: nothing fed since the beginning is to be kept.</summary>
    public virtual void Abandon() { }

    /// <summary>What there is to say when all inputs have been read.</summary>
    public virtual IEnumerable<string> Warnings() => [];
}
