using SkimSketch.Estimation;
using SkimSketch.Planning;
using SkimSketch.Planning.Exact;
using SkimSketch.Planning.Groups;
using SkimSketch.Sketches;

namespace SkimSketch;

public sealed partial class TableJoin
{
    /// <summary>Whether the question is one for <see cref="EstimateByGroup"/>. A lone group is a sketch like any other.</summary>
    internal bool IsGrouped =>
        _left.Grouping is not null || (AreGroups(_left) && (_left.Sketches.Count > 1 || AreSeveralGroups(_right)));

    /// <summary>
    /// Estimates the join for each group of the left side, in order, reading it once. The groups add up to the whole join: right
    /// rows without any partner count in the empty group, as in SQL.
    /// </summary>
    /// <param name="query">The question, or null for the row count of the inner join.</param>
    /// <exception cref="SketchException">The left side has no groups, or the sides cannot be read or cannot answer.</exception>
    public IReadOnlyList<JoinEstimate> EstimateByGroup(JoinQuery? query = null)
    {
        _warnings.Clear();
        query ??= new JoinQuery();
        query.Check();
        ValueColumn.Assign(_left, _right, query, value: null);
        List<JoinEstimate> answers = _left switch
        {
            { IsSketched: false, Grouping: not null } =>
                new GroupedJoin(Runner, _left, _right, Exact, Cancellation).Answer(query),
            _ when AreGroups(_left) => OfSketchedGroups(query),
            _ => throw SketchException.InvalidOption(
                "The left side has no groups. -GroupBy applies to files: give it to Add-SketchElement when you make sketches."
            ),
        };
        answers.ForEach(Finish);
        return answers;
    }

    private static bool AreGroups(Table table) => table.IsSketched && table.Sketches.All(sketch => sketch.Group is not null);

    private static bool AreSeveralGroups(Table? table) => table is { Sketches.Count: > 1 } && AreGroups(table);

    private static List<SketchState> StatesOf(Table table)
    {
        table.CheckSketched();
        return [.. SketchPairs.Require(table.Sketches, table.Key).Select(sketch => sketch.Snapshot())];
    }

    private List<JoinEstimate> OfSketchedGroups(JoinQuery query)
    {
        List<JoinEstimate> answers = [];
        IEnumerable<IGrouping<string, SketchState>> sets = StatesOf(_left)
            .GroupBy(state => $"{state.BaseLabel}\n{state.Group!.By.Text}", StringComparer.OrdinalIgnoreCase);
        foreach (List<SketchState> groups in sets.Select(set => set.ToList()))
        {
            answers.AddRange(
                AreSeveralGroups(_right)
                    ? GroupAnswers.OfBothSides(groups, StatesOf(_right!), query, Cancellation)
                    : WithWholeRight(groups, query)
            );
        }

        return Exact && !answers.TrueForAll(answer => answer.IsExact)
            ? throw ExactPlanner.NotExact(_left.Sketches.Concat(_right?.Sketches ?? []))
            : answers;
    }

    // The groups together choose the right side's key, and a right file is counted against all their keys.
    private IEnumerable<JoinEstimate> WithWholeRight(List<SketchState> groups, JoinQuery query)
    {
        var whole = new Sketch(SketchGroups.Union(groups, Cancellation)).Clone();
        var together = new TableJoin(_left with { Sketches = [whole] }, _right)
        {
            Exact = Exact,
            Observer = Observer,
            Cancellation = Cancellation,
        };
        return together
            .ReadPairs()
            .SelectMany(pair =>
                GroupAnswers.Of(
                    groups.Select(group => new JoinPart(group)),
                    new JoinPart(pair.Left.Snapshot()),
                    pair.Right.Snapshot(),
                    query,
                    groups[0].Group!.By,
                    Cancellation
                )
            );
    }
}
