using System.Runtime.CompilerServices;
using SkimSketch.Rows;
using SkimSketch.Sketches;

namespace SkimSketch.Scanning;

/// <summary>Feeds sketches. Rows that are fed without a beginning, as the pipeline's are, stay at once.</summary>
internal abstract class SketchSink : RowSink
{
    protected SketchSink(RowSpec spec)
    {
        Spec = spec.Checked();
        History = new SketchHistory(Spec, Drafts);
    }

    public sealed override RowSpec Spec { get; }

    /// <summary>How far the sketches have read their files.</summary>
    public SketchHistory History { get; }

    /// <summary>The sketches to hand out; there is at least one.</summary>
    public virtual IReadOnlyList<Sketch> Results => [.. Drafts.Select(draft => draft.Sketch)];

    /// <summary>Whether a sketch is still exact, or is being made against one that is.</summary>
    public bool CountsSomeKeysExactly =>
        Drafts.Exists(draft => draft.Current.Read(state => (state.Exact ?? state.Against) is not null));

    protected List<SketchDraft> Drafts { get; } = [];

    public override void Begin(CancellationToken cancellation)
    {
        try
        {
            // One order for all threads, so that two commands feeding the same sketches cannot deadlock.
            foreach (SketchDraft draft in Drafts.OrderBy(draft => RuntimeHelpers.GetHashCode(draft.Sketch)))
            {
                draft.Begin(cancellation);
            }
        }
        catch (OperationCanceledException)
        {
            Drafts.ForEach(draft => draft.Abandon());
            throw;
        }
    }

    public override void Commit()
    {
        try
        {
            Action<SketchState>?[] changes = History.Changes();
            for (int i = 0; i < Drafts.Count; i++)
            {
                Drafts[i].Commit(changes[i]);
            }
        }
        finally
        {
            Release();
        }
    }

    public override void Abandon() => Release();

    private void Release()
    {
        Drafts.ForEach(draft => draft.Abandon());
        History.EndInput();
    }
}
