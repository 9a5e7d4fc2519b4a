using SkimSketch.Rows;
using SkimSketch.Scanning;
using SkimSketch.Scanning.Slices;

namespace SkimSketch.Planning.Exact;

/// <summary>Sketches the keys that another sink has taken, as far as the hints need them.</summary>
/// <param name="sink">Gets each batch first, because the sieve then takes rows out of it.</param>
/// <param name="sketches">Makes one sketch, of the first sink's key.</param>
/// <param name="side">The side that the rows are on.</param>
internal sealed class HintSink(RowSink sink, SketchSink sketches, JoinSide side) : RowSink
{
    private readonly KeySieve _sieve = new((int)side);

    public override RowSpec Spec => sink.Spec;

    /// <summary>Whether the sink wanted no more rows, so that the sketch tells of only some.</summary>
    public bool IsStopped { get; private set; }

    public override bool Feed(KeyedRows rows)
    {
        IsStopped = !sink.Feed(rows);
        _sieve.Thin(rows.Keys[0].Batch, sketches);
        sketches.Feed(rows);
        return !IsStopped;
    }

    /// <summary>The sketch, once all rows have been fed.</summary>
    public Sketch Finish()
    {
        _sieve.Restore(sketches.Results[0]);
        return sketches.Results[0];
    }
}
