using SkimSketch.Estimation;
using SkimSketch.Keys;
using SkimSketch.Sketches;

namespace SkimSketch.Planning.Trees;

/// <summary>
/// Joins sketches on one key: the sum, over all keys, of the product of their counts. A key that is dense anywhere is looked up
/// in every sketch. The others are represented by the keys that all sketches sample.
/// </summary>
internal sealed class SketchStar(IReadOnlyList<Sketch> sketches, int? valued, JoinQuery query, CancellationToken cancellation)
{
    private const string Remedy = "Make the sketches with more -Memory, or -Against an exact one, or give the files.";

    private readonly SketchState[] _states = [.. sketches.Select(sketch => sketch.Snapshot())];

    private bool ShowsNegative => _states.Any(NegativeCounts.AreShownBy);

    public TreeAnswer Answer()
    {
        if (_states[0].Options.Algorithm is var algorithm and not SketchAlgorithm.Hybrid)
        {
            throw SketchException.Unsupported($"{algorithm} sketches join in pairs only. Give two as -Left and -Right.");
        }

        TreeAnswer answer = query.Aggregate switch
        {
            JoinAggregate.Count => Count(),
            JoinAggregate.Sum => Finish(Total(Measure.Sum)),
            _ => Average(),
        };
        return answer with { Warnings = [.. NegativeCounts.Warnings(_states), .. answer.Warnings] };
    }

    private static TreeAnswer Finish((Interval Total, double Magnitude, int Keys) sum) =>
        sum.Total.IsExact ? TreeAnswer.Counted(sum.Total.Value, sum.Magnitude, sum.Keys) : TreeAnswer.Estimated(sum.Total, Remedy);

    private TreeAnswer Count()
    {
        (Interval total, double magnitude, int keys) = Total(Measure.Count);
        double most = _states.Aggregate(1.0, (product, state) => product * state.Totals.Keyed.Count);
        return Finish(((ShowsNegative ? total : total.Within(0, most)).Rounded(), magnitude, keys));
    }

    private TreeAnswer Average()
    {
        Interval sum = Total(Measure.Sum).Total;
        Interval count = Total(Measure.Valued).Total;
        if (sum.IsExact && count.IsExact)
        {
            return TreeAnswer.Average(sum.Value, count.Value);
        }

        StreamTotals totals = _states[valued!.Value].Totals;
        double average = Numbers.Clamp(count.Value == 0 ? 0 : sum.Value / count.Value, totals.LeastValue, totals.GreatestValue);
        Interval excess = Total(Measure.SumAbout(average)).Total;
        return TreeAnswer.Estimated(SampleBounds.Average(average, excess, count, totals.LeastValue, totals.GreatestValue), Remedy);
    }

    private (Interval Total, double Magnitude, int Keys) Total(Measure measure)
    {
        SketchedTable[] tables =
        [
            .. _states.Select((state, place) => new SketchedTable(state, place == valued ? measure : Measure.Count, query.Confidence)),
        ];
        ulong limit = tables.Min(table => table.SampleLimit);
        SketchedTable[] exact = [.. tables.Where(table => table.SampleLimit == KeyEncoder.Vacant)];
        HashSet<ulong> dense = exact.Length > 0
            ? [.. exact.Select(table => table.DenseKeys).Aggregate(Enumerable.Intersect)]
            : [.. tables.SelectMany(table => table.DenseKeys)];
        Interval total = Interval.Exactly(0);
        double magnitude = 0;
        foreach (ulong key in dense)
        {
            cancellation.ThrowIfCancellationRequested();
            Interval term = TermOf(key);
            total += term;
            magnitude += Math.Abs(term.Value);
        }

        if (exact.Length == 0)
        {
            double share = (double)limit / KeyEncoder.Vacant;
            double[] terms =
            [
                .. tables[0].SampledKeys.Where(key => key < limit && !dense.Contains(key)).Select(key => TermOf(key).Value / share),
            ];
            double grain = terms.Select(Math.Abs).Append(1 / share).Max();
            total += SampleBounds.Around(terms.Sum(), terms.Sum(Numbers.Square) * (1 - share), grain, !measure.CountsRows, query.Confidence);
        }

        return (total, magnitude, dense.Count * tables.Length);

        Interval TermOf(ulong key) => tables.Select(table => table.Read(key)).Aggregate(Product);
    }

    private static Interval Product(Interval a, Interval b)
    {
        double value = a.Value * b.Value;
        double[] corners = [a.Lower * b.Lower, a.Lower * b.Upper, a.Upper * b.Lower, a.Upper * b.Upper];
        bool isExact = (a.IsExact && (b.IsExact || a.Value == 0)) || (b.IsExact && b.Value == 0);
        return new Interval(value, value - corners.Min(), corners.Max() - value, isExact);
    }
}
