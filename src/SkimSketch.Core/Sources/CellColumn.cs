namespace SkimSketch.Sources;

/// <summary>
/// One column of a batch. Only the rows that have the field take room, so thousands of rare JSON properties cost no more than
/// their text.
/// </summary>
internal sealed class CellColumn
{
    private Cell[] _cells = new Cell[4];
    private Cell[] _byRow = [];

    // The row of each cell. It is kept only once a row has been left out: until then cell i is in row i.
    private int[] _rows = [];
    private bool _hasGaps;

    /// <summary>The rows that have the field.</summary>
    public int Count { get; private set; }

    /// <summary>Whether a header or a row of this batch has the column.</summary>
    public bool IsPresent { get; set; }

    /// <summary>Whether a header has it.</summary>
    public bool IsDeclared { get; set; }

    /// <summary>The batch's number for the last element of the last cell, if that is an array; else zero.</summary>
    public int LastElement { get; set; }

    /// <summary>The cells of the rows that have the field.</summary>
    public Span<Cell> Cells => _cells.AsSpan(0, Count);

    public ref Cell Last => ref _cells[Count - 1];

    public Cell this[int row]
    {
        get
        {
            int index = _hasGaps ? Array.BinarySearch(_rows, 0, Count, row) : row;
            return index >= 0 && index < Count ? _cells[index] : default;
        }
    }

    public int RowOf(int index) => _hasGaps ? _rows[index] : index;

    public bool EndsAt(int row) => Count > 0 && RowOf(Count - 1) == row;

    /// <summary>Room for the cells of consecutive rows, which the caller fills.</summary>
    public Span<Cell> Extend(int firstRow, int rows)
    {
        int start = Count;
        if (_cells.Length < start + rows)
        {
            Array.Resize(ref _cells, Math.Max(start + rows, 2 * start));
        }

        if (_hasGaps || firstRow != start)
        {
            NumberRows(firstRow, rows);
        }

        Count = start + rows;
        LastElement = 0;
        return _cells.AsSpan(start, rows);
    }

    public void RemoveLast() => Count--;

    /// <summary>Takes out the cells. The column stays in its batch.</summary>
    public void RemoveAll()
    {
        Count = 0;
        _hasGaps = false;
    }

    /// <summary>A cell for every row, missing ones included. The array may be longer.</summary>
    public Cell[] ByRow(int rows)
    {
        if (Count == rows)
        {
            return _cells;
        }

        if (_byRow.Length < rows)
        {
            _byRow = new Cell[Math.Max(rows, 2 * _byRow.Length)];
        }

        Array.Clear(_byRow, 0, rows);
        for (int index = 0; index < Count; index++)
        {
            _byRow[RowOf(index)] = _cells[index];
        }

        return _byRow;
    }

    public void Clear()
    {
        Count = 0;
        _hasGaps = false;
        IsPresent = false;
        IsDeclared = false;
    }

    private void NumberRows(int firstRow, int rows)
    {
        if (_rows.Length < _cells.Length)
        {
            Array.Resize(ref _rows, _cells.Length);
        }

        for (int index = _hasGaps ? Count : 0; index < Count + rows; index++)
        {
            _rows[index] = index < Count ? index : firstRow + index - Count;
        }

        _hasGaps = true;
    }
}
