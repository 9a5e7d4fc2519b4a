using SkimSketch.Estimation.Published;
using SkimSketch.Sketches;

namespace SkimSketch.Estimation.Investigation.Links;

/// <summary>Ranks pairs of columns as join keys. All are weighed on samples, and the best are estimated in full.</summary>
internal static class JoinFinder
{
    public const string NothingShared =
        "No two columns share a value. If the keys are written differently, try -KeyType or -KeyPattern.";

    public static void CheckAlgorithm(SketchAlgorithm algorithm)
    {
        if (algorithm != SketchAlgorithm.Hybrid)
        {
            throw PublishedEngine.Refusal(algorithm, "which columns join");
        }
    }

    /// <summary>The best pairs of a left and a right column.</summary>
    public static IReadOnlyList<JoinCandidate> Between(
        SketchedTable left,
        SketchedTable right,
        int top,
        CancellationToken cancellation
    )
    {
        IEnumerable<Link> links = Rank([left, right], cancellation)
            .Select(link => link.From.Table == left ? link : link with { From = link.To, To = link.From });
        return Describe(links, top, cancellation);
    }

    /// <summary>The best links among tables, the referring column on the left; without a number, the likely ones.</summary>
    public static IReadOnlyList<JoinCandidate> Among(
        IReadOnlyList<SketchedTable> tables,
        int? top,
        CancellationToken cancellation
    )
    {
        IEnumerable<Link> links = Rank(tables, cancellation);
        return Describe(top is null ? Likely(links) : links, top ?? int.MaxValue, cancellation);
    }

    // A table that has no likely link still gets its best one if the values alone speak for it, as in a short or untidy list.
    private static IEnumerable<Link> Likely(IEnumerable<Link> bestFirst)
    {
        HashSet<SketchedTable> linked = [];
        foreach (Link link in bestFirst.TakeWhile(link => link.Points > 0))
        {
            bool isFirstOfTable = !linked.Contains(link.From.Table) || !linked.Contains(link.To.Table);
            if (link.Points >= LinkEvidence.Likely || (isFirstOfTable && LinkEvidence.SharesTexts(link)))
            {
                linked.UnionWith([link.From.Table, link.To.Table]);
                yield return link;
            }
        }
    }

    private static IEnumerable<Link> Rank(IReadOnlyList<SketchedTable> tables, CancellationToken cancellation)
    {
        List<ColumnProfile> columns = Profile(tables, cancellation);
        var overlaps = new Overlaps(columns, cancellation);
        var rivals = new Rivals();
        List<Link> links = [];
        for (int index = 0; index < columns.Count; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            ColumnProfile many = columns[index];
            foreach ((ColumnProfile few, double shared) in overlaps.Within(index))
            {
                var inward = new Link(few, many, shared, LinkEvidence.Of(few, many, shared));
                var outward = new Link(many, few, shared, LinkEvidence.Of(many, few, shared));
                Link link = outward.Points > inward.Points ? outward : inward;
                rivals.Add(link);
                links.Add(link);
            }
        }

        return BestFirst(links, rivals, cancellation);
    }

    // Millions of pairs take too long to sort in one go, and few are ever asked for. So each whole number of points is sorted
    // when its turn comes.
    private static IEnumerable<Link> BestFirst(List<Link> links, Rivals rivals, CancellationToken cancellation)
    {
        return links
            .Select(link =>
            {
                cancellation.ThrowIfCancellationRequested();
                return rivals.Discount(link);
            })
            .GroupBy(link => (int)Math.Floor(link.Points))
            .OrderByDescending(band => band.Key)
            .SelectMany(band => band.OrderByDescending(link => link.Points));
    }

    private static List<ColumnProfile> Profile(IReadOnlyList<SketchedTable> tables, CancellationToken cancellation)
    {
        SketchState[] all = [.. tables.SelectMany(table => table.Columns)];
        if (all.Length == 0)
        {
            return [];
        }

        // A sketch without rows has no number of key parts yet, and fits any.
        SketchState model = Array.Find(all, state => state.KeyParts != 0) ?? all[0];
        foreach (SketchState state in all)
        {
            CheckAlgorithm(state.Options.Algorithm);
            SketchRules.CheckFit(model, state);
        }

        var integers = new SmallIntegers(model.Options.KeyRules);
        return [.. tables.SelectMany(table => ColumnProfile.Of(table, integers, cancellation))];
    }

    private static List<JoinCandidate> Describe(IEnumerable<Link> links, int top, CancellationToken cancellation) =>
        [
            .. links
                .Select(link => Describe(link.From, link.To, cancellation))
                .Where(candidate => candidate.MatchedKeys > 0 || !candidate.IsExact)
                .Take(top),
        ];

    private static JoinCandidate Describe(ColumnProfile left, ColumnProfile right, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var calculator = new JoinCalculator(left.State, right.State, new JoinQuery());
        JoinEstimate inner = calculator.Estimate();
        Interval leftCoverage = Coverage(JoinSide.Left, left.State);
        Interval rightCoverage = Coverage(JoinSide.Right, right.State);
        return new JoinCandidate
        {
            LeftSource = left.Table.Source,
            LeftTable = left.Table.Label,
            LeftProperty = ColumnProfile.NameOf(left.State),
            RightSource = right.Table.Source,
            RightTable = right.Table.Label,
            RightProperty = ColumnProfile.NameOf(right.State),
            MatchedKeys = inner.MatchedKeys ?? 0,
            LeftCoverage = leftCoverage.Value,
            RightCoverage = rightCoverage.Value,
            Relationship = (left.IsUnique, right.IsUnique) switch
            {
                (true, true) => JoinRelationship.OneToOne,
                (false, true) => JoinRelationship.ManyToOne,
                (true, false) => JoinRelationship.OneToMany,
                _ => JoinRelationship.ManyToMany,
            },
            JoinRows = inner.Estimate ?? 0,
            IsExact = inner.IsExact,
            Inner = inner,
            LeftCoverageBounds = leftCoverage,
            RightCoverageBounds = rightCoverage,
        };

        Interval Coverage(JoinSide side, SketchState state)
        {
            Interval matched = calculator.Matched(side, Measure.Count);
            double rows = Math.Max(1, state.Totals.Keyed.Count);
            return new Interval(matched.Value / rows, matched.Below / rows, matched.Above / rows, matched.IsExact);
        }
    }
}
