using SkimSketch.Sources.Resuming;

namespace SkimSketch.Sketches;

/// <summary>
/// Folds sketches as they arrive into one for each column and group, so that different ones are never mixed by accident.
/// </summary>
internal sealed class SketchGroups
{
    private const string Ungrouped = "";
    private const long MostWaitingBytes = 64 << 20;

    // By the identity of their group.
    private readonly Dictionary<string, List<SketchSum>> _piles = [];
    private readonly bool _mixColumns;
    private long _waitingBytes;

    /// <param name="initial">Sketches that each start a result.</param>
    /// <param name="mixColumns">Whether the user has asked for a single result, whatever the columns and groups.</param>
    public SketchGroups(IEnumerable<Sketch> initial, bool mixColumns = false)
    {
        _mixColumns = mixColumns;
        foreach (SketchState state in initial.Select(sketch => sketch.Snapshot()))
        {
            PileOf(state.Group).Add(new SketchSum(state));
        }
    }

    /// <summary>Whether sketches of one column stay apart when they were given different names.</summary>
    public bool KeepsNamesApart { get; init; }

    /// <summary>What was merged although it differed.</summary>
    public HashSet<string> Warnings { get; } = [];

    /// <summary>Those of no group as they came, and then the groups in order, without an empty sketch beside them.</summary>
    public IReadOnlyList<Sketch> Results
    {
        get
        {
            MixGroupsIfAsked();
            List<SketchState> grouped = AddUp().FindAll(state => state.Group is not null);
            IEnumerable<SketchState> plain = AddUp()
                .Where(state => state.Group is null)
                .Where(state => !state.IsBlank || !grouped.Exists(group => group.BaseLabel == state.BaseLabel));
            IEnumerable<SketchState> all = plain.Concat(grouped.OrderBy(state => state.Group!, GroupName.Order));
            return [.. all.Select(state => new Sketch(state).Clone())];
        }
    }

    /// <summary>All rows of a table's groups, exact if each group is. It may be one of them, so do not change it.</summary>
    public static SketchState Union(IReadOnlyList<SketchState> groups, CancellationToken cancellation)
    {
        long memory = groups.Min(state => state.Exact is null ? state.Options.Memory : SketchOptions.MostMemory);
        return MergeAll(groups, memory, cancellation);
    }

    /// <summary>Merges a sketch into its counterpart and returns true, or starts a result with it.</summary>
    public bool Add(Sketch sketch, int sign)
    {
        SketchState state = sketch.Snapshot();
        bool isMixed = _mixColumns && sign < 0;
        if (isMixed)
        {
            MixGroupsIfAsked();
        }

        List<SketchSum> pile = PileOf(isMixed ? null : state.Group);
        int index = Find(pile.ConvertAll(sum => sum.Heading), state);
        if (index >= 0)
        {
            Compare(pile[index].Heading, state);
            pile[index].Add(state, sign);
            _waitingBytes += state.Synopsis.Bytes + (state.Names?.Bytes ?? 0) + (state.Names?.Rest?.Bytes ?? 0);
            if (_waitingBytes > MostWaitingBytes)
            {
                AddUp();
            }
        }
        else if (sign > 0)
        {
            pile.Add(new SketchSum(state));
        }
        else
        {
            IEnumerable<string> others = _piles.Values.SelectMany(sums => sums).Select(other => other.Heading.Label);
            throw new SketchException(
                SketchError.NoCommonColumn,
                $"There is nothing to subtract {state.Description} from: the others are "
                    + $"{Display.List(others)}. Add -Name to combine different columns or groups."
            );
        }

        return index >= 0;
    }

    private static SketchState MergeAll(IReadOnlyList<SketchState> states, long? memory, CancellationToken cancellation)
    {
        var sum = new SketchSum(states[0], memory);
        foreach (SketchState state in states.Skip(1))
        {
            cancellation.ThrowIfCancellationRequested();
            sum.Add(state, 1);
        }

        return WithoutGroup(sum.Result());
    }

    private static SketchState WithoutGroup(SketchState state)
    {
        if (state.Group is not null)
        {
            state = state.Clone();
            state.Group = null;
            state.Ledger = ReadLedger.Empty;
        }

        return state;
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

    private List<SketchSum> PileOf(GroupName? group)
    {
        string identity = group?.Identity ?? Ungrouped;
        if (!_piles.TryGetValue(identity, out List<SketchSum>? pile))
        {
            pile = [];
            _piles.Add(identity, pile);
        }

        return pile;
    }

    private List<SketchState> AddUp()
    {
        _waitingBytes = 0;
        return [.. _piles.Values.SelectMany(pile => pile).Select(sum => sum.Result())];
    }

    // Each group is merged by itself first, which is what finds rows that were read twice.
    private void MixGroupsIfAsked()
    {
        List<SketchState> all = _mixColumns ? AddUp() : [];
        if (all.Exists(state => state.Group is not null))
        {
            all.ForEach(state => Compare(all[0], state));
            SketchState mixed = MergeAll(all, memory: null, CancellationToken.None);
            _piles.Clear();
            PileOf(null).Add(new SketchSum(mixed));
        }
    }

    private int Find(List<SketchState> pile, SketchState state)
    {
        Predicate<SketchState>[] byPreference =
        [
            group => Same(group.Column, state.Column) && Same(group.Label, state.Label),
            group => Same(group.Label, state.Label),
            group => Same(group.Column, state.Column) && MayShare(group),
            group =>
                IsOfNoColumn(group) && MayShare(group) && (IsOfNoColumn(state) || pile.Count == 1 || group.Totals.Mass == 0),
            group =>
                _mixColumns
                || (
                    IsOfNoColumn(state)
                    && MayShare(group)
                    && (pile.Count == 1 || state.Totals is { Mass: 0, Nulls.Count: 0, Skipped: 0 })
                ),
        ];
        return byPreference.Select(pile.FindIndex).Where(index => index >= 0).DefaultIfEmpty(-1).First();

        bool MayShare(SketchState group) => !KeepsNamesApart || group.Name is null || state.Name is null;
    }
}
