using SkimSketch.Keys;

namespace SkimSketch.Reading.Rows;

internal enum CellKind : byte
{
    /// <summary>The row lacks the field.</summary>
    Missing,

    /// <summary>Text in the block that is being parsed.</summary>
    InSource,

    /// <summary>Text that had to be unescaped or converted.</summary>
    Text,

    /// <summary>The invariant text of a number or date, to which no culture applies.</summary>
    Typed,

    /// <summary>Something that cannot be a key; its text says why.</summary>
    Fault,
}

/// <summary>One value of a field. A field that holds an array has several, linked by <paramref name="Next"/>.</summary>
internal readonly record struct Cell(CellKind Kind, int Start, int Length, int Next = -1);

/// <summary>The wanted fields of the current row, as UTF-8. Reused from row to row.</summary>
internal sealed class Record(bool isStrictUtf8)
{
    public const string NestedRecordFault = "is a record, not a single value. Name one of its properties with a dotted path.";

    // Windows-1252 is Latin-1 but for these.
    private const string Windows1252From0x80 =
        "\u20AC\u0081\u201A\u0192\u201E\u2026\u2020\u2021\u02C6\u2030\u0160\u2039\u0152\u008D\u017D\u008F"
        + "\u0090\u2018\u2019\u201C\u201D\u2022\u2013\u2014\u02DC\u2122\u0161\u203A\u0153\u009D\u017E\u0178";

    private readonly List<Cell> _cells = [];
    private readonly List<int> _filled = [];
    private (int First, int Last)[] _slots = [];

    public byte[] Source { get; set; } = [];

    public ByteBuffer Scratch { get; } = new(256);

    /// <summary>The slots that this row has, in the order that they were filled.</summary>
    public List<int> Filled => _filled;

    /// <summary>Whether any text was not UTF-8, and was read as Windows-1252.</summary>
    public bool UsedLegacyEncoding { get; private set; }

    /// <summary>The first such text that is unlike any Western language, and so was probably misread.</summary>
    public string? DoubtfulText { get; private set; }

    public Cell this[int slot] =>
        slot < _slots.Length && _slots[slot].First > 0 ? _cells[_slots[slot].First - 1] : new Cell(CellKind.Missing, 0, 0);

    public static string DecodeLeniently(ReadOnlySpan<byte> text) =>
        Utf8Text.IsValid(text) ? Utf8Text.Decode(text) : string.Concat(text.ToArray().Select(FromWindows1252));

    public bool TryGetNext(ref Cell cell)
    {
        bool hasNext = cell.Next >= 0;
        cell = hasNext ? _cells[cell.Next] : cell;
        return hasNext;
    }

    public ReadOnlySpan<byte> TextOf(Cell cell) =>
        (cell.Kind == CellKind.InSource ? Source : Scratch.Bytes).AsSpan(cell.Start, cell.Length);

    public void Clear()
    {
        foreach (int slot in _filled)
        {
            _slots[slot] = default;
        }

        _filled.Clear();
        _cells.Clear();
        Scratch.Clear();
    }

    /// <summary>Forgets a field's values, so that others can take their place.</summary>
    public void Remove(int slot)
    {
        if (slot < _slots.Length && _slots[slot].First > 0)
        {
            _filled.Remove(slot);
            _slots[slot] = default;
        }
    }

    public void AddEmpty(int slot) => Add(slot, new Cell(CellKind.Text, 0, 0));

    public void AddSource(int slot, int start, int length) => AddChecked(slot, new Cell(CellKind.InSource, start, length));

    /// <summary>Adds what was written to <see cref="Scratch"/> from <paramref name="start"/> on.</summary>
    public void AddScratch(int slot, int start, CellKind kind = CellKind.Text) =>
        AddChecked(slot, new Cell(kind, start, Scratch.Length - start));

    public void AddText(int slot, string text, CellKind kind = CellKind.Text)
    {
        int start = Scratch.Length;
        Scratch.Append(text);
        Add(slot, new Cell(kind, start, Scratch.Length - start));
    }

    private static char FromWindows1252(byte value) =>
        value is >= 0x80 and < 0xA0 ? Windows1252From0x80[value - 0x80] : (char)value;

    // Accents come one or two at a time. Cyrillic and Asian code pages have long runs, and damaged UTF-8 has valid sequences.
    private static bool LooksWestern(ReadOnlySpan<byte> text)
    {
        for (int i = 0, run = 0; i < text.Length; i++)
        {
            run = text[i] < 0x80 ? 0 : run + 1;
            if (run > 3 || (text[i] is 0xC2 or 0xC3 && Utf8Text.Read(text.Slice(i), out _) > 0))
            {
                return false;
            }
        }

        return true;
    }

    // Deciding for each field needs no look ahead, and copes with a file that was pasted together from two encodings.
    // Windows-1252 text is almost never valid UTF-8.
    private void AddChecked(int slot, Cell cell)
    {
        ReadOnlySpan<byte> text = TextOf(cell);
        if (Utf8Text.IsValid(text))
        {
            Add(slot, cell);
        }
        else if (isStrictUtf8)
        {
            AddText(
                slot,
                $"is {Utf8Text.Quote(text)}, which is not valid UTF-8. Check -Encoding, or leave it out.",
                CellKind.Fault
            );
        }
        else
        {
            int start = Scratch.Length;
            foreach (byte value in text)
            {
                Utf8Text.Write(FromWindows1252(value), Scratch);
            }

            UsedLegacyEncoding = true;
            DoubtfulText ??= LooksWestern(text) ? null : Utf8Text.Quote(Scratch.Span.Slice(start));
            Add(slot, new Cell(CellKind.Text, start, Scratch.Length - start));
        }
    }

    private void Add(int slot, Cell cell)
    {
        if (slot >= _slots.Length)
        {
            Array.Resize(ref _slots, 2 * (slot + 1));
        }

        _cells.Add(cell);
        ref (int First, int Last) ends = ref _slots[slot];
        if (ends.First == 0)
        {
            _filled.Add(slot);
            ends.First = _cells.Count;
        }
        else
        {
            _cells[ends.Last - 1] = _cells[ends.Last - 1] with { Next = _cells.Count - 1 };
        }

        ends.Last = _cells.Count;
    }
}
