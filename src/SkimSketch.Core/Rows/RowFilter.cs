using SkimSketch.Sources;

namespace SkimSketch.Rows;

/// <summary>A condition on rows. It never changes, and so serves any number of threads.</summary>
internal abstract class RowFilter
{
    /// <summary>The fields that it reads.</summary>
    public abstract IEnumerable<string> Fields { get; }

    /// <summary>The condition in a fixed form. Saved positions hold a hash of these lines.</summary>
    public abstract IEnumerable<string> Terms { get; }

    /// <summary>The step that narrows a selection of this batch's rows, each time that the batch has been filled.</summary>
    public abstract Action<Selection> Bind(RowBatch batch);
}
