using SkimSketch.Estimation.Hybrid;
using SkimSketch.Estimation.Published;
using SkimSketch.Keys;
using SkimSketch.Sketches;
using SkimSketch.Sketches.Hybrid;

namespace SkimSketch.Estimation.Investigation;

/// <summary>
/// Ranks column pairs as join keys by their values alone. Every pair is screened on a few thousand keys, and only the
/// best are estimated in full.
/// </summary>
internal static class JoinFinder
{
    private const int ScreenedKeys = 2048;
    private const int LargestSmallInteger = 100_000;

    public static IReadOnlyList<JoinCandidate> Rank(SketchState[] left, SketchState[] right, int top)
    {
        SketchState[] all = [.. left, .. right];
        if (all.FirstOrDefault(state => state.Options.Algorithm != SketchAlgorithm.Hybrid) is { } published)
        {
            throw PublishedEngine.Refusal(published.Options.Algorithm, "which columns join");
        }

        if (all.Length == 0)
        {
            return [];
        }

        Dictionary<ulong, int> smallIntegers = SmallIntegers(all[0].Options.KeyRules);
        Column[] rightColumns = [.. right.Select(state => new Column(state, smallIntegers))];
        return
        [
            .. left.Select(state => new Column(state, smallIntegers))
                .SelectMany(a => rightColumns.Select(b => (Left: a, Right: b, Score: Score(a, b, smallIntegers))))
                .Where(pair => pair.Score > 0)
                .OrderByDescending(pair => pair.Score)
                .Take(top)
                .Select(pair => Describe(pair.Left, pair.Right)),
        ];
    }

    // By fingerprint, so that it works without key names.
    private static Dictionary<ulong, int> SmallIntegers(KeyRules rules)
    {
        var encoder = new KeyEncoder(rules);
        return Enumerable
            .Range(-1000, rules.Type > KeyType.Number ? 0 : 1000 + LargestSmallInteger)
            .ToDictionary(number => encoder.Encode([number])!.Value);
    }

    // A real key shares many values, has nearly all of one side's values on the other side, and tends to be unique on one.
    private static double Score(Column left, Column right, Dictionary<ulong, int> smallIntegers)
    {
        SketchRules.CheckFit(left.State, right.State);
        (Column few, Column many) = left.Distinct <= right.Distinct ? (left, right) : (right, left);
        int judged = 0,
            found = 0,
            small = 0;
        foreach (ulong key in few.Screened)
        {
            // A key outside the other's sample is judged only if the column is so small that the sample says little.
            KeyShare share = many.Counts.Find(key);
            if (key < many.Counts.Limit || (share.IsInTable && few.Distinct * many.SampleRate < 10))
            {
                bool isFound = share.Dense + share.Sparse > 0;
                (judged, found, small) = (
                    judged + 1,
                    found + (isFound ? 1 : 0),
                    small + (isFound && smallIntegers.ContainsKey(key) ? 1 : 0)
                );
            }
        }

        if (found == 0)
        {
            return 0;
        }

        double containment = (double)found / judged,
            matched = containment * few.Distinct,
            breadth = Math.Min(1, matched / many.Distinct);
        double uniqueness = Math.Max(many.Uniqueness, few.Uniqueness * breadth);
        double score = containment * Math.Log(1 + matched) * (0.3 + (0.7 * uniqueness)) * (0.75 + (0.25 * breadth));

        // Counts, years and row numbers overlap by chance. Small integers earn their score only in the shape of a foreign key:
        // all inside a unique column, spread over its range, and not themselves a second list of row numbers.
        double spread = small == 0 ? 0 : Math.Min(1, few.Span / many.Span);
        double shape =
            Math.Pow(uniqueness, 4)
            * containment
            * containment
            * Math.Pow(spread, 1.5)
            * (left.IsUnique && right.IsUnique ? 0.4 : 1);
        double byChance = (double)small / found;
        return score * (1 - byChance + (byChance * (0.1 + (0.7 * shape))));
    }

    private static JoinCandidate Describe(Column left, Column right)
    {
        var calculator = new JoinCalculator(left.State, right.State, new JoinQuery());
        JoinEstimate inner = calculator.Estimate();
        return new JoinCandidate
        {
            LeftProperty = left.Name,
            RightProperty = right.Name,
            MatchedKeys = inner.MatchedKeys ?? 0,
            LeftCoverage = calculator.Matched(JoinSide.Left, Measure.Count).Value / Math.Max(1, left.State.Totals.Keyed.Count),
            RightCoverage = calculator.Matched(JoinSide.Right, Measure.Count).Value / Math.Max(1, right.State.Totals.Keyed.Count),
            Relationship = (left.IsUnique, right.IsUnique) switch
            {
                (true, true) => JoinRelationship.OneToOne,
                (false, true) => JoinRelationship.ManyToOne,
                (true, false) => JoinRelationship.OneToMany,
                _ => JoinRelationship.ManyToMany,
            },
            JoinRows = inner.Estimate ?? 0,
            IsExact = inner.IsExact,
        };
    }

    private sealed class Column
    {
        public Column(SketchState state, Dictionary<ulong, int> smallIntegers)
        {
            State = state;
            Counts = new MeasuredSide(state, Measure.Count);
            Distinct = Math.Max(1, DistinctCount.Of(state) ?? 0);

            // A side of its own, so that its lists of all keys are freed once the column is summarised.
            var listed = new MeasuredSide(state, Measure.Count);
            ulong[] keys = [.. listed.Dense.Concat(listed.Sample).Select(entry => entry.Key)];
            IsUnique = keys.Select(listed.Find).All(share => share.Dense + share.Sparse <= 1);
            Array.Sort(keys);
            Screened = [.. keys.Where(key => key < listed.Limit).Distinct().Take(ScreenedKeys)];
            int[] integers = [.. Screened.Where(smallIntegers.ContainsKey).Select(key => smallIntegers[key])];
            Span = integers.Length == 0 ? 1 : integers.Max() - integers.Min() + 1;
        }

        public SketchState State { get; }

        public Side Counts { get; }

        public double Distinct { get; }

        /// <summary>No key is known to repeat.</summary>
        public bool IsUnique { get; }

        /// <summary>The lowest fingerprints: a random sample of the keys.</summary>
        public ulong[] Screened { get; }

        /// <summary>The width of the range that its small integers lie in.</summary>
        public double Span { get; }

        public string Name => State.Property.Count > 0 ? State.Column : State.Label;

        public double SampleRate => (double)Counts.Limit / KeyEncoder.Vacant;

        public double Uniqueness => IsUnique ? 1 : Math.Min(1, Distinct / Math.Max(1, State.Totals.Keyed.Count));
    }
}
