using System.Runtime.CompilerServices;
using SkimSketch.Keys;
using SkimSketch.Rows.Filters;
using SkimSketch.Rows.Groups;
using SkimSketch.Sketches;
using SkimSketch.Sources;

namespace SkimSketch.Rows;

/// <summary>
/// A batch, and all that is computed over it: the rows kept, their amounts and their keys. This is the one row path, for every
/// format and for the pipeline. Nothing outside it changes, so the outcome can still be thrown away.
/// </summary>
internal sealed class KeyedRows
{
    // A column that fewer rows than one in this many have is read by its cells, and not by the batch's rows.
    private const int RareColumn = 4;

    private readonly RowSpec _spec;
    private readonly KeyColumn[] _keys;

    // One for each key, and then the one that all columns share.
    private readonly List<KeyReader> _readers = [];
    private readonly Dictionary<int, KeyColumn> _columnsBySlot = [];
    private readonly List<KeyColumn> _columns = [];
    private readonly Selection _rare = new();

    public KeyedRows(RowSpec spec, RowBatch batch)
    {
        _spec = spec;
        Batch = batch;
        _keys = [.. spec.Keys.Select(key => new KeyColumn(batch, key.Fields))];
        foreach (KeySpec key in spec.Keys)
        {
            RowSpec own = key.IgnoresKeyPattern ? spec with { KeyPattern = null, Split = null } : spec;
            _readers.Add(new KeyReader(batch, own, key.Rules, own.KeyPattern));
        }

        if (spec.EveryColumn is { } shared)
        {
            _readers.Add(new KeyReader(batch, spec, shared, spec.KeyPattern));
        }

        KeyRules? rules = spec.Keys.Count > 0 ? spec.Keys[0].Rules : spec.EveryColumn;
        Amounts = new Amounts(batch, spec, rules?.CaseSensitive == true);
        Groups = spec.Grouping is null ? null : new GroupColumn(spec.Grouping, spec, batch, rules?.CaseSensitive == true);
        Filter = spec.Filter is null ? null : new FilterStep(spec.Filter, spec, batch, rules?.CaseSensitive == true);
    }

    public RowSpec Spec => _spec;

    public RowBatch Batch { get; }

    /// <summary>The rows that passed the filter, and whose amounts could be read.</summary>
    public Selection Kept { get; } = new();

    public FilterStep? Filter { get; }

    public GroupColumn? Groups { get; }

    public Amounts Amounts { get; }

    /// <summary>One for each key of the spec.</summary>
    public IReadOnlyList<KeyColumn> Keys => _keys;

    /// <summary>With one key for each column: those that a header or a kept row had.</summary>
    public IReadOnlyList<KeyColumn> Columns => _columns;

    /// <summary>With one key for each column: all kept rows. They are empty keys to a column that is not listed.</summary>
    public Tally Total { get; private set; }

    /// <summary>The rows that the filter dropped.</summary>
    public int Filtered => Filter?.Dropped ?? 0;

    /// <summary>The rows that give no key at all, being unreadable or unmatched. Each key's skipped rows include them.</summary>
    public int Skipped { get; private set; }

    public long PatternMatches { get; private set; }

    public long PatternMisses { get; private set; }

    /// <summary>Where a sink may keep what it computes on the worker, from batch to batch.</summary>
    public object? SinkState { get; set; }

    [MethodImpl(Hot.Step)]
    public void Compute()
    {
        Kept.SelectAll(Batch.Count);
        Filter?.Narrow(Kept);
        Groups?.Read(Kept, Filter?.Failed ?? []);
        Amounts.Read(Kept);
        Skipped = Batch.RowsRead - Filtered - Kept.Count;
        for (int i = 0; i < _keys.Length; i++)
        {
            _keys[i].Clear();
            _readers[i].Read(_keys[i], Kept.Rows);
            Complete(_keys[i]);
        }

        if (_spec.EveryColumn is not null)
        {
            ComputeColumns(_readers[^1]);
        }

        CountMatches();
    }

    private void ComputeColumns(KeyReader reader)
    {
        Total = Amounts.Sum(Kept.Rows);
        _columns.Clear();
        foreach (int slot in Batch.Present)
        {
            Batch.Cancellation.ThrowIfCancellationRequested();
            if (slot < Batch.Fields.Named && _spec.Computed?.Computes(Batch.Fields.Names[slot]) == true)
            {
                continue;
            }

            CellColumn cells = Batch.Column(slot);
            bool isRare = cells.Count * RareColumn < Batch.Count;
            if (isRare || !cells.IsDeclared)
            {
                SelectRowsWith(cells);
                if (_rare.Count == 0 && !cells.IsDeclared)
                {
                    continue;
                }
            }

            KeyColumn column = ListColumn(slot);
            if (isRare)
            {
                reader.ReadEach(column, _rare.Rows);
                column.Batch.Nulls = Total + -Amounts.Sum(_rare.Rows);
            }
            else
            {
                reader.Read(column, Kept.Rows);
            }

            Complete(column);
        }
    }

    private void SelectRowsWith(CellColumn cells)
    {
        _rare.SelectAll(cells.Count);
        Span<int> rows = _rare.Rows;
        int count = 0;
        for (int index = 0; index < cells.Count; index++)
        {
            int row = cells.RowOf(index);
            rows[count] = row;
            count += Kept.Count == Batch.Count || Kept.Rows.BinarySearch(row) >= 0 ? 1 : 0;
        }

        _rare.Truncate(count);
    }

    private KeyColumn ListColumn(int slot)
    {
        if (!_columnsBySlot.TryGetValue(slot, out KeyColumn? column))
        {
            column = new KeyColumn(Batch, [Batch.Fields.Names[slot]]);
            _columnsBySlot.Add(slot, column);
        }

        column.Clear();
        _columns.Add(column);
        return column;
    }

    [MethodImpl(Hot.Step)]
    private void Complete(KeyColumn column)
    {
        KeyBatch keys = column.Batch;
        Amounts.CopyTo(keys);
        keys.Skipped = Skipped + column.SkippedRows.Count;
        keys.Filtered = Filtered;
        foreach (int row in column.EmptyRows)
        {
            (long weight, double value) = Amounts[row];
            keys.Nulls = StreamTotals.AddChecked(keys.Nulls, Tally.OfRow(weight, value));
        }
    }

    private void CountMatches()
    {
        PatternMatches = _spec.KeyPattern is null ? Batch.Count : 0;
        PatternMisses = Batch.Unmatched;
        foreach (KeyReader reader in _readers)
        {
            PatternMatches += reader.Matches;
            PatternMisses += reader.Misses;
            reader.Matches = 0;
            reader.Misses = 0;
        }
    }
}
