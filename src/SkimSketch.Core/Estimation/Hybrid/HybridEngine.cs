using SkimSketch.Sketches;
using SkimSketch.Sketches.Hybrid;

namespace SkimSketch.Estimation.Hybrid;

/// <summary>
/// The skimmed estimator for Hybrid sketches: four sub-joins, estimated apart, and one interval around their sum.
/// </summary>
internal sealed class HybridEngine(SketchState first, SketchState second, double z) : IJoinEngine
{
    private readonly Dictionary<(SketchState, Measure?), Side> _sides = [];

    public SubJoins Inner(Measure left, Measure right) => Join(Side(first, left), Side(second, right));

    public Interval Matched(JoinSide side, Measure measure) =>
        side == JoinSide.Left
            ? Join(Side(first, measure), Side(second, null)).Total
            : Join(Side(second, measure), Side(first, null)).Total;

    public Interval? MatchedKeys() => Join(Side(first, null), Side(second, null)).Total;

    private Side Side(SketchState state, Measure? measure)
    {
        if (!_sides.TryGetValue((state, measure), out Side? side))
        {
            _sides[(state, measure)] = side = measure is { } linear ? new MeasuredSide(state, linear) : new PresenceSide(state);
        }

        return side;
    }

    private SubJoins Join(Side f, Side g)
    {
        // An exact side has no sparse part, so there is no need to walk the other's table.
        DenseSparseEstimator? forward = f.Skimmed is not null && g.Skimmed is null ? null : new(f, g);
        DenseSparseEstimator? backward = f.Skimmed is null ? null : new(g, f);
        double denseDense = (forward ?? backward)!.DenseDense;
        Partial denseSparse = forward?.DenseSparse ?? Partial.Zero,
            sparseDense = backward?.DenseSparse ?? Partial.Zero;
        Partial sparseSparse =
            forward is null || backward is null
                ? Partial.Zero
                : SparseSparseEstimator.Estimate(f, g, backward.Covered, forward.Covered);
        Partial[] parts = [denseSparse, sparseDense, sparseSparse];

        double center = denseDense + parts.Sum(part => part.Value),
            expected = denseDense + parts.Sum(part => part.Expected);
        double variance = parts.Sum(part => part.Variance);
        variance +=
            Collisions(denseSparse.Hashed, sparseSparse.Hashed, g) + Collisions(sparseDense.Hashed, sparseSparse.Hashed, f);
        if (forward is not null && backward is not null && f.Rows is not null && g.Rows is not null)
        {
            // Both hash sketches have the same collisions, so alike streams have alike noise.
            double covariance =
                forward.SharedReadings * sparseSparse.Value / Math.Max(f.Rows.Width, g.Rows.Width) / SignedRows.Depth;
            variance += 2 * Numbers.Clamp(covariance, 0, Math.Sqrt(denseSparse.Variance) * Math.Sqrt(sparseDense.Variance));
        }

        Surprise[] possible = [.. parts.SelectMany(part => part.Surprises).Where(surprise => surprise.Deviations <= z + 0.5)];
        double below = Margin(variance, possible.Where(surprise => surprise.Shift < 0)),
            above = Margin(variance, possible.Where(surprise => surprise.Shift > 0));

        // The first Cornish-Fisher correction of a studentized mean, applied only where it widens.
        double lean = variance > 0 ? ((2 * z * z) + 1) / 6 * sparseSparse.Skew / variance : 0;
        (below, above) = (below + Math.Max(0, -lean), above + Math.Max(0, lean));

        double shift = expected - center;
        var total = new Interval(
            expected,
            Math.Max(0, below + shift),
            Math.Max(0, above - shift),
            parts.All(part => part.IsExact)
        );
        return new SubJoins(denseDense, denseSparse.Expected, sparseDense.Expected, sparseSparse.Expected, total);
    }

    // Two matching keys that collide each add the other's share. That is the J² in an inner product's variance, where J is all
    // that was read from these counters; the sparse × sparse estimate has already allowed for its own part.
    private static double Collisions(double denseSparse, double sparseSparse, Side read) =>
        read.Rows is null
            ? 0
            : Math.Max(0, denseSparse * (denseSparse + (2 * sparseSparse))) / read.Rows.Width / SignedRows.Depth;

    // The interval must hold even if the heaviest key is an exception, unless its own reading rules that out. The next
    // heaviest being one too is treated as one more source of error.
    private double Margin(double variance, IEnumerable<Surprise> surprises)
    {
        Surprise[] worst = [.. surprises.OrderByDescending(surprise => Math.Abs(surprise.Shift)), default, default];
        double rest = z * z * Math.Max(0, variance - worst[0].OwnVariance),
            first = Math.Abs(worst[0].Shift);
        double apart =
            (worst[0].Novelty * first)
            + Math.Sqrt(
                rest + Numbers.Square((1 - worst[0].Novelty) * first) + Numbers.Square(worst[1].Novelty * worst[1].Shift)
            );
        return Math.Max(z * Math.Sqrt(variance), apart);
    }
}
