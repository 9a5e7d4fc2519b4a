using System.Runtime.CompilerServices;
using SkimSketch.Sketches;

namespace SkimSketch.Estimation.Hybrid;

/// <summary>The skimmed estimator for Hybrid sketches.</summary>
internal sealed class HybridEngine : IJoinEngine
{
    private readonly Side _left;
    private readonly Side _right;
    private readonly Level _level;

    public HybridEngine(SketchState left, SketchState right, double confidence)
    {
        _left = new Side(left);
        _right = left == right ? _left : new Side(right);
        _level = new Level(confidence);
    }

    public SubJoins Inner(Measure left, Measure right) => InnerJoin.Of(_left, left, _right, right, _level);

    public Interval Matched(JoinSide side, Measure measure)
    {
        Side f = side == JoinSide.Left ? _left : _right;
        Side g = side == JoinSide.Left ? _right : _left;
        Part all = Part.Exactly(measure.Of(f.State.Totals.Keyed));
        if (f == g && !f.State.Totals.HasRemovals)
        {
            return all.ToInterval();
        }

        if (MatchedExactly(f, measure, g) is { } matched)
        {
            return Interval.Exactly(matched);
        }

        Part unmatched = UnmatchedKeys.Of(f.List(measure), g, _level) + UnmatchedCells.Of(f, measure, g, _level);
        return (all - (measure == Measure.Count ? Difference.Narrow(unmatched, f, g, _level) : unmatched)).ToInterval();
    }

    public Interval? MatchedKeys()
    {
        if (_left.Skimmed is not null && _right.Skimmed is not null)
        {
            return SharedKeys.Of(_left, _right, _level).ToInterval();
        }

        Side first = _left.Skimmed is null ? _left : _right;
        List<Listed> keys = first.ListPresent();
        return (Part.Exactly(keys.Count) - UnmatchedKeys.Of(keys, first == _left ? _right : _left, _level)).ToInterval();
    }

    // When one side names its keys and the other knows each, they are added up directly: a difference of sums would round.
    [MethodImpl(Hot.Loop)]
    private static double? MatchedExactly(Side f, Measure measure, Side g)
    {
        if (f.Skimmed is not null && g.Skimmed is not null)
        {
            return null;
        }

        Tally matched = default;
        foreach ((ulong key, _) in f.State.Exact ?? g.State.Exact!)
        {
            KeyShare left = f.Find(key);
            KeyShare right = g.Find(key);
            if (left.Knowledge == Knowledge.Unknown || right.Knowledge == Knowledge.Unknown)
            {
                return null;
            }

            if (right.Dense.Count + right.Sparse.Count > 0)
            {
                matched += left.Dense + left.Sparse;
            }
        }

        return measure.Of(matched);
    }
}
