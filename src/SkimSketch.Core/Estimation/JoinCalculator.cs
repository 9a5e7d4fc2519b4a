using SkimSketch.Estimation.Hybrid;
using SkimSketch.Estimation.Published;
using SkimSketch.Sketches;
using SkimSketch.Sketches.Published;

namespace SkimSketch.Estimation;

/// <summary>Builds SQL's join types and aggregates from the sums that an engine estimates.</summary>
internal sealed class JoinCalculator
{
    private readonly SketchState _left;
    private readonly SketchState _right;
    private readonly JoinQuery _query;
    private readonly IJoinEngine _engine;
    private readonly JoinSide _of;

    // With a net negative count, the row counts are no limit on anything.
    private readonly bool _showsNegative;

    public JoinCalculator(SketchState left, SketchState right, JoinQuery query, JoinSums? counted = null)
    {
        query.Check();
        SketchRules.CheckFit(left, right);
        _left = left;
        _right = right;
        _query = query;
        double z = Statistics.TwoSidedQuantile(query.Confidence);
        _of = query.Aggregate == JoinAggregate.Count ? JoinSide.Left : ChooseValueSide();
        _engine = (left.Synopsis, right.Synopsis) switch
        {
            _ when counted is not null => counted,
            (DyadicSketch f, DyadicSketch g) => new DyadicEngine(
                f,
                DyadicEngine.DenseValues(left),
                g,
                DyadicEngine.DenseValues(right),
                z
            ),
            (AtomicSketches f, AtomicSketches g) => new AgmsEngine(f, g, z),
            _ => new HybridEngine(left, right, query.Confidence),
        };
        _showsNegative = NegativeCounts.AreShownBy(left) || NegativeCounts.AreShownBy(right);
    }

    /// <summary>
    /// If the left side is one group: the join of all groups, which decides the right rows that have no partner.
    /// </summary>
    public JoinCalculator? Whole { get; init; }

    /// <summary>The side whose values are added up.</summary>
    public JoinSide Of => _of;

    private SketchState Valued => State(_of);

    public JoinEstimate Estimate()
    {
        Interval? matchedKeys = MatchedKeyRange();
        (Interval? answer, SubJoins parts) = _query.Aggregate switch
        {
            JoinAggregate.Count => Total(Measure.Count),
            JoinAggregate.Sum => Total(Measure.Sum),
            _ => Average(),
        };
        return new JoinEstimate
        {
            Estimate = answer?.Value,
            LowerBound = answer?.Lower,
            UpperBound = answer?.Upper,
            Confidence = _query.Confidence,
            IsExact = answer?.IsExact ?? parts.Total.IsExact,
            JoinType = _query.JoinType,
            Aggregate = _query.Aggregate,
            Left = _left.Label,
            Right = _right.Label,
            MatchedKeys = (long?)matchedKeys?.Value,
            MatchedKeysLowerBound = (long?)matchedKeys?.Lower,
            MatchedKeysUpperBound = (long?)matchedKeys?.Upper,
            Group = (_left.Group ?? _right.Group)?.ToString(),
            DenseDense = parts.DenseDense,
            DenseSparse = parts.DenseSparse,
            SparseDense = parts.SparseDense,
            SparseSparse = parts.SparseSparse,
        };
    }

    public long? MatchedKeys() => (long?)MatchedKeyRange()?.Value;

    /// <summary>The measure of one side's rows that have a partner.</summary>
    public Interval Matched(JoinSide side, Measure measure)
    {
        Interval matched = Limit(_engine.Matched(side, measure), side, measure, partners: 1);
        if (matched.IsExact || measure == Measure.Count)
        {
            return matched;
        }

        // Few rows without a partner can only add up to so much, and so can few rows with one.
        StreamTotals totals = State(side).Totals;
        Interval rows = Matched(side, Measure.Count);
        (double least, double most) = RangeOfRow(totals, measure);
        double all = measure.Of(totals.Keyed);
        double unmatchedRows = Rows(side) - rows.Lower;
        matched = Limit(matched, rows.Upper * least, rows.Upper * most);
        return Limit(matched, all - (unmatchedRows * most), all - (unmatchedRows * least));
    }

    /// <summary>The measure of the value side, added up over the rows of the join.</summary>
    public (Interval Total, SubJoins Inner) Total(Measure measure)
    {
        SubJoins parts = _of == JoinSide.Left ? _engine.Inner(measure, Measure.Count) : _engine.Inner(Measure.Count, measure);
        Interval inner = Limit(parts.Total, _of, measure, Rows(Other(_of)));
        Interval total = _query.JoinType switch
        {
            JoinType.Inner => inner,
            JoinType.Left => inner + Unmatched(JoinSide.Left, measure),
            JoinType.Right => inner + (Whole ?? this).Unmatched(JoinSide.Right, measure),
            JoinType.Full => inner + Unmatched(JoinSide.Left, measure) + (Whole ?? this).Unmatched(JoinSide.Right, measure),
            JoinType.Semi => Matched(JoinSide.Left, measure),
            _ => Unmatched(JoinSide.Left, measure),
        };
        if (measure == Measure.Count && Whole is null && _query.JoinType is JoinType.Left or JoinType.Right or JoinType.Full)
        {
            // An outer join keeps every row of its outer side.
            double left = _query.JoinType == JoinType.Right ? 0 : AllRows(_left);
            double right = _query.JoinType == JoinType.Left ? 0 : AllRows(_right);
            total = Limit(total, Math.Max(left, right), Math.Max(0, (Rows(JoinSide.Left) * Rows(JoinSide.Right)) + left + right));
        }

        return (measure.CountsRows ? total.Rounded() : total, parts);

        static double AllRows(SketchState state) => (double)state.Totals.Keyed.Count + state.Totals.Nulls.Count;
    }

    private static JoinSide Other(JoinSide side) => side == JoinSide.Left ? JoinSide.Right : JoinSide.Left;

    // What one row can add to a measure. A row without a value adds nothing.
    private static (double Least, double Most) RangeOfRow(in StreamTotals totals, Measure measure) =>
        measure.CountsRows || totals.Keyed.Valued == 0
            ? (0, 1)
            : (Math.Min(0, totals.LeastValue + measure.OfValued), Math.Max(0, totals.GreatestValue + measure.OfValued));

    private SketchState State(JoinSide side) => side == JoinSide.Left ? _left : _right;

    private double Rows(JoinSide side) => State(side).Totals.Keyed.Count;

    private Interval? MatchedKeyRange() =>
        _engine.MatchedKeys() is { } keys ? Limit(keys, 0, Math.Min(Rows(JoinSide.Left), Rows(JoinSide.Right))).Rounded() : null;

    // An unmatched row has no values from the other side.
    private Interval Unmatched(JoinSide side, Measure measure) =>
        side != _of && measure != Measure.Count
            ? Interval.Exactly(0)
            : WithoutPartner(side, measure) + Interval.Exactly(measure.Of(State(side).Totals.Nulls));

    private Interval WithoutPartner(JoinSide side, Measure measure) =>
        _engine is JoinSums counted
            ? Interval.Exactly(measure.Of(State(side).Totals.Keyed + -counted.MatchedRows(side)))
            : Interval.Exactly(measure.Of(State(side).Totals.Keyed)) - Matched(side, measure);

    // The errors of a sum and its count mostly cancel in their ratio. Estimating Σ(value − first guess) directly leaves only
    // the part that does not, and so both corrects the guess and gives the interval.
    private (Interval?, SubJoins) Average()
    {
        (Interval count, SubJoins countParts) = Total(Measure.Valued);
        if (count.Upper <= 0 && count.Lower >= 0)
        {
            return (null, new SubJoins(0, 0, 0, 0, count));
        }

        StreamTotals totals = Valued.Totals;
        (Interval sum, SubJoins parts) = Total(Measure.Sum);
        double rows = count.Value == 0 ? 1 : count.Value;
        Interval average = Interval.Exactly(sum.Value / rows);
        if (!sum.IsExact || !count.IsExact)
        {
            double guess = Numbers.Clamp(average.Value, totals.LeastValue, totals.GreatestValue);
            Interval excess = Total(Measure.SumAbout(guess)).Total;

            // Fieller's correction for an uncertain divisor. When that may be zero, the average may be any value.
            double certainty = 1 - Numbers.Square(count.Below / rows);
            double range = totals.GreatestValue - totals.LeastValue;
            double scale = Math.Abs(rows) * Math.Sqrt(certainty);
            average =
                certainty > 0
                    ? new Interval(guess + (excess.Value / rows), excess.Below / scale, excess.Above / scale)
                    : Interval.Around(guess, range);
            average = Limit(average, totals.LeastValue, totals.GreatestValue);
        }

        // Each sub-join's share of the average, so that the four still add up to it.
        double perRow = countParts.Total.Value == 0 ? 0 : 1 / countParts.Total.Value;
        double rest = _query.JoinType == JoinType.Inner && !average.IsExact ? average.Value - (parts.Total.Value * perRow) : 0;
        return (
            average,
            new SubJoins(
                parts.DenseDense * perRow,
                parts.DenseSparse * perRow,
                parts.SparseDense * perRow,
                (parts.SparseSparse * perRow) + rest,
                average
            )
        );
    }

    // Each row of a side counts at most once for each of its partners.
    private Interval Limit(Interval total, JoinSide side, Measure measure, double partners)
    {
        StreamTotals totals = State(side).Totals;
        if (measure.CountsRows || totals.Keyed.Valued == 0)
        {
            return Limit(total, 0, measure.CountsRows ? measure.Of(totals.Keyed) * partners : 0);
        }

        (double least, double most) = RangeOfRow(totals, measure);
        return Limit(total, totals.Keyed.Valued * partners * least, totals.Keyed.Valued * partners * most);
    }

    private Interval Limit(Interval interval, double low, double high) => _showsNegative ? interval : interval.Within(low, high);

    private JoinSide ChooseValueSide()
    {
        bool leftOnly = _query.JoinType is JoinType.Semi or JoinType.Anti;
        if (_query.Of is null && _left.HasValues && _right.HasValues && !leftOnly && _left != _right)
        {
            throw SketchException.InvalidOption(
                $"Both sketches have values. Say whose {_query.Aggregate} you want with -Of Left or -Of Right."
            );
        }

        JoinSide side = _query.Of ?? (_right.HasValues && !_left.HasValues ? JoinSide.Right : JoinSide.Left);
        if (leftOnly && side == JoinSide.Right)
        {
            throw SketchException.Unsupported(
                $"{_query.JoinType} joins keep only left rows, so there are no right values to add up. "
                    + "Swap the sides, or give the left one a -Value."
            );
        }

        return State(side).HasValues
            ? side
            : throw new SketchException(
                SketchError.NoValues,
                $"-Aggregate {_query.Aggregate} needs values, and {State(side).Description} on the "
                    + $"{side.ToString().ToLowerInvariant()} has none. "
                    + "Name the number to add up when you read the rows: Add-SketchElement -Value Bytes."
            );
    }
}
