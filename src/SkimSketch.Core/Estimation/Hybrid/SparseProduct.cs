using System.Runtime.CompilerServices;
using SkimSketch.Sketches.Pages;

namespace SkimSketch.Estimation.Hybrid;

/// <summary>The join of the keys that two sides have in their cells: the method's sparse × sparse sub-join.</summary>
internal static class SparseProduct
{
    /// <summary>
    /// The inner product, page by page. In m cells, different keys meet by chance for total × total / m on average, which is
    /// taken off again. The variance is (F₂ · G₂ + J²) / m.
    /// </summary>
    public static Part ByCells(Plane f, Plane g, Level level)
    {
        double unit = f.Row.Unit * g.Row.Unit;
        Noise noise = default;
        double sum = 0;
        double most = 0;
        (double, PageMoments, PageMoments)[] pages = Row.Map(
            f.Row,
            g.Row,
            (on, x, y) => (unit * Product(x, y), f.Row.MomentsOf(x, on), g.Row.MomentsOf(y, on))
        );
        foreach ((double product, PageMoments x, PageMoments y) in pages)
        {
            double gain = Math.Max(x.Gain, y.Gain);
            double join = gain * (product - (x.Size * x.Mean * y.Mean));
            sum += join;
            most += product;
            noise.Add((x.Size * x.Variance * gain * gain * y.Variance) + (join * join / x.Size), x.Jump * y.Jump);
        }

        double below = level.Tail(noise);
        if (!f.OnlyAdds || !g.OnlyAdds)
        {
            return new Part(sum, below, below, noise.Variance);
        }

        return most == 0 ? Part.Exactly(0) : new Part(sum, below, level.Normal(noise.Variance), noise.Variance).Within(0, most);
    }

    [MethodImpl(Hot.Loop)]
    private static double Product(Cells x, Cells y)
    {
        ReadOnlySpan<uint> xPositions = x.Positions;
        ReadOnlySpan<uint> yPositions = y.Positions;
        ReadOnlySpan<long> xCounts = x.Counts;
        ReadOnlySpan<long> yCounts = y.Counts;
        double product = 0;
        int i = 0;
        int j = 0;
        while (i < xPositions.Length && j < yPositions.Length)
        {
            int takesX = xPositions[i] <= yPositions[j] ? 1 : 0;
            int takesY = yPositions[j] <= xPositions[i] ? 1 : 0;
            product += (double)(xCounts[i] & -(takesX & takesY)) * yCounts[j];
            i += takesX;
            j += takesY;
        }

        return product;
    }
}
