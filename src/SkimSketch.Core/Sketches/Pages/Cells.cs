using System.Runtime.CompilerServices;

namespace SkimSketch.Sketches.Pages;

/// <summary>One page, unpacked: the cells that are not zero, in ascending order. It is reused from page to page.</summary>
internal sealed class Cells
{
    /// <summary>The finest resolution of a page.</summary>
    public const int MostBits = 28;

    private const int MostDigitBits = 10;

    private uint[] _positions = [];
    private long[] _counts = [];
    private uint[] _sparePositions = [];
    private long[] _spareCounts = [];

    /// <summary>The page has 2^Bits cells.</summary>
    public int Bits { get; private set; }

    /// <summary>How many of them are not zero.</summary>
    public int Count { get; private set; }

    public ReadOnlySpan<uint> Positions => _positions.AsSpan(0, Count);

    public ReadOnlySpan<long> Counts => _counts.AsSpan(0, Count);

    public long this[uint position] => Array.BinarySearch(_positions, 0, Count, position) is var i and >= 0 ? _counts[i] : 0;

    public void Reset(int bits)
    {
        Bits = bits;
        Count = 0;
    }

    /// <summary>Room for more cells. <see cref="Grow"/> then takes in those that were written.</summary>
    public void Reserve(int count, out Span<uint> positions, out Span<long> counts)
    {
        if (_positions.Length < Count + count)
        {
            int capacity = Math.Max(Count + count, 2 * _positions.Length);
            Array.Resize(ref _positions, capacity);
            Array.Resize(ref _counts, capacity);
        }

        positions = _positions.AsSpan(Count, count);
        counts = _counts.AsSpan(Count, count);
    }

    public void Grow(int count) => Count += count;

    /// <summary>Adds a cell in any order. <see cref="Sort"/> must follow.</summary>
    public void Append(uint position, long count)
    {
        Reserve(1, out Span<uint> positions, out Span<long> counts);
        positions[0] = position;
        counts[0] = count;
        Count++;
    }

    /// <summary>Orders the cells by a radix sort, and adds those at one position.</summary>
    [MethodImpl(Hot.Loop)]
    public void Sort()
    {
        int passes = Math.Max(1, (Bits + MostDigitBits - 1) / MostDigitBits);
        int digitBits = (Bits + passes - 1) / passes;
        uint mask = (1u << digitBits) - 1;
        Span<int> starts = stackalloc int[1 << digitBits];
        for (int shift = 0; shift < Bits && Count > 1; shift += digitBits)
        {
            ReadOnlySpan<uint> positions = Positions;
            ReadOnlySpan<long> counts = Counts;
            starts.Clear();
            foreach (uint position in positions)
            {
                starts[(int)((position >> shift) & mask)]++;
            }

            int start = 0;
            foreach (ref int digit in starts)
            {
                int size = digit;
                digit = start;
                start += size;
            }

            SwapWithSpares(Count);
            uint[] sortedPositions = _positions;
            long[] sortedCounts = _counts;
            for (int i = 0; i < positions.Length; i++)
            {
                int target = starts[(int)((positions[i] >> shift) & mask)]++;
                sortedPositions[target] = positions[i];
                sortedCounts[target] = counts[i];
            }
        }

        Combine(0);
    }

    /// <summary>Drops the last bits of the positions, and adds the cells that then coincide.</summary>
    public void FoldTo(int bits)
    {
        if (bits < Bits)
        {
            Combine(Bits - bits);
            Bits = bits;
        }
    }

    /// <summary>Adds or subtracts another page. Both are folded to the coarser.</summary>
    [MethodImpl(Hot.Loop)]
    public void Add(Cells other, int sign)
    {
        other.FoldTo(Bits);
        FoldTo(other.Bits);
        EndWithSentinel();
        other.EndWithSentinel();
        uint[] myPositions = _positions;
        long[] myCounts = _counts;
        uint[] itsPositions = other._positions;
        long[] itsCounts = other._counts;
        SwapWithSpares(Count + other.Count + 1);
        uint[] positions = _positions;
        long[] counts = _counts;

        // No branch decides between the two, as it could not be predicted.
        int mine = 0;
        int its = 0;
        int written = 0;
        while ((myPositions[mine] & itsPositions[its]) != uint.MaxValue)
        {
            int takesMine = myPositions[mine] <= itsPositions[its] ? 1 : 0;
            int takesIts = itsPositions[its] <= myPositions[mine] ? 1 : 0;
            long count = (myCounts[mine] & -takesMine) + ((sign * itsCounts[its]) & -takesIts);
            positions[written] = (myPositions[mine] & (uint)-takesMine) | (itsPositions[its] & (uint)-takesIts);
            counts[written] = count;
            written += count != 0 ? 1 : 0;
            mine += takesMine;
            its += takesIts;
        }

        Count = written;
    }

    [MethodImpl(Hot.Loop)]
    private void Combine(int droppedBits)
    {
        Span<uint> positions = _positions.AsSpan(0, Count);
        Span<long> counts = _counts.AsSpan(0, Count);
        int written = 0;
        uint last = uint.MaxValue;
        long sum = 0;
        for (int i = 0; i < positions.Length; i++)
        {
            uint position = positions[i] >> droppedBits;
            int isNew = position != last ? 1 : 0;
            written += isNew & (sum != 0 ? 1 : 0);
            sum = (sum & (isNew - 1)) + counts[i];
            positions[written] = position;
            counts[written] = sum;
            last = position;
        }

        Count = written + (sum != 0 ? 1 : 0);
    }

    private void EndWithSentinel()
    {
        Reserve(1, out Span<uint> positions, out _);
        positions[0] = uint.MaxValue;
    }

    private void SwapWithSpares(int room)
    {
        uint[] positions = _sparePositions.Length < room ? new uint[room + (room / 4)] : _sparePositions;
        long[] counts = _spareCounts.Length < room ? new long[positions.Length] : _spareCounts;
        _sparePositions = _positions;
        _spareCounts = _counts;
        _positions = positions;
        _counts = counts;
    }
}
