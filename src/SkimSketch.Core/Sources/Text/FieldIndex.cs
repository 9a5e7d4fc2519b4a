using System.Runtime.CompilerServices;
using SkimSketch.Sources.Csv;
#if NET
using System.Diagnostics;
using System.Numerics;
#endif

namespace SkimSketch.Sources.Text;

/// <summary>
/// Where the fields of a block of delimited text end. With it a parser goes straight to the columns that it wants.
/// CR and LF each end a row, so a CRLF leaves an empty row behind.
/// </summary>
internal sealed class FieldIndex(byte delimiter, bool hasQuotes)
{
    // The vector scan makes room once for this many bytes. Each writes at most one entry, and a few more are not kept.
    private const int Stretch = 1024;
    private const int Slack = Stretch + 64;

    private int[] _ends = new int[Slack + 256];
    private int[] _rowEnds = new int[Slack + 256];
    private int _fields;

    /// <summary>Entry 0 is -1; then the position after each field. Field f spans from Ends[f] + 1 to Ends[f + 1].</summary>
    public int[] Ends => _ends;

    /// <summary>Entry 0 is 0; row r has the fields from RowEnds[r] up to RowEnds[r + 1].</summary>
    public int[] RowEnds => _rowEnds;

    public int RowCount { get; private set; }

    /// <summary>If true, every quote is the first or the last byte of a quoted field.</summary>
    public bool HasPlainQuotes { get; private set; }

    /// <summary>Indexes the complete rows, and returns their length.</summary>
    [MethodImpl(Hot.Step)]
    public int Build(byte[] data, int length, bool isFinal)
    {
        Reset();
#if NET
        if (!TryScanVectors(data, length, isFinal))
#endif
        {
            Reset();
            ScanBytes(data, length, isFinal);
        }

        int consumed = _ends[_rowEnds[RowCount]] + 1;
        if (isFinal && consumed < length)
        {
            EndField(length, endsRow: true);
        }

        return isFinal ? length : consumed;
    }

    public int StartOf(int field) => _ends[field] + 1;

    public ReadOnlySpan<byte> Span(byte[] data, int firstField, int count = 1) =>
        data.AsSpan(StartOf(firstField), _ends[firstField + count] - StartOf(firstField));

    private static BlockException UnclosedQuote(int position) =>
        new(
            position,
            new SketchException(
                SketchError.MalformedFile,
                "A quote that opens on this line is never closed. Close it or remove it. If quotes in this file are "
                    + "plain text, add -Quote None; if a backslash escapes them, -Quote Backslash."
            )
        );

    private void Reset()
    {
        _ends[0] = -1;
        _fields = 0;
        RowCount = 0;
        HasPlainQuotes = false;
    }

    // A field is quoted if a quote is its first character but for blanks; any other quote is text, as in 5" disk.
    private void ScanBytes(byte[] data, int length, bool isFinal)
    {
        bool atStart = true;
        for (int i = 0; i < length; i++)
        {
            byte value = data[i];
            if (value == delimiter || value is (byte)'\n' or (byte)'\r')
            {
                EndField(i, endsRow: value is (byte)'\n' or (byte)'\r');
                atStart = true;
            }
            else if (value == '"' && atStart && hasQuotes)
            {
                i = SkipQuoted(data.AsSpan(0, length), i, isFinal);
                atStart = false;
            }
            else
            {
                atStart &= CsvField.MayPrecedeQuote(value);
            }
        }
    }

    private int SkipQuoted(ReadOnlySpan<byte> data, int open, bool isFinal)
    {
        int close = open;
        do
        {
            int from = close + (close == open ? 1 : 2);
            int next = data.Slice(from).IndexOf((byte)'"');
            if (next < 0)
            {
                return isFinal ? throw UnclosedQuote(open) : data.Length;
            }

            close = from + next;
        } while (close + 1 < data.Length && data[close + 1] == '"');

        // A stray quote swallows rows until the next quoted field opens, which then looks like a closing quote with text
        // after it.
        bool isFollowedByText = close + 1 < data.Length && data[close + 1] > ' ' && data[close + 1] != delimiter;
        return isFollowedByText && data.Slice(open, close - open).IndexOfAny((byte)'\n', (byte)'\r') >= 0
            ? throw UnclosedQuote(open)
            : close;
    }

    private void EndField(int position, bool endsRow)
    {
        EnsureRoom();
        _ends[++_fields] = position;
        if (endsRow)
        {
            _rowEnds[++RowCount] = _fields;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EnsureRoom()
    {
        if (_ends.Length - _fields <= Slack || _rowEnds.Length - RowCount <= Slack)
        {
            Grow();
        }
    }

    private void Grow()
    {
        // Checked here, so that a row of nothing but delimiters is refused before its index outgrows it fourfold.
        if (_fields - _rowEnds[RowCount] > 4 * FieldSlots.MostColumns)
        {
            throw new BlockException(StartOf(_rowEnds[RowCount]), FieldSlots.TooManyColumns());
        }

        Array.Resize(ref _ends, _ends.Length - _fields <= Slack ? 2 * _ends.Length : _ends.Length);
        Array.Resize(ref _rowEnds, _rowEnds.Length - RowCount <= Slack ? 2 * _rowEnds.Length : _rowEnds.Length);
    }

#if NET
    private bool TryScanVectors(byte[] data, int length, bool isFinal)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(data.Length - length, BlockParser.Padding);
        var masks = new FieldMasks(delimiter, hasQuotes);
        if (!TryIndex(data, length, ref masks))
        {
            return false;
        }

        HasPlainQuotes = hasQuotes && !masks.HasDoubledQuotes;
        return !masks.IsInQuotes || !isFinal;
    }

    [MethodImpl(Hot.Loop)]
    private bool TryIndex(byte[] data, int length, ref FieldMasks masks)
    {
        Span<ulong> ends = stackalloc ulong[Stretch / FieldMasks.Width];
        Span<ulong> breaks = stackalloc ulong[Stretch / FieldMasks.Width];
        for (int offset = 0; offset < length; offset += Stretch)
        {
            int count = masks.Find(ref data[offset], Math.Min(Stretch, length - offset), ends, breaks);
            if (count < 0)
            {
                return false;
            }

            EnsureRoom();
            Append(offset, ends.Slice(0, count), ref breaks[0]);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteEnd(ref int entries, int index, int offset, ref ulong ends)
    {
        Unsafe.Add(ref entries, index) = offset + BitOperations.TrailingZeroCount(ends);
        ends &= ends - 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteRowEnd(ref int entries, int index, int fields, ulong ends, ref ulong breaks)
    {
        Unsafe.Add(ref entries, index) = fields + BitOperations.PopCount(ends & (breaks ^ (breaks - 1)));
        breaks &= breaks - 1;
    }

    // Writes more entries than there are bits, to be overwritten later: cheaper than a branch that cannot be predicted.
    [MethodImpl(Hot.Loop)]
    private void Append(int offset, ReadOnlySpan<ulong> allEnds, ref ulong allBreaks)
    {
        Debug.Assert(_ends.Length - _fields > Slack && _rowEnds.Length - RowCount > Slack, "Entries are written unchecked.");
        int fields = _fields;
        int rows = RowCount;
        ref int firstEnd = ref _ends[1];
        ref int firstRowEnd = ref _rowEnds[1];
        for (int i = 0; i < allEnds.Length; i++)
        {
            ulong ends = allEnds[i];
            ulong breaks = Unsafe.Add(ref allBreaks, i);
            ref int entries = ref Unsafe.Add(ref firstRowEnd, (uint)rows);
            rows += BitOperations.PopCount(breaks);
            do
            {
                WriteRowEnd(ref entries, 0, fields, ends, ref breaks);
                WriteRowEnd(ref entries, 1, fields, ends, ref breaks);
                entries = ref Unsafe.Add(ref entries, 2);
            } while (breaks != 0);

            entries = ref Unsafe.Add(ref firstEnd, (uint)fields);
            fields += BitOperations.PopCount(ends);
            do
            {
                WriteEnd(ref entries, 0, offset, ref ends);
                WriteEnd(ref entries, 1, offset, ref ends);
                WriteEnd(ref entries, 2, offset, ref ends);
                WriteEnd(ref entries, 3, offset, ref ends);
                WriteEnd(ref entries, 4, offset, ref ends);
                WriteEnd(ref entries, 5, offset, ref ends);
                WriteEnd(ref entries, 6, offset, ref ends);
                WriteEnd(ref entries, 7, offset, ref ends);
                entries = ref Unsafe.Add(ref entries, 8);
            } while (ends != 0);

            offset += FieldMasks.Width;
        }

        _fields = fields;
        RowCount = rows;
    }
#endif
}
