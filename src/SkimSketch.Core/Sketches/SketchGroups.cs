namespace SkimSketch.Sketches;

/// <summary>
/// Folds sketches as they arrive into one for each column, so that different columns are never mixed by accident.
/// </summary>
/// <param name="initial">Sketches that each start a group.</param>
/// <param name="mixColumns">Whether the user has asked for a single result, whatever the columns.</param>
internal sealed class SketchGroups(IEnumerable<Sketch> initial, bool mixColumns = false)
{
    private readonly List<SketchState> _groups = [.. initial.Select(sketch => sketch.Snapshot())];

    /// <summary>Whether sketches of one column stay apart when they were given different names.</summary>
    public bool KeepsNamesApart { get; init; }

    /// <summary>What was merged although it differed.</summary>
    public HashSet<string> Warnings { get; } = [];

    public IReadOnlyList<Sketch> Results => [.. _groups.Select(state => new Sketch(state).Clone())];

    /// <summary>Merges a sketch into its group and returns true, or starts a group with it.</summary>
    public bool Add(Sketch sketch, int sign)
    {
        SketchState state = sketch.Snapshot();
        int group = Find(state);
        if (group >= 0)
        {
            Compare(_groups[group], state);
            _groups[group] = SketchRules.Merge(_groups[group], state, sign);
        }
        else if (sign > 0)
        {
            _groups.Add(state);
        }
        else
        {
            throw new SketchException(
                SketchError.NoCommonColumn,
                $"There is nothing to subtract {state.Description} from: the others are "
                    + $"{Display.List(_groups.Select(other => other.Label))}. Add -Name to combine different columns."
            );
        }

        return group >= 0;
    }

    private static bool Same(string? a, string? b) =>
        !string.IsNullOrEmpty(a) && string.Equals(a, b, StringComparison.OrdinalIgnoreCase);

    // A sketch of plain keys has no column, and so goes with any one sketch; so does a sketch without rows.
    private static bool IsOfNoColumn(SketchState state) => state.Property.Count == 0;

    private void Compare(SketchState group, SketchState state)
    {
        if (!IsOfNoColumn(group) && !IsOfNoColumn(state) && !Same(group.Column, state.Column))
        {
            Warnings.Add(
                $"Sketches of different columns, {Display.Quote(group.Column)} and {Display.Quote(state.Column)}, were merged "
                    + "because of a -Name. Without one they are kept apart."
            );
        }

        if (group.HasValues != state.HasValues && (group.HasValues ? state : group).Totals.Mass > 0)
        {
            Warnings.Add(
                $"Only some rows of {group.Description} were read with -Value. Its sums and averages leave out the others."
            );
        }
    }

    private int Find(SketchState state)
    {
        Predicate<SketchState>[] byPreference =
        [
            group => Same(group.Column, state.Column) && Same(group.Label, state.Label),
            group => Same(group.Label, state.Label),
            group => Same(group.Column, state.Column) && MayShare(group),
            group =>
                IsOfNoColumn(group) && MayShare(group) && (IsOfNoColumn(state) || _groups.Count == 1 || group.Totals.Mass == 0),
            group =>
                mixColumns
                || (
                    IsOfNoColumn(state)
                    && MayShare(group)
                    && (_groups.Count == 1 || state.Totals is { Mass: 0, Nulls.Count: 0, Skipped: 0 })
                ),
        ];
        return byPreference.Select(_groups.FindIndex).Where(index => index >= 0).DefaultIfEmpty(-1).First();

        bool MayShare(SketchState group) => !KeepsNamesApart || group.Name is null || state.Name is null;
    }
}
