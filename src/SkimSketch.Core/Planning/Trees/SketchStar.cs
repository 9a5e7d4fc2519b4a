using System.Runtime.CompilerServices;
using SkimSketch.Estimation;
using SkimSketch.Estimation.Hybrid;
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

    private readonly Side[] _sides = [.. sketches.Select(sketch => new Side(sketch.Snapshot()))];

    private IEnumerable<SketchState> States => _sides.Select(side => side.State);

    private bool ShowsNegative => States.Any(NegativeCounts.AreShownBy);

    public TreeAnswer Answer()
    {
        if (_sides[0].State.Options.Algorithm is var algorithm and not SketchAlgorithm.Hybrid)
        {
            throw SketchException.Unsupported($"{algorithm} sketches join in pairs only. Give two as -Left and -Right.");
        }

        TreeAnswer answer = query.Aggregate switch
        {
            JoinAggregate.Count => Count(),
            JoinAggregate.Sum => Finish(Total(Measure.Sum)),
            _ => Average(),
        };
        return answer with { Warnings = [.. NegativeCounts.Warnings(States), .. answer.Warnings] };
    }

    private static TreeAnswer Finish((Interval Total, double Magnitude, int Keys) sum) =>
        sum.Total.IsExact
            ? TreeAnswer.Counted(sum.Total.Value, sum.Magnitude, sum.Keys)
            : TreeAnswer.Estimated(sum.Total, Remedy);

    private TreeAnswer Count()
    {
        (Interval total, double magnitude, int keys) = Total(Measure.Count);
        double most = States.Aggregate(1.0, (product, state) => product * state.Totals.Keyed.Count);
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

        StreamTotals totals = _sides[valued!.Value].State.Totals;
        double average = Numbers.Clamp(count.Value == 0 ? 0 : sum.Value / count.Value, totals.LeastValue, totals.GreatestValue);
        Interval excess = Total(Measure.SumAbout(average)).Total;
        Interval bounded = SampleBounds.Average(average, excess, count, totals.LeastValue, totals.GreatestValue);
        return TreeAnswer.Estimated(bounded, Remedy);
    }

    [MethodImpl(Hot.Loop)]
    private (Interval Total, double Magnitude, int Keys) Total(Measure measure)
    {
        SketchedTable[] tables =
        [
            .. _sides.Select((side, place) => new SketchedTable(side, place == valued ? measure : Measure.Count)),
        ];

        // A key that an exact sketch lacks joins nothing.
        SketchedTable? exact = tables.Where(table => table.IsExact).OrderBy(table => table.Dense.Count).FirstOrDefault();
        HashSet<ulong> seen = [];
        List<Listed> dense = exact?.Dense ?? [.. tables.SelectMany(table => table.Dense).Where(entry => seen.Add(entry.Key))];
        List<Listed> unread = [];
        double counted = 0;
        double magnitude = 0;
        foreach (Listed entry in dense)
        {
            cancellation.ThrowIfCancellationRequested();
            if (KnownProduct(tables, entry.Key) is { } term)
            {
                counted += term;
                magnitude += Math.Abs(term);
            }
            else
            {
                unread.Add(entry);
            }
        }

        var level = new Level(query.Confidence);
        Part read = unread.Count == 0 ? Part.Exactly(0) : new ReadProducts(tables, unread).Total(level, cancellation);
        Interval total = (Part.Exactly(counted) + read).ToInterval();
        total += exact is null ? Sampled(tables, seen, !measure.CountsRows || ShowsNegative) : Interval.Exactly(0);
        return (total, magnitude + Math.Abs(read.Centre), dense.Count * tables.Length);
    }

    [MethodImpl(Hot.Loop)]
    private static double? KnownProduct(SketchedTable[] tables, ulong key)
    {
        double? product = 1;
        foreach (SketchedTable table in tables)
        {
            bool knows = table.Knows(key, out double known);
            if (knows && known == 0)
            {
                return 0;
            }

            product = knows ? product * known : null;
        }

        return product;
    }

    // The keys that are dense nowhere. One that the sample missed may be as large in every table as any that it drew there.
    private Interval Sampled(SketchedTable[] tables, HashSet<ulong> dense, bool isSigned)
    {
        ulong limit = tables.Min(table => table.SampleLimit);
        double rate = (double)limit / KeyEncoder.Vacant;
        double[] terms =
        [
            .. SparseOf(tables[0])
                .Where(entry => entry.Key < limit)
                .Select(entry => KnownProduct(tables, entry.Key)!.Value / rate),
        ];
        double grain = tables.Aggregate(
            1 / rate,
            (product, table) => product * SparseOf(table).Select(entry => Math.Abs(entry.Weight)).DefaultIfEmpty(1).Max()
        );
        return SampleBounds.Around(terms.Sum(), terms.Sum(Numbers.Square) * (1 - rate), grain, isSigned, query.Confidence);

        IEnumerable<Listed> SparseOf(SketchedTable table) => table.Sample.Where(entry => !dense.Contains(entry.Key));
    }
}
