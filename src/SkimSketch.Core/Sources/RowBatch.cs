using System.Runtime.CompilerServices;
using SkimSketch.Keys;

namespace SkimSketch.Sources;

/// <summary>
/// A run of rows: the wanted columns as slices of UTF-8, and each row's place in its source. A source adds a row's cells and
/// ends the row, or extends whole columns at once. Reused, and used by one thread at a time.
/// </summary>
internal sealed class RowBatch(WantedColumns wanted, CancellationToken cancellation)
{
    public const string NestedRecordFault = "is a record, not a single value. Name one of its properties with a dotted path.";

    private readonly List<int> _present = [];
    private readonly List<Cell> _elements = [];
    private CellColumn?[] _columns = new CellColumn?[4];
    private int[] _positions = new int[4];
    private int _presentBeforeRow;

    public FieldSlots Fields { get; } = new(wanted);

    /// <summary>Work that may be slow for a single row checks this for each.</summary>
    public CancellationToken Cancellation => cancellation;

    /// <summary>Whether text that is not UTF-8 is an error, and not Windows-1252.</summary>
    public bool IsStrictUtf8 { get; init; }

    /// <summary>The block that cells of kind <see cref="CellKind.InSource"/> point into.</summary>
    public byte[] Source { get; private set; } = [];

    /// <summary>Whether the whole block is UTF-8, so that no slice between ASCII characters needs a check.</summary>
    public bool IsSourceValid { get; private set; }

    /// <summary>The text of all other cells.</summary>
    public ByteBuffer Scratch { get; } = new(256);

    /// <summary>The rows that were ended.</summary>
    public int Count { get; private set; }

    /// <summary>The row that cells are added to: the next one, unless a computed column is being filled in.</summary>
    public int Row { get; set; }

    /// <summary>The rows that could not be read. They are not in <see cref="Count"/>.</summary>
    public int Rejected { get; private set; }

    /// <summary>The lines that the pattern did not match. They are not in <see cref="Count"/>.</summary>
    public int Unmatched { get; set; }

    public int RowsRead => Count + Rejected + Unmatched;

    /// <summary>The slots that a header or a row had, in the order that they first came.</summary>
    public IReadOnlyList<int> Present => _present;

    public bool HasArrays => _elements.Count > 0;

    /// <summary>Whether the user has asked for rows that hold lists, or the source warns of them itself.</summary>
    public bool AreListsExplained { get; set; }

    /// <summary>Whether any text was not UTF-8, and was read as Windows-1252.</summary>
    public bool UsedLegacyEncoding { get; private set; }

    public Findings Findings { get; } = new();

    public Cell this[int slot, int row] => Column(slot)[row];

    /// <summary>Empties the batch, for rows that are not in a block of text.</summary>
    public void Begin() => Begin([], 0);

    /// <summary>Empties the batch, for the rows of a block.</summary>
    public void Begin(byte[] source, int length)
    {
        ForgetColumnsFrom(0);
        _presentBeforeRow = 0;
        _elements.Clear();
        Scratch.Clear();
        Findings.Clear();
        Source = source;
        IsSourceValid = WholeBlock.IsAscii(source.AsSpan(0, length)) || Utf8Text.IsValid(source.AsSpan(0, length));
        UsedLegacyEncoding = false;
        Count = Row = Rejected = Unmatched = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CellColumn Column(int slot) => (slot < _columns.Length ? _columns[slot] : null) ?? NewColumn(slot);

    /// <summary>A column's cell in every row.</summary>
    public ReadOnlySpan<Cell> CellsOf(int slot) => Column(slot).ByRow(Count).AsSpan(0, Count);

    /// <summary>Where a row starts: an offset in the block, or whatever else its source counts.</summary>
    public int PositionOf(int row) => _positions[row];

    /// <summary>The array that holds a cell's text.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public byte[] BytesOf(in Cell cell) => cell.Kind == CellKind.InSource ? Source : Scratch.Bytes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> TextOf(in Cell cell) => new(BytesOf(cell), cell.Start, cell.Length);

    /// <summary>Moves on to the next element of an array.</summary>
    public bool TryGetNext(ref Cell cell)
    {
        if (cell.Next == 0)
        {
            return false;
        }

        cell = _elements[cell.Next - 1];
        return true;
    }

    /// <summary>Records a column that a header announces; it exists even if no row follows.</summary>
    public void Declare(int slot)
    {
        Listed(slot).IsDeclared = true;
        _presentBeforeRow = _present.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Cell SourceCell(int start, int length)
    {
        var cell = new Cell(CellKind.InSource, start, length);
        return IsSourceValid ? cell : Checked(cell);
    }

    /// <summary>A cell of what was written to <see cref="Scratch"/> from <paramref name="start"/> on.</summary>
    public Cell ScratchCell(int start, CellKind kind = CellKind.Text) => Checked(new Cell(kind, start, Scratch.Length - start));

    public Cell TextCell(string text, CellKind kind = CellKind.Text)
    {
        int start = Scratch.Length;
        Scratch.Append(text);
        return new Cell(kind, start, Scratch.Length - start);
    }

    public void AddEmpty(int slot) => Add(slot, new Cell(CellKind.Text, 0, 0));

    public void AddSource(int slot, int start, int length) => Add(slot, SourceCell(start, length));

    public void AddScratch(int slot, int start, CellKind kind = CellKind.Text) => Add(slot, ScratchCell(start, kind));

    public void AddText(int slot, string text, CellKind kind = CellKind.Text) => Add(slot, TextCell(text, kind));

    /// <summary>Gives the row a value. A second one in the same slot makes the field an array.</summary>
    [MethodImpl(Hot.Loop)]
    public void Add(int slot, Cell cell)
    {
        CellColumn column = Listed(slot);
        if (!column.EndsAt(Row))
        {
            column.Extend(Row, 1)[0] = cell;
            return;
        }

        _elements.Add(cell);
        if (column.LastElement == 0)
        {
            column.Last = column.Last with { Next = _elements.Count };
        }
        else
        {
            _elements[column.LastElement - 1] = _elements[column.LastElement - 1] with { Next = _elements.Count };
        }

        column.LastElement = _elements.Count;
    }

    /// <summary>Whether the row that is being added has a field.</summary>
    public bool Has(int slot) => Column(slot).EndsAt(Row);

    /// <summary>Takes a field out of the row that is being added, so that other values can take its place.</summary>
    public void Remove(int slot)
    {
        if (Has(slot))
        {
            Column(slot).RemoveLast();
        }
    }

    [MethodImpl(Hot.Loop)]
    public void EndRow(int position) => EndRows(1)[0] = position;

    /// <summary>Room for a column's cells in the next rows. The caller fills it, and then calls <see cref="EndRows"/>.</summary>
    public Span<Cell> Extend(int slot, int rows) => Listed(slot).Extend(Count, rows);

    /// <summary>Ends several rows, and returns room for their positions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> EndRows(int rows)
    {
        int first = Count;
        if (_positions.Length < first + rows)
        {
            Array.Resize(ref _positions, Math.Max(first + rows, 2 * first));
        }

        Count = Row = first + rows;
        _presentBeforeRow = _present.Count;
        return _positions.AsSpan(first, rows);
    }

    /// <summary>Takes back the cells of the row that is being added.</summary>
    public void DiscardRow()
    {
        ForgetColumnsFrom(_presentBeforeRow);
        foreach (int slot in _present)
        {
            Remove(slot);
        }
    }

    /// <summary>Counts a row that cannot be read, in place of the one that is being added.</summary>
    public void Reject(int position, SketchException reason)
    {
        DiscardRow();
        Rejected++;
        Findings.AddBadRow(position, reason);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private CellColumn Listed(int slot)
    {
        CellColumn column = Column(slot);
        if (!column.IsPresent)
        {
            column.IsPresent = true;
            _present.Add(slot);
        }

        return column;
    }

    private CellColumn NewColumn(int slot)
    {
        if (slot >= _columns.Length)
        {
            Array.Resize(ref _columns, 2 * slot);
        }

        return _columns[slot] = new CellColumn();
    }

    private void ForgetColumnsFrom(int first)
    {
        for (int i = first; i < _present.Count; i++)
        {
            Column(_present[i]).Clear();
        }

        _present.RemoveRange(first, _present.Count - first);
    }

    // Deciding for each field needs no look ahead, and copes with a file that was pasted together from two encodings.
    // Windows-1252 text is almost never valid UTF-8.
    private Cell Checked(Cell cell)
    {
        ReadOnlySpan<byte> text = TextOf(cell);
        if (Utf8Text.IsValid(text))
        {
            return cell;
        }

        if (IsStrictUtf8)
        {
            string fault = $"is {Utf8Text.Quote(text)}, which is not valid UTF-8. Check -Encoding, or leave it out.";
            return TextCell(fault, CellKind.Fault);
        }

        int start = Scratch.Length;
        LegacyText.Convert(text, Scratch);
        UsedLegacyEncoding = true;
        if (!Findings.HasDoubt(nameof(LegacyText)) && !LegacyText.LooksWestern(text))
        {
            Findings.AddDoubt(
                nameof(LegacyText),
                position: null,
                $"text that is not UTF-8 was read as Windows-1252, which gives {Utf8Text.Quote(Scratch.Span.Slice(start))}. "
                    + "If that is wrong, name the file's code page with -Encoding."
            );
        }

        return new Cell(CellKind.Text, start, Scratch.Length - start);
    }
}
