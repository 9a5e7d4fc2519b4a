using SkimSketch.Sketches;
using SkimSketch.Sketches.Published;

namespace SkimSketch.Estimation.Published;

/// <summary>Join sizes from skimmed hash sketches: the method's tables 3 and 4.</summary>
internal sealed class DyadicEngine(DyadicSketch f, DenseCandidates denseF, DyadicSketch g, DenseCandidates denseG, double z)
    : PublishedEngine(SketchAlgorithm.Dyadic)
{
    public static DenseCandidates DenseValues(SketchState state)
    {
        var sketch = (DyadicSketch)state.Synopsis;
        return DenseSearch.Find(sketch, SkimmedStream.Threshold(sketch, state.Totals.Keyed.Count));
    }

    public override SubJoins Inner(Measure left, Measure right) =>
        EstSkimJoinSize(SkimmedStream.SkimDense(f, denseF, left), SkimmedStream.SkimDense(g, denseG, right));

    /// <summary>ESTSUBJOINSIZE in table p: Σ v̂(u) · H′[p, h_p(u)] · ξ^p(u).</summary>
    private static double EstSubJoinSize(SkimmedStream dense, SkimmedStream sparse, int p) =>
        dense.DenseFor(p).Sum(value => value.Value * sparse.Reading(p, value.Key));

    /// <summary>
    /// ESTSKIMJOINSIZE, from line 2 on. The text takes a median of each sub-join. Here the errors of one table's sub-joins
    /// cancel each other, so the median is taken of their sums, and the parts are those of the middle table or two.
    /// </summary>
    private SubJoins EstSkimJoinSize(SkimmedStream hF, SkimmedStream hG)
    {
        double[][] tables =
        [
            .. Enumerable
                .Range(0, f.Depth)
                .Select(p =>
                    new[]
                    {
                        DenseJoin(hF.DenseFor(p), hG.DenseFor(p)),
                        EstSubJoinSize(hF, hG, p),
                        EstSubJoinSize(hG, hF, p),
                        Statistics.Dot(hF.Table(p), hG.Table(p)),
                    }
                )
                .OrderBy(parts => parts.Sum()),
        ];
        double[] middle = [.. tables[f.Depth / 2].Zip(tables[(f.Depth - 1) / 2], (upper, lower) => (upper + lower) / 2)];

        // The text bounds the error only up to a constant. These are the three sub-joins' variances for one table; the first
        // two are added as if they moved together, which they do for alike streams.
        double ofDense = Math.Sqrt(hF.DenseSelfJoin * hG.TableNoise) + Math.Sqrt(hG.DenseSelfJoin * hF.TableNoise);
        double ofSparse = (hF.TableNoise * hG.TableNoise * f.Width) + (Numbers.Square(middle[3]) / f.Width);
        double margin = Margin(z, (Numbers.Square(ofDense) + ofSparse) / f.Depth, f.Levels[0]);
        return new SubJoins(middle[0], middle[1], middle[2], middle[3], Interval.Around(middle.Sum(), margin));
    }
}
