using System.Runtime.CompilerServices;
using SkimSketch.Sketches;

namespace SkimSketch.Estimation;

/// <summary>The exact sums over a join's matched keys, from which every join type and aggregate follows.</summary>
internal sealed class JoinSums : IJoinEngine
{
    private Half _left;
    private Half _right;
    private long _keys;

    /// <summary>Whether the number of matched keys is known.</summary>
    public bool KnowsKeys { get; set; } = true;

    /// <summary>Adds a key with its whole tally on each side. Each key is added at most once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Tally left, in Tally right)
    {
        AddLeftRow(left, right);
        _keys += left.Count > 0 && right.Count > 0 ? 1 : 0;
    }

    /// <summary>
    /// Adds a part of a key's left rows. That says nothing of matched keys, or of the right rows that are matched.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddLeftRow(in Tally left, in Tally right)
    {
        _left.Add(left, right.Count);
        _right.Add(right, left.Count);
    }

    /// <summary>Counts matched keys whose rows were added one by one.</summary>
    public void AddKeys(long count) => _keys += count;

    /// <summary>One of the measures counts rows, as only one side's values are ever added up.</summary>
    public SubJoins Inner(Measure left, Measure right)
    {
        double total = right == Measure.Count ? _left.Joined(left) : _right.Joined(right);
        return new SubJoins(total, 0, 0, 0, Interval.Exactly(total));
    }

    public Interval Matched(JoinSide side, Measure measure) => Interval.Exactly(measure.Of(MatchedRows(side)));

    /// <summary>A side's rows that have a partner. Subtracted as tallies, a small rest of a huge sum keeps its digits.</summary>
    public Tally MatchedRows(JoinSide side) => side == JoinSide.Left ? _left.Matched : _right.Matched;

    public Interval? MatchedKeys() => KnowsKeys ? Interval.Exactly(_keys) : null;

    private struct Half
    {
        private long _matchedRows;
        private Tally _matchedValues;

        // Products of counts may pass the range of a long.
        private double _rows;
        private double _valued;
        private Tally _sum;

        public readonly Tally Matched => _matchedValues with { Count = _matchedRows };

        public readonly double Joined(Measure measure) =>
            (measure.OfCount * _rows) + (measure.OfValued * _valued) + (measure.OfSum * _sum.Sum);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(in Tally own, long partners)
        {
            _rows += (double)own.Count * partners;
            _matchedRows += partners > 0 ? own.Count : 0;
            if (own.Valued != 0 || own.Sum != 0)
            {
                _valued += (double)own.Valued * partners;
                _sum += new Tally(0, 1, own.Sum * partners, own.SumError * partners);
                _matchedValues += partners > 0 ? own : default;
            }
        }
    }
}
