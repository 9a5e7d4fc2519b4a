using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace SkimSketch.Sketches.Pages;

/// <summary>
/// Packs the cells of a page into its bytes, at the finest resolution that fits. Part of the saved format.
/// <code>
/// bits (1 byte), kind (1), n (2), then runs of n numbers:
///
/// Sparse        empty cells before each occupied one; count − 1
/// SparseSigned  empty cells before each occupied one; count in zigzag
/// Repeats       for each row, the distance from the cell of the row before. It spends nothing on counts that are mostly 1.
/// Full          the count of every cell
/// Centred       a centre (8 bytes) before the run; every cell's distance from it in zigzag
/// </code>
/// </summary>
internal static class PageCode
{
    public const int HeaderBytes = 4;

    [ThreadStatic]
    private static ulong[]? _numbers;

    private enum Kind
    {
        Sparse,
        SparseSigned,
        Repeats,
        Full,
        Centred,
    }

    public static int BitsOf(ReadOnlySpan<byte> page) => Math.Min((int)page[0], Cells.MostBits);

    /// <summary>Folds the cells until they fit, and returns the bytes written.</summary>
    public static int Pack(Cells cells, Span<byte> page)
    {
        Span<Kind> kinds = stackalloc Kind[4];
        while (true)
        {
            long least = long.MaxValue;
            foreach (Kind kind in KindsWorthTrying(cells, page.Length, kinds))
            {
                int count = ToNumbers(cells, kind, out Span<ulong> numbers, out long centre);
                NumberRun first = NumberRun.For(numbers.Slice(0, count));
                NumberRun second = kind <= Kind.SparseSigned ? NumberRun.For(numbers.Slice(count)) : default;
                int length = HeaderBytes + (kind == Kind.Centred ? sizeof(long) : 0);
                least = Math.Min(least, length + first.Bytes + second.Bytes + NumberRun.Padding);
                if (least <= page.Length)
                {
                    page[0] = (byte)cells.Bits;
                    page[1] = (byte)kind;
                    BinaryPrimitives.WriteUInt16LittleEndian(page.Slice(2), (ushort)count);
                    BinaryPrimitives.WriteInt64LittleEndian(page.Slice(HeaderBytes), centre);
                    length += first.Write(numbers.Slice(0, count), page.Slice(length));
                    return length + (kind <= Kind.SparseSigned ? second.Write(numbers.Slice(count), page.Slice(length)) : 0);
                }
            }

            // While few cells coincide, a fold saves one bit for each, so several folds can be made at once.
            long excessBitsEach = (least - page.Length) * 8 / Math.Max(1, cells.Count);
            int sparseBits = cells.Bits - Bits.Length((ulong)cells.Count) - 6;
            cells.FoldTo(cells.Bits - (int)Math.Max(1, Math.Min(excessBitsEach - 1, sparseBits)));
        }
    }

    /// <summary>Any bytes give some cells, in order and within the page.</summary>
    [MethodImpl(Hot.Loop)]
    public static void Unpack(ReadOnlySpan<byte> page, Cells cells)
    {
        cells.Reset(BitsOf(page));
        var kind = (Kind)page[1];
        int count = BinaryPrimitives.ReadUInt16LittleEndian(page.Slice(2));
        cells.Reserve(count, out Span<uint> positions, out Span<long> counts);
        Span<ulong> numbers = Numbers(count);
        ReadOnlySpan<byte> runs = page.Slice(HeaderBytes + (kind == Kind.Centred ? sizeof(long) : 0));
        runs = runs.Slice(NumberRun.Read(runs, numbers));
        ulong size = 1UL << cells.Bits;
        int written = 0;
        if (kind <= Kind.SparseSigned)
        {
            for (ulong next = 0; written < numbers.Length && numbers[written] < size - next; written++)
            {
                next += numbers[written] + 1;
                positions[written] = (uint)(next - 1);
            }

            NumberRun.Read(runs, numbers);
            for (int i = 0; i < numbers.Length; i++)
            {
                counts[i] = kind == Kind.Sparse ? (long)numbers[i] + 1 : FromZigzag(numbers[i]);
            }
        }
        else if (kind == Kind.Repeats)
        {
            ulong position = 0;
            long rows = 0;
            for (int i = 0; i < numbers.Length && numbers[i] < size - position; i++)
            {
                int isNew = numbers[i] != 0 ? 1 : 0;
                written += isNew & (rows != 0 ? 1 : 0);
                position += numbers[i];
                rows = (rows & (isNew - 1)) + 1;
                positions[written] = (uint)position;
                counts[written] = rows;
            }

            written += rows != 0 ? 1 : 0;
        }
        else
        {
            long centre = BinaryPrimitives.ReadInt64LittleEndian(page.Slice(HeaderBytes));
            for (int i = 0; i < numbers.Length && (ulong)i < size; i++)
            {
                long rows = kind == Kind.Full ? (long)numbers[i] : centre + FromZigzag(numbers[i]);
                positions[written] = (uint)i;
                counts[written] = rows;
                written += rows != 0 ? 1 : 0;
            }
        }

        cells.Grow(written);
    }

    // The likeliest to fit comes first. A number takes at least a bit, so n fits its two bytes whenever the page fits.
    [MethodImpl(Hot.Loop)]
    private static Span<Kind> KindsWorthTrying(Cells cells, int pageBytes, Span<Kind> kinds)
    {
        long allBits = 0;
        long rows = 0;
        foreach (long count in cells.Counts)
        {
            allBits |= count;
            rows += count;
        }

        long size = 1L << cells.Bits;
        bool isCrowded = size <= 4L * cells.Count && size <= 8L * pageBytes;
        int found = 0;
        if (isCrowded && allBits >= 0 && rows / size < 4)
        {
            kinds[found++] = Kind.Full;
        }

        if (allBits is >= 0 and <= ushort.MaxValue && rows < 1.5 * cells.Count)
        {
            kinds[found++] = Kind.Repeats;
        }

        if (isCrowded)
        {
            kinds[found++] = Kind.Centred;
        }

        kinds[found++] = allBits >= 0 ? Kind.Sparse : Kind.SparseSigned;
        return kinds.Slice(0, found);
    }

    /// <summary>Returns the length of a run. The sparse kinds have two, one after the other.</summary>
    [MethodImpl(Hot.Loop)]
    private static int ToNumbers(Cells cells, Kind kind, out Span<ulong> numbers, out long centre)
    {
        ReadOnlySpan<uint> positions = cells.Positions;
        ReadOnlySpan<long> counts = cells.Counts;
        centre = 0;
        if (kind <= Kind.SparseSigned)
        {
            Span<ulong> both = Numbers(2 * counts.Length);
            uint next = 0;
            for (int i = 0; i < counts.Length; i++)
            {
                both[i] = positions[i] - next;
                both[counts.Length + i] = kind == Kind.Sparse ? (ulong)(counts[i] - 1) : ToZigzag(counts[i]);
                next = positions[i] + 1;
            }

            numbers = both;
            return counts.Length;
        }

        long rows = 0;
        foreach (long count in counts)
        {
            rows += count;
        }

        Span<ulong> run = Numbers(kind == Kind.Repeats ? (int)rows : 1 << cells.Bits);
        long mean = kind == Kind.Centred ? rows >> cells.Bits : 0;
        run.Fill(ToZigzag(-mean));
        if (kind == Kind.Repeats)
        {
            uint last = 0;
            for (int i = 0, row = 0; i < counts.Length; i++)
            {
                run[row] = positions[i] - last;
                row += (int)counts[i];
                last = positions[i];
            }
        }
        else
        {
            for (int i = 0; i < counts.Length; i++)
            {
                run[(int)positions[i]] = kind == Kind.Full ? (ulong)counts[i] : ToZigzag(counts[i] - mean);
            }
        }

        centre = mean;
        numbers = run;
        return run.Length;
    }

    private static Span<ulong> Numbers(int count)
    {
        if (_numbers is null || _numbers.Length < count)
        {
            _numbers = new ulong[count + (count / 4)];
        }

        return _numbers.AsSpan(0, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong ToZigzag(long value) => (ulong)((value << 1) ^ (value >> 63));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long FromZigzag(ulong value) => (long)(value >> 1) ^ -(long)(value & 1);
}
