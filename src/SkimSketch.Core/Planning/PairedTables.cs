using SkimSketch.Estimation;
using SkimSketch.Planning.Exact;
using SkimSketch.Scanning.Slices;

namespace SkimSketch.Planning;

/// <summary>Two tables whose sketches have been made, and the further passes that settle what the sketches cannot.</summary>
/// <param name="runner">Reads the tables.</param>
/// <param name="left">The left side.</param>
/// <param name="right">The right side; null for a self-join.</param>
/// <param name="pair">Their sketches.</param>
internal sealed class PairedTables(PlanRunner runner, Table left, Table? right, SketchPair pair)
{
    public PlanRunner Runner => runner;

    public Table Left => left;

    public Table Right => right ?? left;

    public SketchPair Pair => pair;

    /// <summary>Whether each side is exact already, or can be read until it is.</summary>
    public bool CanBeExact => (left.CanReadAgain || pair.Left.IsExact) && (Right.CanReadAgain || pair.Right.IsExact);

    public JoinEstimate Estimate(JoinQuery query)
    {
        JoinEstimate answer = Join.Estimate(pair.Left, pair.Right, query);
        return HeavyKeyPass.MayPay(answer) && CountHeavyKeys() ? Join.Estimate(pair.Left, pair.Right, query) : answer;
    }

    public JoinEstimate Count(JoinQuery query) => Join.Estimate(pair.Left, pair.Right, query, ExactSums(query));

    /// <summary>The sums that any query is answered from exactly; null if the sketches are enough for that.</summary>
    public JoinSums? ExactSums(JoinQuery query)
    {
        if (ExactPlanner.Suffices(pair, Precision.MatchedKeys))
        {
            return null;
        }

        // A query that the sides cannot answer is refused before the passes, and not after them.
        _ = new JoinCalculator(pair.Left.Snapshot(), pair.Right.Snapshot(), query);
        return Slice(Precision.MatchedKeys).Sums();
    }

    /// <summary>Returns whether that was worth a pass.</summary>
    public bool CountHeavyKeys() =>
        !ExactPlanner.Suffices(pair, Precision.MatchedKeys) && HeavyKeyPass.Run(runner, left, right, pair);

    /// <exception cref="SketchException">A side is an approximate sketch.</exception>
    public SlicedJoin Slice(Precision precision)
    {
        if (pair.FirstSlice is { } begun)
        {
            return begun.Continue(runner, pair);
        }

        if (left.IsSketched && !pair.Left.IsExact)
        {
            throw ExactPlanner.NotExact([pair.Left]);
        }

        if (Right.IsSketched && !pair.Right.IsExact)
        {
            throw ExactPlanner.NotExact([pair.Right]);
        }

        bool isLeftHeld =
            precision == Precision.LeftKeys
            || Right.IsSketched
            || (!left.IsSketched && pair.Left.DistinctKeys <= pair.Right.DistinctKeys);
        Sketch held = isLeftHeld ? pair.Left : pair.Right;
        Sketch other = isLeftHeld ? pair.Right : pair.Left;
        var slice = new KeySlice(Slicer.MemoryOf(left, right), held.HasValues, other.HasValues);
        return new SlicedJoin(runner, KeyedTable.Of(isLeftHeld ? left : Right, held), isLeftHeld, slice)
        {
            Other = right is null || other.IsExact ? null : KeyedTable.Of(isLeftHeld ? right : left, other),
            OtherTallies = other.Snapshot().Exact,
        };
    }
}
