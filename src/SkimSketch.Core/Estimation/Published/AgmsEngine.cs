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
        return new SubJoins(0, 0, 0, join, Interval.Around(join, Margin(z, Variance(xF, xG), f.Grid)));
    }

    /// <summary>
    /// The simple skimming of figure 2, which tries every candidate key against every atomic sketch. Each row is skimmed by
    /// what the other rows estimate, for the reason given in <see cref="SkimmedStream"/>.
    /// </summary>
    public static double SkimmedJoin(AtomicSketches left, AtomicSketches right, ulong[] candidates, double threshold)
    {
        var f = new SkimmedAtoms(left, candidates, threshold);
        var g = new SkimmedAtoms(right, candidates, threshold);
        int s1 = left.Grid.Width;
        double[] denseSparse = RowProducts(f.DenseSketch, g.Skimmed, s1);
        double[] sparseDense = RowProducts(f.Skimmed, g.DenseSketch, s1);
        double[] sparseSparse = RowProducts(f.Skimmed, g.Skimmed, s1);
        return Statistics.Median([
            .. Enumerable
                .Range(0, left.Grid.Depth)
                .Select(p => DenseJoin(f.Dense[p], g.Dense[p]) + ((denseSparse[p] + sparseDense[p] + sparseSparse[p]) / s1)),
        ]);
    }

    // One product has variance at most F2·G2 + J².
    private static double Variance(double[] xF, double[] xG)
    {
        double n = xF.Length;
        double selfJoins = Statistics.Dot(xF, xF) / n * (Statistics.Dot(xG, xG) / n);
        return (selfJoins + Numbers.Square(Statistics.Dot(xF, xG) / n)) / n;
    }
}
