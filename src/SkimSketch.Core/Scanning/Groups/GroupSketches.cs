using SkimSketch.Rows;
using SkimSketch.Rows.Groups;
using SkimSketch.Sketches;

namespace SkimSketch.Scanning.Groups;

/// <summary>Feeds a sketch for each group that turns up.</summary>
internal sealed class GroupSketches : SketchSink
{
    // A group whose rows are all filtered out has no sketch. This many are remembered, in case they get one later.
    private const int MostWaiting = 200_000;

    private readonly IReadOnlyList<string> _key;
    private readonly Sketch _template;
    private readonly SharedNames _names;
    private readonly SketchBudget _budget;
    private readonly GroupIndex<Entry> _groups = new(_ => new Entry());
    private readonly HashSet<Entry> _touched = [];
    private (int Drafts, long Skipped, long Filtered, bool HasShrunk) _atBeginning;
    private long _skippedWithoutGroup;
    private long _filtered;
    private bool _hasForgotten;
    private CancellationToken _cancellation;

    /// <param name="spec">What to take from each row, but for the key. It has a grouping.</param>
    /// <param name="key">The fields of the key.</param>
    /// <param name="given">Sketches of groups to go on with, or one empty sketch. New groups get their settings.</param>
    public GroupSketches(RowSpec spec, IReadOnlyList<string> key, IReadOnlyList<Sketch> given)
        : base(spec with { Keys = [new KeySpec(key, given[0].Options.KeyRules)] })
    {
        _key = key;
        Sketch uncut = given.OrderByDescending(sketch => sketch.Memory).First();
        _template = new Sketch(uncut.Read(SketchRules.EmptyLike));
        _template.Write(0, (state, _) => state.Expect(key.Count, spec.Value is not null));
        _budget = new SketchBudget(_template);
        foreach (Sketch sketch in given)
        {
            Adopt(sketch);
        }

        _names = new SharedNames(_template, Drafts);
    }

    /// <summary>In the order of their groups. Without any group, one empty sketch.</summary>
    public override IReadOnlyList<Sketch> Results =>
        Drafts.Count > 0
            ? [.. base.Results.OrderBy(sketch => sketch.Read(state => state.Group!), GroupName.Order)]
            : [NewSketch(null, _skippedWithoutGroup, _filtered)];

    public override void Begin(CancellationToken cancellation)
    {
        base.Begin(cancellation);
        _cancellation = cancellation;
        _atBeginning = (Drafts.Count, _skippedWithoutGroup, _filtered, _budget.HasShrunk);
        foreach (Entry entry in _touched)
        {
            entry.FilteredAtBeginning = entry.Filtered;
        }

        _touched.Clear();
    }

    public override void Prepare(KeyedRows rows) => GroupBatches.Of(rows).Deal(rows);

    public override bool Feed(KeyedRows rows)
    {
        GroupBatches parts = GroupBatches.Of(rows);
        ReadOnlySpan<BatchGroup> groups = rows.Groups!.Groups;
        _skippedWithoutGroup += parts.SkippedElsewhere;
        _filtered += rows.Filtered;
        for (int number = 0; number < groups.Length; number++)
        {
            BatchGroup group = groups[number];
            if (group.Passed == 0 && _groups.Count >= MostWaiting && !_groups.Has(group))
            {
                _hasForgotten = true;
                continue;
            }

            Entry entry = _groups.Of(rows.Groups, group);
            if (group.Passed == 0 && entry.Draft is null)
            {
                entry.Filtered += group.Filtered;
                _touched.Add(entry);
                continue;
            }

            KeyBatch keys = group.Passed > 0 ? parts[number] : new KeyBatch();
            keys.Filtered = group.Filtered;
            Feed(entry.Draft ?? Open(entry, rows.Groups.NameOf(group)), keys);
        }

        if (_skippedWithoutGroup > 0 && Drafts.Count > 0)
        {
            Feed(Drafts[^1], new KeyBatch());
        }

        _names.Spend(rows.Keys[0].Batch.Count);
        _budget.Spend(rows.Keys[0].Batch.Count, Drafts, _cancellation);
        return true;
    }

    public override void Abandon()
    {
        base.Abandon();
        foreach (Entry entry in _touched)
        {
            entry.Draft = null;
            entry.Filtered = entry.FilteredAtBeginning;
        }

        Drafts.RemoveRange(_atBeginning.Drafts, Drafts.Count - _atBeginning.Drafts);
        _skippedWithoutGroup = _atBeginning.Skipped;
        _filtered = _atBeginning.Filtered;
        _budget.HasShrunk = _atBeginning.HasShrunk;
    }

    public override IEnumerable<string> Warnings()
    {
        if (_budget.CutTo(Drafts) is { } memory)
        {
            yield return $"To keep the sketches of {Display.Number(Drafts.Count)} groups within memory, the largest were cut "
                + $"to -Memory {Display.Bytes(memory)}. They share 256MB, or four times -Memory if that is more.";
        }

        if (_hasForgotten && Drafts.Count > 0)
        {
            yield return $"The filter left out over {Display.Number(MostWaiting)} groups, so FilteredCount may be too low.";
        }
    }

    // Rows that have no group at all are counted in one of their neighbours', so that the counts still add up.
    private void Feed(SketchDraft draft, KeyBatch keys)
    {
        keys.Skipped += _skippedWithoutGroup;
        _skippedWithoutGroup = 0;
        draft.Feed(keys);
    }

    private void Adopt(Sketch sketch)
    {
        Grouping grouping = Spec.Grouping!;
        GroupName? group = sketch.Read(state => state.Group);
        if (group is null && sketch.Read(state => state.IsBlank))
        {
            return;
        }

        if (group is null || !grouping.IsSameAs(group.By))
        {
            throw new SketchException(
                SketchError.IncompatibleSketches,
                $"The rows are grouped by {Display.Quote(grouping.Text)}, and {sketch.Read(state => state.Description)} "
                    + $"{(group is null ? "is not grouped" : $"by {Display.Quote(group.By.Text)}")}. "
                    + "Leave out -GroupBy and -Interval, or make new sketches."
            );
        }

        SketchState template = _template.Snapshot();
        sketch.Read(state =>
        {
            SketchRules.CheckFit(state, template);
            return true;
        });
        Entry entry = _groups.Of(group);
        entry.Draft = entry.Draft is null
            ? new SketchDraft(sketch, _key, Spec.Value is not null)
            : throw SketchException.InvalidOption(
                $"Two sketches are of the group {Display.Quote(group.ToString())}. Combine them first, with Merge-SkimSketch."
            );
        Drafts.Add(entry.Draft);
    }

    private SketchDraft Open(Entry entry, GroupName name)
    {
        if (Drafts.Count >= Grouping.MostGroups)
        {
            throw GroupIndex<Entry>.TooMany(name);
        }

        _budget.Admit(Drafts.Count + 1, "group", "Make fewer groups");
        entry.Draft = new SketchDraft(NewSketch(name, skipped: 0, entry.Filtered), _key, Spec.Value is not null);
        Drafts.Add(entry.Draft);
        _touched.Add(entry);
        _names.MakeRoom();
        return entry.Draft;
    }

    private Sketch NewSketch(GroupName? name, long skipped, long filtered)
    {
        Sketch sketch = _template.Clone();
        sketch.Write(0, (state, _) =>
        {
            state.Group = name;
            state.Property = _key[0] == Sources.WantedColumns.Self ? state.Property : _key;
            state.Totals.Skipped = skipped;
            state.Totals.Filtered = filtered;
        });
        return sketch;
    }

    private sealed class Entry
    {
        public SketchDraft? Draft { get; set; }

        /// <summary>The rows that were filtered out before the group had a sketch.</summary>
        public long Filtered { get; set; }

        public long FilteredAtBeginning { get; set; }
    }
}
