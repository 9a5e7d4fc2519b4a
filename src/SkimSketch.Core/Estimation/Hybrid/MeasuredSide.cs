using System.Runtime.CompilerServices;
using SkimSketch.Sketches;
using SkimSketch.Sketches.Hybrid;

namespace SkimSketch.Estimation.Hybrid;

/// <summary>The vector of each key's count, or of another linear measure.</summary>
internal sealed class MeasuredSide(SketchState state, Measure measure) : Side(state)
{
    private RowReader? _rows;

    public override RowReader? Rows => Skimmed is null ? null : _rows ??= new RowReader(Skimmed.Residue.Rows, measure);

    public override double SparseTotal
    {
        get
        {
            double dense = 0;
            foreach ((_, double weight) in Dense)
            {
                dense += weight;
            }

            return measure.Of(State.Totals.Keyed) - dense;
        }
    }

    public override RowReader? RowsFrom(ulong limit)
    {
        if (limit >= Limit)
        {
            return Rows;
        }

        SignedRows rows = Skimmed!.Residue.Rows.Clone();
        foreach ((ulong key, Tally tally) in Skimmed.Residue.Sample.From(limit))
        {
            rows.Add(key, tally);
        }

        return new RowReader(rows, measure);
    }

    [MethodImpl(Hot.Loop)]
    protected override double Weigh(in Tally tally) => measure.Of(tally);

    [MethodImpl(Hot.Loop)]
    protected override double WeighSparse(ulong key, in Tally sparse) => measure.Of(sparse);
}
