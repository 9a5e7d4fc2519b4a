using SkimSketch.Keys;
using SkimSketch.Sketches.Hybrid;

namespace SkimSketch.Estimation.Hybrid;

/// <summary>
/// Joins two sparse parts. The sampled keys are added up exactly. The rest is estimated twice, from the hash sketches and
/// from the sample, and the two are weighted by inverse variance.
/// </summary>
internal static class SparseSparseEstimator
{
    /// <param name="left">A side that is not exact.</param>
    /// <param name="right">Another.</param>
    /// <param name="leftCovered">The left sparse part, summed over the right side's dense keys.</param>
    /// <param name="rightCovered">The reverse.</param>
    public static Partial Estimate(
        Side left,
        Side right,
        (double Total, double Variance) leftCovered,
        (double Total, double Variance) rightCovered
    )
    {
        ulong limit = Math.Min(left.Limit, right.Limit);
        using var sample = new SampleRegression(left, right, limit);
        if (limit == KeyEncoder.Vacant)
        {
            return new Partial(sample.Known, 0, IsExact: true);
        }

        Partial sampled = sample.EstimateRest(leftCovered, rightCovered);
        if (left.RowsFrom(limit) is not { } a || right.RowsFrom(limit) is not { } b)
        {
            return sampled with { Value = sample.Known + sampled.Value, Variance = Partial.Caution * sampled.Variance };
        }

        // Each table's inner product has variance (F2·G2 + J²) / width.
        double hashed = RowReader.Dot(a, b);
        double hashVariance = ((a.SelfJoin * b.SelfJoin) + (hashed * hashed)) / Math.Min(a.Width, b.Width) / SignedRows.Depth;

        // If they disagree beyond doubt, the sample has missed a key that matters; the hash sketch misses none.
        double disagreement = Numbers.Square(hashed - sampled.Value);
        double sampleVariance = disagreement > 9 * (sampled.Variance + hashVariance) ? disagreement : sampled.Variance;
        double trust = hashVariance > 0 ? hashVariance / (hashVariance + sampleVariance) : 0;
        return new Partial(
            sample.Known + hashed + (trust * (sampled.Value - hashed)),
            Partial.Caution * hashVariance * (1 - trust),
            IsExact: false
        )
        {
            Hashed = (1 - trust) * hashed,
            Skew = trust * trust * trust * sampled.Skew,
        };
    }
}
