using System.Runtime.CompilerServices;

namespace SkimSketch.Sketches.Pages;

/// <summary>
/// Rows that wait to be packed, in one array with equal room for each page. A row is its position and four bits of weight; any
/// other weight follows in two more numbers.
/// </summary>
internal sealed class WaitingRows(int pages)
{
    /// <summary>The most numbers that wait for a page. That is three times the sketch's memory in all.</summary>
    public const int MostEach = 3072;

    // The sketches of many groups grow at about the same time, so a larger step would take them far past their budget.
    private const int Growth = 4;
    private const int LeastEach = MostEach / 256;
    private const int LargeBytes = 512 << 10;
    private const int NumbersOfLargeRow = 3;
    private const int WeightBits = 32 - Cells.MostBits;
    private const int LargeWeight = 1 << (WeightBits - 1);

    private readonly int[] _lengths = new int[pages];
    private int _each = LeastEach;
    private int _stride = LeastEach;
    private uint[] _numbers = new uint[pages * LeastEach];

    public long Bytes => (long)_numbers.Length * sizeof(uint);

    /// <summary>Whether the next array, or the end of this one, is worth a collection.</summary>
    public bool IsLarge => Bytes >= LargeBytes;

    /// <summary>Adds a row. Returns true if the page is now full, so that it must be taken or get more room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(int page, uint position, long weight)
    {
        ref int length = ref _lengths[page];
        int at = (page * _stride) + length;
        if ((ulong)(weight + LargeWeight - 1) < (2 * LargeWeight) - 1)
        {
            _numbers[at] = (position << WeightBits) | (uint)(weight + LargeWeight);
            length++;
        }
        else
        {
            _numbers[at] = position << WeightBits;
            _numbers[at + 1] = (uint)weight;
            _numbers[at + 2] = (uint)(weight >> 32);
            length += NumbersOfLargeRow;
        }

        return length > _each - NumbersOfLargeRow;
    }

    public bool TryGrow()
    {
        if (_each == MostEach)
        {
            return false;
        }

        if (IsLarge)
        {
            Garbage.CollectIfCheap();
        }

        // Were pages a multiple of 4,096 bytes apart, the places where they are written would compete for a few cache sets.
        _each *= Growth;
        int stride = _each + (_each / 192);
        var numbers = new uint[pages * stride];
        for (int page = 0; page < pages; page++)
        {
            Array.Copy(_numbers, page * _stride, numbers, page * stride, _lengths[page]);
        }

        _numbers = numbers;
        _stride = stride;
        return true;
    }

    public int LengthOf(int page) => _lengths[page];

    /// <summary>Moves a page's rows into cells of so many bits. Different pages can be taken at the same time.</summary>
    [MethodImpl(Hot.Loop)]
    public void Take(int page, int bits, Cells cells)
    {
        ReadOnlySpan<uint> numbers = _numbers.AsSpan(page * _stride, _lengths[page]);
        cells.Reset(bits);
        cells.Reserve(numbers.Length, out Span<uint> positions, out Span<long> counts);
        int written = 0;
        for (int i = 0; i < numbers.Length; i++)
        {
            positions[written] = numbers[i] >> WeightBits >> (Cells.MostBits - bits);
            long weight = (long)(numbers[i] % (2 * LargeWeight)) - LargeWeight;
            if (weight == -LargeWeight)
            {
                weight = numbers[i + 1] | ((long)numbers[i + 2] << 32);
                i += 2;
            }

            counts[written++] = weight;
        }

        cells.Grow(written);
        cells.Sort();
        _lengths[page] = 0;
    }
}
