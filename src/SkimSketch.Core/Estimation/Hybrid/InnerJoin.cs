using System.Runtime.CompilerServices;
using SkimSketch.Sketches;

namespace SkimSketch.Estimation.Hybrid;

/// <summary>
/// Σ f(k) · g(k), with each side split into its listed keys and its cells: (a + x) · (b + y) = a·b + a·y + b·x + x·y.
/// The first is exact, and so is any key's term for which the other side knows the key.
/// </summary>
internal static class InnerJoin
{
    public static SubJoins Of(Side f, Measure ofF, Side g, Measure ofG, Level level)
    {
        if (g.Skimmed is null && f.Skimmed is not null)
        {
            // An exact side has no cells, so it is enough to look up its keys in the other.
            SubJoins swapped = Of(g, ofG, f, ofF, level);
            return swapped with { DenseSparse = swapped.SparseDense, SparseDense = swapped.DenseSparse };
        }

        var forward = new Readings(g, level);
        SubJoins known = Known(f.List(ofF), g, ofG, forward);
        var backward = new Readings(f, level);
        double knownInCells = f.Skimmed is null ? 0 : KnownInCells(g.List(ofG), f, ofF, backward);

        Part[] ay = [.. g.Planes(ofG).Select(plane => forward.In(plane).Times(plane.Factor))];
        Part[] bx = [.. f.Planes(ofF).Select(plane => backward.In(plane).Times(plane.Factor))];
        Part sparse = Part.Exactly(0);
        double covariance = 0;
        double rows = 0;
        for (int i = 0; i < bx.Length; i++)
        {
            for (int j = 0; j < ay.Length; j++)
            {
                Plane x = f.Planes(ofF)[i];
                Plane y = g.Planes(ofG)[j];
                Part cells = SparseProduct.ByCells(x, y, level);
                Part xy = cells.IsExact ? cells : cells.And(SampledProduct.Of(f, x, g, y, level), level);
                rows = x.IsCount && y.IsCount ? xy.Estimate : rows;
                xy = x.IsCount ? xy : x.Steady(xy, rows, y.TypicalCount);
                xy = y.IsCount ? xy : y.Steady(xy, rows, x.TypicalCount);
                sparse += xy.Times(x.Factor * y.Factor);

                // All three terms suffer the same collisions. The two readings go together as far as x is like y, and each goes
                // with x·y as far as the listed keys have rows in the cells too.
                double norms = Math.Max(1e-300, Math.Sqrt(x.Squares) * Math.Sqrt(y.Squares));
                double likeness = Math.Min(1, Math.Abs(xy.Estimate) / norms);
                double shared = cells.Variance > 0 ? Math.Abs(x.Factor * y.Factor) * xy.Variance / Math.Sqrt(cells.Variance) : 0;
                double ofAy = Math.Sqrt(ay[j].Variance);
                double ofBx = Math.Sqrt(bx[i].Variance);
                covariance += (likeness * ofAy * ofBx) + (shared * ((ListedShare(f, x) * ofAy) + (ListedShare(g, y) * ofBx)));
            }
        }

        Part denseSparse = ay.Aggregate(Part.Exactly(known.DenseSparse), (sum, part) => sum + part);
        Part sparseDense = bx.Aggregate(Part.Exactly(known.SparseDense + knownInCells), (sum, part) => sum + part);
        sparse += Part.Exactly(known.SparseSparse);
        Part total = Part.Exactly(known.DenseDense) + denseSparse + sparseDense + sparse;
        double variance = denseSparse.Variance + sparseDense.Variance + sparse.Variance;
        double widening = variance > 0 ? Math.Sqrt(1 + (2 * covariance / variance)) : 1;
        total = total with { Below = widening * total.Below, Above = widening * total.Above };
        return new SubJoins(known.DenseDense, denseSparse.Estimate, sparseDense.Estimate, sparse.Estimate, total.ToInterval());
    }

    /// <summary>
    /// Σ weight(k) · x(k) over the keys whose share of a side's cells it knows. The others are left to be read.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public static double KnownInCells(List<Listed> keys, Side side, Measure measure, Readings unknown)
    {
        double sum = 0;
        foreach (Listed key in keys)
        {
            KeyShare share = side.Find(key.Key);
            sum += key.Key < side.Limit ? 0 : key.Weight * measure.Of(share.Sparse);
            unknown.Add(key, share);
        }

        return sum;
    }

    [MethodImpl(Hot.Loop)]
    private static SubJoins Known(List<Listed> keys, Side side, Measure measure, Readings unknown)
    {
        double denseDense = 0;
        double denseSparse = 0;
        double sparseDense = 0;
        double sparseSparse = 0;
        foreach (Listed key in keys)
        {
            KeyShare share = side.Find(key.Key);
            (key.IsDense ? ref denseDense : ref sparseDense) += key.Weight * measure.Of(share.Dense);
            (key.IsDense ? ref denseSparse : ref sparseSparse) += key.Weight * measure.Of(share.Sparse);
            unknown.Add(key, share);
        }

        return new SubJoins(denseDense, denseSparse, sparseDense, sparseSparse, default);
    }

    // At most this share of a plane's norm belongs to the keys of the dense table.
    private static double ListedShare(Side side, Plane plane) =>
        Math.Min(1, Math.Sqrt(side.Skimmed!.Dense.Slots / Math.Max(1e-300, plane.Squares)) * plane.Scale);
}
