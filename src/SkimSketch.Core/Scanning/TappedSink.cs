using SkimSketch.Rows;

namespace SkimSketch.Scanning;

/// <summary>Shows each batch to one more reader, before a sink takes it. That reader is of no use if an input fails.</summary>
internal sealed class TappedSink(RowSink sink, Action<KeyedRows> tap) : RowSink
{
    public override RowSpec Spec => sink.Spec;

    /// <summary>Whether the sink wanted no more rows, and so saw only some.</summary>
    public bool IsStopped { get; private set; }

    public override void Begin(CancellationToken cancellation) => sink.Begin(cancellation);

    public override void Prepare(KeyedRows rows) => sink.Prepare(rows);

    public override bool Feed(KeyedRows rows)
    {
        tap(rows);
        IsStopped = !sink.Feed(rows);
        return !IsStopped;
    }

    public override void Commit() => sink.Commit();

    public override void Abandon() => sink.Abandon();

    public override IEnumerable<string> Warnings() => sink.Warnings();
}
