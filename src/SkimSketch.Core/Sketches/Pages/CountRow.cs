using System.Runtime.CompilerServices;

namespace SkimSketch.Sketches.Pages;

/// <summary>
/// A very wide row of counts, in pages of a fixed number of bytes. A page that is full halves its resolution. Packing a page
/// for every row would be far too slow, so rows wait beside it until there are many, or until anything is read.
/// </summary>
internal sealed class CountRow : Row
{
    /// <summary>The most bytes of waiting rows for each page.</summary>
    public const int WaitingBytes = 12 << 10;

    // A waiting row is its position and four bits of weight. Any other weight follows in two more numbers.
    private const int WeightBits = 32 - Cells.MostBits;
    private const int LargeWeight = 1 << (WeightBits - 1);
    private const int FewestWaiting = 12;

    [ThreadStatic]
    private static Cells? _page;

    [ThreadStatic]
    private static Cells? _change;

    [ThreadStatic]
    private static PageSum? _total;

    private readonly byte[] _bytes;
    private readonly ushort[] _lengths;
    private Waiting[]? _waiting;

    public CountRow(Grid grid, int pageBytes)
        : base(grid)
    {
        PageBytes = pageBytes;
        _bytes = new byte[grid.Pages * pageBytes];
        _lengths = new ushort[grid.Pages];
        for (int page = 0; page < grid.Pages; page++)
        {
            Restore(page, [Cells.MostBits, 0, 0, 0]);
        }
    }

    public int PageBytes { get; }

    public long Bytes => _bytes.Length + (2L * _lengths.Length);

    /// <summary>The memory of the rows that wait.</summary>
    public long UnsettledBytes { get; private set; }

    /// <summary>The sum of rows, each with its sign, on a grid that is no finer than any of theirs.</summary>
    public static CountRow Sum(IReadOnlyList<(Row Row, int Sign)> terms, Grid grid, int pageBytes)
    {
        foreach ((Row row, _) in terms)
        {
            row.Settle();
        }

        var sum = new CountRow(grid, pageBytes);
        Cores.For(terms.Count == 0 ? 0 : grid.Pages, page =>
        {
            Cells cells = _page ??= new Cells();
            PageSum total = _total ??= new PageSum();
            total.Reset(terms.Min(term => term.Row.BitsOn(grid, page)));
            foreach ((Row row, int sign) in terms)
            {
                row.Read(grid, page, cells);
                total.Add(cells, sign);
            }

            sum.Pack(page, total.Result());
        });
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ulong place, long weight)
    {
        Grid grid = Grid;
        int page = grid.PageOf(place);
        ref Waiting waiting = ref (_waiting ??= new Waiting[grid.Pages])[page];
        if (waiting.Room < 3)
        {
            MakeRoom(page, ref waiting);
        }

        uint[] rows = waiting.Rows!;
        uint position = grid.PositionOf(place, Cells.MostBits) << WeightBits;
        weight *= grid.SignOf(place);
        if ((ulong)(weight + LargeWeight - 1) < (2 * LargeWeight) - 1)
        {
            rows[^waiting.Room--] = position | (uint)(weight + LargeWeight);
        }
        else
        {
            rows[^waiting.Room--] = position;
            rows[^waiting.Room--] = (uint)weight;
            rows[^waiting.Room--] = (uint)(weight >> 32);
        }
    }

    /// <summary>Packs all waiting rows, and frees their memory.</summary>
    public override void Settle()
    {
        if (_waiting is { } waiting)
        {
            int[] pages = [.. Enumerable.Range(0, waiting.Length).Where(page => waiting[page].Rows is not null)];
            Cores.For(pages.Length, i => Flush(pages[i], ref waiting[pages[i]]));
            _waiting = null;
            UnsettledBytes = 0;
            ForgetMoments();
        }
    }

    /// <summary>The bytes of a page that are in use.</summary>
    public ReadOnlySpan<byte> Saved(int page)
    {
        Settle();
        return _bytes.AsSpan(page * PageBytes, _lengths[page]);
    }

    public void Restore(int page, ReadOnlySpan<byte> saved)
    {
        saved.CopyTo(Page(page));
        _lengths[page] = (ushort)saved.Length;
    }

    public CountRow Clone()
    {
        Settle();
        var copy = new CountRow(Grid, PageBytes);
        _bytes.CopyTo(copy._bytes, 0);
        _lengths.CopyTo(copy._lengths, 0);
        return copy;
    }

    protected override int BitsOf(int page)
    {
        Settle();
        return PageCode.BitsOf(Page(page));
    }

    protected override void Unpack(int page, Cells cells)
    {
        Settle();
        PageCode.Unpack(Page(page), cells);
    }

    private Span<byte> Page(int page) => _bytes.AsSpan(page * PageBytes, PageBytes);

    private void Pack(int page, Cells cells) => _lengths[page] = (ushort)PageCode.Pack(cells, Page(page));

    private void MakeRoom(int page, ref Waiting waiting)
    {
        int length = waiting.Rows?.Length ?? 0;
        if (length * sizeof(uint) >= WaitingBytes)
        {
            Flush(page, ref waiting);
            return;
        }

        Array.Resize(ref waiting.Rows, Math.Max(FewestWaiting, 4 * length));
        waiting.Room += waiting.Rows.Length - length;
        UnsettledBytes += (waiting.Rows.Length - length) * sizeof(uint);
    }

    [MethodImpl(Hot.Loop)]
    private void Flush(int page, ref Waiting waiting)
    {
        Cells cells = _page ??= new Cells();
        Cells change = _change ??= new Cells();
        PageCode.Unpack(Page(page), cells);

        ReadOnlySpan<uint> rows = waiting.Rows.AsSpan(0, waiting.Rows!.Length - waiting.Room);
        change.Reset(cells.Bits);
        change.Reserve(rows.Length, out Span<uint> positions, out Span<long> counts);
        int droppedBits = Cells.MostBits - cells.Bits;
        int written = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            positions[written] = rows[i] >> WeightBits >> droppedBits;
            long weight = (long)(rows[i] % (2 * LargeWeight)) - LargeWeight;
            if (weight == -LargeWeight)
            {
                weight = rows[i + 1] | ((long)rows[i + 2] << 32);
                i += 2;
            }

            counts[written++] = weight;
        }

        change.Grow(written);
        change.Sort();
        cells.Add(change, 1);
        Pack(page, cells);
        waiting.Room = waiting.Rows.Length;
    }

    private struct Waiting
    {
        public uint[]? Rows;
        public int Room;
    }
}
