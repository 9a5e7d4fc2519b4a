using System.Globalization;
using System.Runtime.CompilerServices;
using SkimSketch.Keys;
using SkimSketch.Sources;

namespace SkimSketch.Rows.Filters;

/// <summary>A filter at work on one batch, each time that the batch has been filled.</summary>
internal sealed class FilterStep
{
    private readonly NullValues _nulls;
    private readonly Narrowing _narrow;
    private readonly List<(int Row, FieldTest Test, Cell Cell)> _unparsed = [];
    private readonly HashSet<int> _failed = [];

    public FilterStep(RowFilter filter, RowSpec spec, RowBatch batch, bool caseSensitive)
    {
        Filter = filter;
        Batch = batch;
        Culture = spec.Culture;
        HasNullValues = spec.NullValues.Count > 0;
        _nulls = new NullValues(spec.NullValues, caseSensitive);
        _narrow = filter.Condition.Bind(this);
    }

    public RowFilter Filter { get; }

    public RowBatch Batch { get; }

    public CultureInfo? Culture { get; }

    public bool HasNullValues { get; }

    /// <summary>The rows that a test could not be run on, and that are reported as bad.</summary>
    public IEnumerable<int> Failed => _failed;

    /// <summary>The rows that were left out, but for the bad ones.</summary>
    public int Dropped { get; private set; }

    /// <summary>Those of them that had a value which could not be compared.</summary>
    public int Unparsed { get; private set; }

    /// <summary>The first of these: its position, and what is wrong with it.</summary>
    public (int Position, string Reason) FirstUnparsed
    {
        get
        {
            (int row, FieldTest test, Cell cell) = _unparsed.OrderBy(entry => entry.Row).First();
            string text = Utf8Text.Decode(Utf8Text.Trim(Batch.TextOf(cell)));
            string found = cell.Kind == CellKind.Fault ? text : $"is {Display.Quote(text)}, which is {test.Explain(text, this)}";
            return (Batch.PositionOf(row), $"{Display.Quote(test.Field)} {found}");
        }
    }

    public void Narrow(Selection selection)
    {
        int before = selection.Count;
        _unparsed.Clear();
        _failed.Clear();
        selection.Truncate(_narrow(selection.Rows));
        Dropped = before - selection.Count;
        Unparsed = 0;
        if (_unparsed.Count + _failed.Count > 0)
        {
            Account(selection);
        }
    }

    /// <summary>A value without its blanks, unless it is empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryGetText(Cell cell, out ReadOnlySpan<byte> text)
    {
        text = Utf8Text.Trim(Batch.BytesOf(cell).AsSpan(cell.Start, cell.Length));
        return !_nulls.IsEmpty(text);
    }

    /// <summary>A value that can be tested, or else the verdict on it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryGetText(Cell cell, out ReadOnlySpan<byte> text, out Verdict otherwise)
    {
        otherwise = cell.Kind == CellKind.Fault ? Verdict.Unparsed : Verdict.Empty;
        return TryGetText(cell, out text) && cell.Kind != CellKind.Fault;
    }

    public Verdict Fail(int row, SketchException reason)
    {
        Batch.Findings.AddBadRow(Batch.PositionOf(row), reason);
        _failed.Add(row);
        return Verdict.Failed;
    }

    [MethodImpl(Hot.Loop)]
    public int Keep(FieldTest test, int slot, Judge judge, Span<int> rows)
    {
        ReadOnlySpan<Cell> cells = Batch.CellsOf(slot);
        Verdict wanted = test.IsNegated ? Verdict.False : Verdict.True;
        int kept = 0;
        foreach (int row in rows)
        {
            Verdict verdict = judge(cells[row], row);
            if (verdict == Verdict.Unparsed || cells[row].Next != 0)
            {
                verdict = JudgeWithCare(test, judge, cells[row], row, verdict);
            }

            rows[kept] = row;
            kept += verdict == wanted ? 1 : 0;
        }

        return kept;
    }

    private Verdict JudgeWithCare(FieldTest test, Judge judge, Cell cell, int row, Verdict verdict)
    {
        Cell decisive = cell;
        while (verdict != Verdict.True && Batch.TryGetNext(ref cell))
        {
            Verdict next = judge(cell, row);
            if (next > verdict)
            {
                verdict = next;
                decisive = cell;
            }
        }

        if (verdict == Verdict.Unparsed)
        {
            _unparsed.Add((row, test, decisive));
        }

        return verdict;
    }

    // A row that another test has kept lost nothing by a value that could not be compared. A bad row is never kept.
    private void Account(Selection selection)
    {
        _unparsed.RemoveAll(entry => selection.Rows.BinarySearch(entry.Row) >= 0 || _failed.Contains(entry.Row));
        Unparsed = _unparsed.Select(entry => entry.Row).Distinct().Count();
        Span<int> rows = selection.Rows;
        int kept = 0;
        foreach (int row in rows)
        {
            rows[kept] = row;
            kept += _failed.Contains(row) ? 0 : 1;
        }

        Dropped += rows.Length - kept - _failed.Count;
        selection.Truncate(kept);
    }
}
