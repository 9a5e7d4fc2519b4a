using SkimSketch.Rows;
using SkimSketch.Sketches;
using SkimSketch.Sources;

namespace SkimSketch.Scanning;

/// <summary>Feeds a copy of an empty sketch for each column that turns up.</summary>
/// <param name="spec">What to take from each row.</param>
/// <param name="template">The empty sketch.</param>
/// <param name="shared">A budget that other tables share, whose owner says what became of it.</param>
internal sealed class ColumnSketches(RowSpec spec, Sketch template, SketchBudget? shared = null)
    : SketchSink(spec with { EveryColumn = template.Options.KeyRules })
{
    private readonly SketchBudget _budget = shared ?? new(template);
    private readonly Dictionary<string, int> _indexes = new(StringComparer.OrdinalIgnoreCase);
    private Totals _totals;
    private Totals _totalsAtBeginning;
    private int _columnsAtBeginning;
    private bool _hadShrunk;
    private CancellationToken _cancellation;

    /// <summary>Without any column, one empty sketch.</summary>
    public override IReadOnlyList<Sketch> Results => Drafts.Count > 0 ? base.Results : [NewColumn(WantedColumns.Self)];

    /// <summary>Goes on with the column sketches of an earlier run.</summary>
    public void Adopt(IReadOnlyList<Sketch> columns)
    {
        foreach (Sketch column in columns)
        {
            string name = column.Read(SketchHistory.KeyOf)[0];
            if (name != WantedColumns.Self || column.Read(state => state.Totals.Mass > 0))
            {
                _indexes[name] = Drafts.Count;
                Drafts.Add(new SketchDraft(column, [name], Spec.Value is not null));
            }
        }

        // A column that has lists counts more keys than there were rows.
        if (Drafts.Count > 0)
        {
            StreamTotals least = Drafts
                .Select(draft => draft.Sketch.Read(state => state.Totals))
                .OrderBy(totals => totals.Keyed.Count + totals.Nulls.Count)
                .First();
            _totals.Rows = StreamTotals.AddChecked(least.Keyed, least.Nulls);
            _totals.Skipped = least.Skipped;
            _totals.Filtered = least.Filtered;
        }
    }

    public override void Begin(CancellationToken cancellation)
    {
        base.Begin(cancellation);
        _cancellation = cancellation;
        _totalsAtBeginning = _totals;
        _hadShrunk = _budget.HasShrunk;
        _columnsAtBeginning = Drafts.Count;
    }

    public override bool Feed(KeyedRows rows)
    {
        var fed = new bool[Drafts.Count + rows.Columns.Count];
        foreach (KeyColumn column in rows.Columns)
        {
            _cancellation.ThrowIfCancellationRequested();
            int index = IndexOf(column.Name);
            Drafts[index].Feed(column.Batch);
            fed[index] = true;
        }

        for (int index = 0; index < Drafts.Count; index++)
        {
            if (!fed[index])
            {
                Drafts[index].Feed(new KeyBatch { Nulls = rows.Total, Skipped = rows.Skipped, Filtered = rows.Filtered });
            }
        }

        _totals.Rows = StreamTotals.AddChecked(_totals.Rows, rows.Total);
        _totals.Skipped += rows.Skipped;
        _totals.Filtered += rows.Filtered;
        _budget.Spend(rows.Columns.Sum(column => (long)column.Batch.Count), Drafts, _cancellation);
        return true;
    }

    public override void Abandon()
    {
        base.Abandon();
        foreach (SketchDraft added in Drafts.Skip(_columnsAtBeginning))
        {
            _indexes.Remove(added.Key[0]);
        }

        Drafts.RemoveRange(_columnsAtBeginning, Drafts.Count - _columnsAtBeginning);
        _totals = _totalsAtBeginning;
        _budget.HasShrunk = _hadShrunk;
    }

    public override IEnumerable<string> Warnings()
    {
        if (shared is null && _budget.CutTo(Drafts) is { } memory)
        {
            yield return $"To keep {Display.Number(Drafts.Count)} column sketches within memory, the largest were cut to -Memory "
                + $"{Display.Bytes(memory)}. Name the key with -Property for full accuracy.";
        }
    }

    private int IndexOf(string column)
    {
        if (!_indexes.TryGetValue(column, out int index))
        {
            index = Drafts.Count < FieldSlots.MostColumns ? Drafts.Count : throw FieldSlots.TooManyColumns();
            Drafts.Add(new SketchDraft(NewColumn(column), [column], Spec.Value is not null));
            _indexes.Add(column, index);
        }

        return index;
    }

    // The rows so far all lacked this column.
    private Sketch NewColumn(string column)
    {
        Sketch sketch = template.Clone();
        sketch.Write(column, (state, name) =>
        {
            state.Property = name == WantedColumns.Self ? [] : [name];
            state.Name = state.Name is null || name == WantedColumns.Self ? state.Name : $"{state.Name}.{name}";
            state.Totals.Nulls = _totals.Rows;
            state.Totals.Skipped = _totals.Skipped;
            state.Totals.Filtered = _totals.Filtered;
            state.Expect(0, Spec.Value is not null);
        });
        _budget.Admit(Drafts.Count + 1, "column", "Name the key with -Property");
        return sketch;
    }

    private struct Totals
    {
        public Tally Rows;
        public long Skipped;
        public long Filtered;
    }
}
