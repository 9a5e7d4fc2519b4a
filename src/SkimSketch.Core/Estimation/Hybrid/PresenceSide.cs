using System.Runtime.CompilerServices;
using SkimSketch.Sketches;
using SkimSketch.Sketches.Hybrid;

namespace SkimSketch.Estimation.Hybrid;

/// <summary>
/// The vector that is 1 for each key that a sketch has. Joining with it gives semi joins and matched keys. It is not
/// linear in the stream, so it has no hash sketch: what is not in the table is judged by the sample.
/// </summary>
internal sealed class PresenceSide(SketchState state) : Side(state)
{
    [MethodImpl(Hot.Loop)]
    public override KeyShare Find(ulong key)
    {
        KeyShare share = base.Find(key);
        if (share.Knowledge == Knowledge.Known)
        {
            return share;
        }

        if (share.IsInTable)
        {
            return State.Totals.HasRemovals ? share : share with { Knowledge = Knowledge.Known };
        }

        // A key that stands clear of the noise in every table is present. A sampled key is put to the same test, as if
        // it were in the tables, so that the sample keeps speaking for just the keys that fail it.
        Residue residue = Skimmed!.Residue;
        Readings read = residue.Rows.ReadCount(key);
        long own = share.Knowledge == Knowledge.Sampled ? residue.Sample.Get(key).Count : 0;
        if (Math.Min(read.A, Math.Min(read.B, read.C)) + own <= (residue.NoiseBar + 1) / 2)
        {
            return share;
        }

        return share with
        {
            Sparse = share.Knowledge == Knowledge.Sampled ? share.Sparse : 1,
            Knowledge = Knowledge.Inferred,
        };
    }

    [MethodImpl(Hot.Loop)]
    protected override double Weigh(in Tally tally) => tally.Count > 0 ? 1 : 0;

    [MethodImpl(Hot.Loop)]
    protected override double WeighSparse(ulong key, in Tally sparse)
    {
        Skimmed!.Dense.TryGet(key, out DenseEntry entry);
        return Weigh(new Tally(entry.Tally.Count + sparse.Count)) - Weigh(entry.Tally);
    }
}
