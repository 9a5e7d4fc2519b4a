using System.Runtime.CompilerServices;
using SkimSketch.Sketches;
using SkimSketch.Sketches.Pages;

namespace SkimSketch.Estimation.Hybrid;

/// <summary>
/// What the difference d = f − g of two nearly equal streams says about f's unmatched rows. (d² + d) / 2 is never negative,
/// and for an unmatched key it is at least the key's rows. So (Σd² + Σd) / 2 is an upper limit, however large the streams,
/// and for two lists of unique keys it is the answer.
/// </summary>
internal static class Difference
{
    public static Part Narrow(Part unmatched, Side f, Side g, Level level)
    {
        double upper = unmatched.ToInterval().Upper;
        double net = (double)f.State.Totals.Keyed.Count - g.State.Totals.Keyed.Count;
        if (unmatched.IsExact || f.Skimmed is null || g.Skimmed is null || LimitInSample(f, g) >= upper)
        {
            return unmatched;
        }

        Noise noise = default;
        double squares = 0;
        foreach (PageMoments page in Row.Map(f.TotalRow(g), g.TotalRow(f), Subtract))
        {
            double pageSquares = page.Size * page.Variance * page.Gain;
            squares += pageSquares;
            noise.Add(2 * pageSquares * pageSquares / page.Size, 2 * page.Largest * page.Largest);
        }

        double limit = Math.Max(0, (squares + level.Tail(noise) + net) / 2);
        if (limit >= upper)
        {
            return unmatched;
        }

        bool isList = f.List(Measure.Count).TrueForAll(key => key.Weight == 1);
        return (isList ? unmatched with { Estimate = (squares + net) / 2 } : unmatched).Within(0, limit);
    }

    private static PageMoments Subtract(Grid on, Cells x, Cells y)
    {
        x.Add(y, -1);
        return PageMoments.Of(x, on.IsSigned, 1);
    }

    // Spares the work for streams that are not nearly equal.
    [MethodImpl(Hot.Loop)]
    private static double LimitInSample(Side f, Side g)
    {
        double limit = 0;
        foreach ((ulong key, _) in f.Skimmed!.Residue.Sample)
        {
            if (key < g.Limit)
            {
                KeyShare left = f.Find(key);
                KeyShare right = g.Find(key);
                double d = (double)left.Dense.Count + left.Sparse.Count - right.Dense.Count - right.Sparse.Count;
                limit += ((d * d) + d) / 2;
            }
        }

        // The first few may be bad luck.
        return (limit - 4) / Math.Min(f.Rate, g.Rate) / 2;
    }
}
