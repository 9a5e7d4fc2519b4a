using System.Runtime.CompilerServices;
using SkimSketch.Sources.Csv;
#if NET
using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
#endif

namespace SkimSketch.Sources.Text;

/// <summary>
/// Where the fields of a block of delimited text end. With it a parser goes straight to the columns that it wants.
/// CR and LF each end a row, so a CRLF leaves an empty row behind.
/// </summary>
internal sealed class FieldIndex(byte delimiter, bool hasQuotes)
{
    // One step of the vector scan writes at most 64 entries, and a few more that it does not keep.
    private const int Slack = 2 * 64;

    private int[] _ends = new int[256],
        _rowEnds = new int[256];
    private int _fields;

    /// <summary>Entry 0 is -1; then the position after each field. Field f spans from Ends[f] + 1 to Ends[f + 1].</summary>
    public int[] Ends => _ends;

    /// <summary>Entry 0 is 0; row r has the fields from RowEnds[r] up to RowEnds[r + 1].</summary>
    public int[] RowEnds => _rowEnds;

    public int RowCount { get; private set; }

    /// <summary>Indexes the complete rows, and returns their length.</summary>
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
                "A quote that opens on this line is never closed. Close it or remove it, or read the lines with -Pattern."
            )
        );

    private void Reset() => (_ends[0], _fields, RowCount) = (-1, 0, 0);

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
            int from = close + (close == open ? 1 : 2),
                next = data.Slice(from).IndexOf((byte)'"');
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
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Matches(ref byte start, byte value) =>
        Vector512.IsHardwareAccelerated
            ? Vector512.Equals(Vector512.LoadUnsafe(ref start), Vector512.Create(value)).ExtractMostSignificantBits()
            : Vector256.Equals(Vector256.LoadUnsafe(ref start), Vector256.Create(value)).ExtractMostSignificantBits()
                | (
                    (ulong)
                        Vector256
                            .Equals(Vector256.LoadUnsafe(ref start, 32), Vector256.Create(value))
                            .ExtractMostSignificantBits() << 32
                );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong PrefixXor(ulong bits)
    {
        bits ^= bits << 1;
        bits ^= bits << 2;
        bits ^= bits << 4;
        bits ^= bits << 8;
        bits ^= bits << 16;
        return bits ^ (bits << 32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteFour(ref int target, int offset, ref ulong bits)
    {
        target = offset + BitOperations.TrailingZeroCount(bits);
        Unsafe.Add(ref target, 1) = offset + BitOperations.TrailingZeroCount(bits &= bits - 1);
        Unsafe.Add(ref target, 2) = offset + BitOperations.TrailingZeroCount(bits &= bits - 1);
        Unsafe.Add(ref target, 3) = offset + BitOperations.TrailingZeroCount(bits &= bits - 1);
        bits &= bits - 1;
    }

    // 64 bytes at a time, as bit masks (after Langdale and Lemire). Counting quotes tells inside from outside only if every
    // quote is where RFC 4180 puts it; at any other this gives up, and the block is scanned byte by byte.
    [MethodImpl(Hot.Loop | MethodImplOptions.NoInlining)]
    private bool TryScanVectors(byte[] data, int length, bool isFinal)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(data.Length - length, BlockParser.Padding);
        ref byte first = ref MemoryMarshal.GetArrayDataReference(data);
        ulong inside = 0,
            afterBoundary = 1,
            afterClosing = 0;
        for (int offset = 0; offset < length; offset += 64)
        {
            ref byte chunk = ref Unsafe.Add(ref first, offset);
            ulong valid = length - offset >= 64 ? ulong.MaxValue : (1UL << (length - offset)) - 1;
            ulong breaks = (Matches(ref chunk, (byte)'\n') | Matches(ref chunk, (byte)'\r')) & valid;
            ulong ends = (Matches(ref chunk, delimiter) & valid) | breaks;
            ulong quotes = hasQuotes ? Matches(ref chunk, (byte)'"') & valid : 0,
                boundaries = ends | quotes;
            if ((quotes | inside | afterClosing) != 0)
            {
                ulong quoted = PrefixXor(quotes) ^ inside,
                    closing = quotes & ~quoted;
                if (
                    (
                        (quotes & quoted & ~((boundaries << 1) | afterBoundary))
                        | (((closing << 1) | afterClosing) & ~boundaries & valid)
                    ) != 0
                )
                {
                    return false;
                }

                (ends, breaks, inside, afterClosing) = (
                    ends & ~quoted,
                    breaks & ~quoted,
                    (ulong)((long)quoted >> 63),
                    closing >> 63
                );
            }

            afterBoundary = boundaries >> 63;
            EnsureRoom();
            Append(offset, ends, breaks);
        }

        return inside == 0 || !isFinal;
    }

    // Writes more entries than there are bits, to be overwritten later: cheaper than a branch that cannot be predicted.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(int offset, ulong ends, ulong breaks)
    {
        int fields = _fields,
            count = BitOperations.PopCount(ends),
            rows = BitOperations.PopCount(breaks);
        ref int row = ref _rowEnds[RowCount + 1];
        int written = 0;
        do
        {
            Unsafe.Add(ref row, written) = fields + BitOperations.PopCount(ends & (breaks ^ (breaks - 1)));
            breaks &= breaks - 1;
            Unsafe.Add(ref row, written + 1) = fields + BitOperations.PopCount(ends & (breaks ^ (breaks - 1)));
            breaks &= breaks - 1;
        } while ((written += 2) < rows);

        ref int end = ref _ends[fields + 1];
        written = 0;
        do
        {
            WriteFour(ref Unsafe.Add(ref end, written), offset, ref ends);
            WriteFour(ref Unsafe.Add(ref end, written + 4), offset, ref ends);
        } while ((written += 8) < count);

        (_fields, RowCount) = (fields + count, RowCount + rows);
    }
#endif
}
