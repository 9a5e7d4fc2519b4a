using SkimSketch.Estimation;
using SkimSketch.Estimation.Hybrid;
using SkimSketch.Sketches;

namespace SkimSketch.Planning.Trees;

/// <summary>All that a join of several sketches asks of one of them, about one measure.</summary>
internal sealed class SketchedTable(SketchState state, Measure measure, double confidence)
{
    private readonly MeasuredSide _side = new(state, measure);
    private readonly double _z = Statistics.TwoSidedQuantile(confidence);

    /// <summary>Every key while the sketch is exact, and after that the heavy ones.</summary>
    public IEnumerable<ulong> DenseKeys => _side.Dense.Select(entry => entry.Key);

    /// <summary>Keys below this are read exactly.</summary>
    public ulong SampleLimit => _side.Limit;

    public IEnumerable<ulong> SampledKeys => _side.Sample.Select(entry => entry.Key);

    public Interval Read(ulong key)
    {
        KeyShare share = _side.Find(key);
        return share.Knowledge == Knowledge.Unknown
            ? Interval.Around(share.Dense + _side.Rows!.Read(key), _z * Math.Sqrt(_side.Rows.Noise))
            : Interval.Exactly(share.Dense + share.Sparse);
    }
}
