using System.Runtime.CompilerServices;
using SkimSketch.Keys;
using SkimSketch.Sketches;
using SkimSketch.Sketches.Hybrid;
using SkimSketch.Sketches.Pages;

namespace SkimSketch.Estimation.Hybrid;

/// <summary>The number of keys that two approximate sides both have.</summary>
internal static class SharedKeys
{
    public static Part Of(Side f, Side g, Level level)
    {
        Part sample = BySample(f, g, level);
        return ByCells(f, g, level)?.And(sample, level) ?? sample;
    }

    /// <summary>Linear counting of each side and of their union: shared = left + right − union.</summary>
    private static Part? ByCells(Side f, Side g, Level level)
    {
        if (!f.ProvesAbsence || !g.ProvesAbsence)
        {
            return null;
        }

        Noise noise = default;
        double shared = 0;
        var pages = Row.Map(f.TotalRow(g), g.TotalRow(f), (_, x, y) => EmptyShares(x, y));
        foreach ((double size, double left, double right, double neither) in pages)
        {
            if (!DistinctCount.CanCountBy(neither * size))
            {
                return null;
            }

            shared += DistinctCount.KeysLeaving(left, size) + DistinctCount.KeysLeaving(right, size);
            shared -= DistinctCount.KeysLeaving(neither, size);

            // From the covariances of the three counts of empty cells, by the delta method.
            double lift = neither / (left * right);
            noise.Add(size * ((1 / neither) - (1 / left) - (1 / right) + (2 * lift) - 1 - Math.Log(lift)), 1);
        }

        double margin = level.Tail(noise);
        return new Part(shared, margin, margin, noise.Variance);
    }

    [MethodImpl(Hot.Loop)]
    private static (double Size, double Left, double Right, double Neither) EmptyShares(Cells x, Cells y)
    {
        ReadOnlySpan<uint> xPositions = x.Positions;
        ReadOnlySpan<uint> yPositions = y.Positions;
        int both = 0;
        int i = 0;
        int j = 0;
        while (i < xPositions.Length && j < yPositions.Length)
        {
            int takesX = xPositions[i] <= yPositions[j] ? 1 : 0;
            int takesY = yPositions[j] <= xPositions[i] ? 1 : 0;
            both += takesX & takesY;
            i += takesX;
            j += takesY;
        }

        double size = 1 << x.Bits;
        return (size, 1 - (x.Count / size), 1 - (y.Count / size), 1 - ((x.Count + y.Count - both) / size));
    }

    [MethodImpl(Hot.Loop)]
    private static Part BySample(Side f, Side g, Level level)
    {
        ulong limit = Math.Min(f.Limit, g.Limit);
        double both = 0;
        foreach (Listed key in f.List(Measure.Count))
        {
            if (key.Key < limit)
            {
                KeyShare left = f.Find(key.Key);
                KeyShare right = g.Find(key.Key);
                bool isRepeat = !key.IsDense && left.Dense.Count != 0;
                bool isInBoth = left.Dense.Count + left.Sparse.Count > 0 && right.Dense.Count + right.Sparse.Count > 0;
                both += isInBoth && !isRepeat ? 1 : 0;
            }
        }

        double rate = (double)limit / KeyEncoder.Vacant;
        double step = (1 - rate) / rate;
        double variance = both * step / rate;
        var part = new Part(both / rate, level.Normal(variance), level.Unseen(variance, step), variance + (step * step));
        return part.Within(both, double.PositiveInfinity);
    }
}
