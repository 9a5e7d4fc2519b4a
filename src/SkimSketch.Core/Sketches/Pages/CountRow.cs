using System.Runtime.CompilerServices;

namespace SkimSketch.Sketches.Pages;

/// <summary>
/// A very wide row of counts, in pages of a fixed number of bytes. A page that is full halves its resolution. Packing a page
/// for every row would be far too slow, so rows wait beside it until there are many, or until anything is read.
/// </summary>
internal sealed class CountRow : Row
{
    [ThreadStatic]
    private static Cells? _page;

    [ThreadStatic]
    private static Cells? _change;

    [ThreadStatic]
    private static PageSum? _total;

    private readonly byte[] _bytes;
    private readonly ushort[] _lengths;
    private WaitingRows? _waiting;
    private Action<int>? _flushIfHalfFull;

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
    public long UnsettledBytes => _waiting?.Bytes ?? 0;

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
        WaitingRows waiting = _waiting ??= new WaitingRows(grid.Pages);
        if (waiting.Add(grid.PageOf(place), grid.PositionOf(place, Cells.MostBits), weight * grid.SignOf(place)))
        {
            MakeRoom(waiting);
        }
    }

    /// <summary>Adds a row for each key. The keys are overwritten.</summary>
    [MethodImpl(Hot.Loop)]
    public void AddOnes(Span<ulong> keys, in Places places)
    {
        foreach (ref ulong key in keys)
        {
            key = places.Of(key);
        }

        foreach (ulong place in keys)
        {
            Add(place, 1);
        }
    }

    /// <summary>Packs all waiting rows, and frees their memory.</summary>
    public override void Settle()
    {
        if (_waiting is not null)
        {
            Cores.For(Grid.Pages, page => Flush(page, leastWaiting: 1));
            bool wasLarge = _waiting.IsLarge;
            _waiting = null;
            ForgetMoments();
            if (wasLarge)
            {
                Garbage.CollectIfCheap();
            }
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

    // Pages fill at about the same pace, so they are packed together, on all cores.
    private void MakeRoom(WaitingRows waiting)
    {
        if (!waiting.TryGrow())
        {
            Cores.For(Grid.Pages, _flushIfHalfFull ??= page => Flush(page, WaitingRows.MostEach / 2));
        }
    }

    private void Flush(int page, int leastWaiting)
    {
        if (_waiting!.LengthOf(page) >= leastWaiting)
        {
            Cells cells = _page ??= new Cells();
            Cells change = _change ??= new Cells();
            PageCode.Unpack(Page(page), cells);
            _waiting.Take(page, cells.Bits, change);
            cells.Add(change, 1);
            Pack(page, cells);
        }
    }
}
