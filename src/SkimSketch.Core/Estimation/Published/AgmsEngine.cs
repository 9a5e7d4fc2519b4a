using SkimSketch.Sketches;
using SkimSketch.Sketches.Published;

namespace SkimSketch.Estimation.Published;

/// <summary>Join sizes from basic atomic sketches: the method's table 1 and its figure 2.</summary>
internal sealed class AgmsEngine(AtomicSketches f, AtomicSketches g, double z) : PublishedEngine(SketchAlgorithm.Agms)
{
    /// <summary>ESTJOINSIZE: the median over s2 rows of the mean of s1 products X_F · X_G.</summary>
    public static double EstJoinSize(double[] xF, double[] xG, int s1) => Statistics.Median(RowProducts(xF, xG, s1)) / s1;

    /// <summary>One key's frequency: ESTJOINSIZE with the stream that holds it once.</summary>
    public static double EstFrequency(AtomicSketches sketches, double[] x, ulong key)
    {
        var signs = new double[x.Length];
        sketches.SignsOf(key, signs);
        return EstJoinSize(x, signs, sketches.Grid.Width);
    }

    /// <summary>Nothing is skimmed, so the whole join is sparse × sparse.</summary>
    public override SubJoins Inner(Measure left, Measure right)
    {
        double[] xF = f.Grid.Read(left),
            xG = g.Grid.Read(right);
        double join = EstJoinSize(xF, xG, f.Grid.Width);
        return new SubJoins(0, 0, 0, join, Interval.Around(join, z * Math.Sqrt(Caution * Variance(xF, xG))));
    }

    /// <summary>The simple skimming of figure 2, which tries every candidate key against every atomic sketch.</summary>
    public static double SkimmedJoin(AtomicSketches left, AtomicSketches right, ulong[] candidates, double threshold)
    {
        (Dictionary<ulong, double> denseF, double[] skimmedF, double[] sketchedF) = Skim(left, candidates, threshold);
        (Dictionary<ulong, double> denseG, double[] skimmedG, double[] sketchedG) = Skim(right, candidates, threshold);
        int s1 = left.Grid.Width;
        return denseF.Sum(entry => denseG.TryGetValue(entry.Key, out double other) ? entry.Value * other : 0)
            + EstJoinSize(sketchedF, skimmedG, s1)
            + EstJoinSize(skimmedF, sketchedG, s1)
            + EstJoinSize(skimmedF, skimmedG, s1);
    }

    // Steps 32 and 34: extract the dense frequencies, and make atomic sketches of them.
    private static (Dictionary<ulong, double>, double[], double[]) Skim(
        AtomicSketches sketches,
        IEnumerable<ulong> candidates,
        double threshold
    )
    {
        double[] x = sketches.Grid.Read(Measure.Count),
            signs = new double[x.Length],
            denseSketch = new double[x.Length];
        Dictionary<ulong, double> dense = [];
        foreach (ulong key in candidates.Distinct())
        {
            if (EstFrequency(sketches, x, key) is var frequency && frequency >= threshold)
            {
                dense[key] = frequency;
                sketches.SignsOf(key, signs);
                for (int i = 0; i < x.Length; i++)
                {
                    denseSketch[i] += frequency * signs[i];
                }
            }
        }

        return (dense, [.. x.Zip(denseSketch, (all, skimmed) => all - skimmed)], denseSketch);
    }

    // One product has variance at most F2·G2 + J².
    private static double Variance(double[] xF, double[] xG)
    {
        double n = xF.Length;
        return MedianPenalty
            * ((Statistics.Dot(xF, xF) / n * (Statistics.Dot(xG, xG) / n)) + Numbers.Square(Statistics.Dot(xF, xG) / n))
            / n;
    }
}
