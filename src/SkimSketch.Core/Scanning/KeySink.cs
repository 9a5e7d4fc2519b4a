using SkimSketch.Rows;
using SkimSketch.Sketches;

namespace SkimSketch.Scanning;

/// <summary>Hands the first key of every batch to a function.</summary>
internal sealed class KeySink(RowSpec spec, Action<KeyBatch> take) : RowSink
{
    public override RowSpec Spec => spec;

    public override bool Feed(KeyedRows rows)
    {
        take(rows.Keys[0].Batch);
        return true;
    }
}
