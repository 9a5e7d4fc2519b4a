using SkimSketch.Sketches;
using SkimSketch.Sketches.Published;

namespace SkimSketch.Estimation.Published;

/// <summary>Join sizes from skimmed hash sketches: the method's tables 3 and 4.</summary>
internal sealed class DyadicEngine(DyadicSketch f, List<ulong> denseF, DyadicSketch g, List<ulong> denseG, double z)
    : PublishedEngine(SketchAlgorithm.Dyadic)
{
    public static List<ulong> DenseValues(SketchState state)
    {
        var sketch = (DyadicSketch)state.Synopsis;
        return SkimmedStream.FindDense(sketch, SkimmedStream.Threshold(sketch, state.Totals.Keyed.Count));
    }

    /// <summary>ESTSUBJOINSIZE: the median over the tables of Σ v̂(u) · H′[p, h_p(u)] · ξ^p(u).</summary>
    public static double EstSubJoinSize(Dictionary<ulong, double> dense, SkimmedStream other, int s2)
    {
        var estimates = new double[s2];
        foreach (KeyValuePair<ulong, double> value in dense)
        {
            double[] readings = other.Readings(value.Key);
            for (int p = 0; p < s2; p++)
            {
                estimates[p] += value.Value * readings[p];
            }
        }

        return Statistics.Median(estimates);
    }

    public override SubJoins Inner(Measure left, Measure right) =>
        EstSkimJoinSize(SkimmedStream.SkimDense(f, denseF, left), SkimmedStream.SkimDense(g, denseG, right));

    /// <summary>ESTSKIMJOINSIZE, from line 2 on.</summary>
    private SubJoins EstSkimJoinSize(SkimmedStream hF, SkimmedStream hG)
    {
        double dd = hF.Dense.Sum(value => hG.Dense.TryGetValue(value.Key, out double other) ? value.Value * other : 0);
        double ds = EstSubJoinSize(hF.Dense, hG, f.Depth),
            sd = EstSubJoinSize(hG.Dense, hF, f.Depth);
        double ss = Statistics.Median(RowProducts(hF.Counters, hG.Counters, f.Width));

        // The text bounds the error only up to a constant. These are the three sub-joins' variances for one table; the first
        // two are added as if they moved together, which they do for alike streams.
        double ofDense = Math.Sqrt(SelfJoin(hF) * hG.TableNoise) + Math.Sqrt(SelfJoin(hG) * hF.TableNoise);
        double ofSparse = (hF.TableNoise * hG.TableNoise * f.Width) + (ss * ss / f.Width);
        double margin = z * Math.Sqrt(Caution * MedianPenalty * ((ofDense * ofDense) + ofSparse) / f.Depth);
        return new SubJoins(dd, ds, sd, ss, Interval.Around(dd + ds + sd + ss, margin));

        static double SelfJoin(SkimmedStream stream) => stream.Dense.Values.Sum(Numbers.Square);
    }
}
