using SkimSketch.Sketches;

namespace SkimSketch.Estimation;

/// <summary>Some left rows: their sketch, or else only their totals beside the exact sums of their join.</summary>
internal sealed record JoinPart(SketchState State, JoinSums? Sums = null);

/// <summary>
/// Answers a query for each group of the left side, as SQL's GROUP BY does after the join. A right row without any partner has
/// no left columns and so belongs to the empty group; that is what makes the groups add up to the whole.
/// </summary>
internal static class GroupAnswers
{
    /// <param name="groups">The groups of the left side, in any order.</param>
    /// <param name="whole">All of them together.</param>
    /// <param name="right">The right side.</param>
    /// <param name="query">The question.</param>
    /// <param name="by">What they are grouped by.</param>
    /// <param name="cancellation">Checked for each group.</param>
    /// <returns>The answers in order. The first has the warnings, which are about the join as a whole.</returns>
    public static List<JoinEstimate> Of(
        IEnumerable<JoinPart> groups,
        JoinPart whole,
        SketchState right,
        JoinQuery query,
        Grouping by,
        CancellationToken cancellation
    )
    {
        var all = new JoinCalculator(whole.State, right, query, whole.Sums);
        query = query with { Of = query.Aggregate == JoinAggregate.Count ? query.Of : all.Of };
        List<JoinPart> ordered = [.. groups.OrderBy(group => group.State.Group!, GroupName.Order)];
        bool keepsRight = query.JoinType is JoinType.Right or JoinType.Full;
        if (keepsRight && !ordered.Exists(IsEmptyGroup) && MayHaveLoneRightRows(whole, right))
        {
            SketchState empty = SketchRules.EmptyLike(whole.State);
            empty.Group = new GroupName(by, [.. by.Fields.Select(_ => "")], caseSensitive: false);
            ordered.Insert(0, new JoinPart(empty, new JoinSums()));
        }

        JoinPart? takesRight = keepsRight ? ordered.Find(IsEmptyGroup) : null;
        JoinQuery leftOnly = query with
        {
            JoinType = query.JoinType switch
            {
                JoinType.Right => JoinType.Inner,
                JoinType.Full => JoinType.Left,
                var other => other,
            },
        };
        List<JoinEstimate> answers = [];
        foreach (JoinPart group in ordered)
        {
            cancellation.ThrowIfCancellationRequested();
            JoinCalculator calculator = ReferenceEquals(group, takesRight)
                ? new JoinCalculator(group.State, right, query, group.Sums) { Whole = all }
                : new JoinCalculator(group.State, right, leftOnly, group.Sums);
            answers.Add(Relabel(calculator.Estimate(), query, whole.State));
        }

        Finish(answers, [.. JoinWarnings.AboutSides(whole.State, right, all.Estimate())], whole.State, right);
        return answers;
    }

    /// <summary>Answers for each group with the same group of the right side.</summary>
    public static List<JoinEstimate> OfBothSides(
        IReadOnlyList<SketchState> left,
        IReadOnlyList<SketchState> right,
        JoinQuery query,
        CancellationToken cancellation
    )
    {
        Grouping a = left[0].Group!.By;
        Grouping b = right[0].Group!.By;
        if (a.Interval != b.Interval)
        {
            throw new SketchException(
                SketchError.IncompatibleSketches,
                $"The sides are grouped differently, by {Display.Quote(a.Text)} and by {Display.Quote(b.Text)}. "
                    + "Group both alike, or make one sketch of the right side with Merge-SkimSketch -Name."
            );
        }

        ILookup<string, SketchState> lefts = left.ToLookup(state => state.Group!.Value);
        ILookup<string, SketchState> rights = right.ToLookup(state => state.Group!.Value);
        IEnumerable<SketchState> shown = query.JoinType is JoinType.Right or JoinType.Full ? left.Concat(right) : left;
        SketchState wholeLeft = SketchGroups.Union(left, cancellation);
        SketchState wholeRight = SketchGroups.Union(right, cancellation);
        List<JoinEstimate> answers = [];
        IEnumerable<GroupName> names = shown.GroupBy(state => state.Group!.Value, (_, same) => same.First().Group!);
        foreach (GroupName name in names.OrderBy(name => name, GroupName.Order))
        {
            JoinEstimate answer = new JoinCalculator(Of(lefts, name, left), Of(rights, name, right), query).Estimate();
            answer.Group = name.ToString();
            answer.Right = wholeRight.Label;
            answers.Add(Relabel(answer, query, wholeLeft));
        }

        JoinEstimate total = new JoinCalculator(wholeLeft, wholeRight, query).Estimate();
        List<string> warnings = [.. JoinWarnings.AboutSides(wholeLeft, wholeRight, total)];
        if (!lefts.Any(group => rights.Contains(group.Key)))
        {
            warnings.Add(
                "Both sides are grouped, so each group meets its namesake, and none has one: "
                    + $"{Display.Quote($"{left[0].Group}")} is on the left, {Display.Quote($"{right[0].Group}")} on the right. "
                    + "To join with all of the right side, make one sketch of it with Merge-SkimSketch -Name."
            );
        }

        Finish(answers, warnings, wholeLeft, wholeRight);
        return answers;

        SketchState Of(ILookup<string, SketchState> side, GroupName name, IReadOnlyList<SketchState> all) =>
            side.Contains(name.Value) ? SketchGroups.Union([.. side[name.Value]], cancellation) : SketchRules.EmptyLike(all[0]);
    }

    private static bool IsEmptyGroup(JoinPart group) => group.State.Group!.IsEmpty;

    private static bool MayHaveLoneRightRows(JoinPart whole, SketchState right)
    {
        var join = new JoinCalculator(whole.State, right, new JoinQuery(), whole.Sums);
        Interval matched = join.Matched(JoinSide.Right, Measure.Count);
        return matched.Lower != right.Totals.Keyed.Count || right.Totals.Nulls.Count != 0;
    }

    private static JoinEstimate Relabel(JoinEstimate answer, JoinQuery query, SketchState whole)
    {
        answer.JoinType = query.JoinType;
        answer.Left = whole.Label;
        return answer;
    }

    private static void Finish(List<JoinEstimate> answers, List<string> warnings, SketchState left, SketchState right)
    {
        int wide = answers.Count(JoinWarnings.IsWide);
        if (wide > 0)
        {
            warnings.Add(
                $"The interval is wider than the estimate in {Display.Number(wide)} of {Display.Number(answers.Count)} groups. "
                    + JoinWarnings.Remedy(left, right)
            );
        }

        double largest = answers.Select(answer => Math.Abs(answer.Estimate ?? 0)).DefaultIfEmpty().Max();
        foreach (JoinEstimate answer in answers)
        {
            answer.ShareOfLargest = largest > 0 ? Math.Abs(answer.Estimate ?? 0) / largest : 0;
            answer.Warnings = answer == answers[0] ? warnings : [];
        }
    }
}
