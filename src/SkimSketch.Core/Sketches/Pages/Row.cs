using System.Runtime.CompilerServices;

namespace SkimSketch.Sketches.Pages;

/// <summary>One table of a hash sketch, as pages of cells. It can be read on its own grid or on any coarser one.</summary>
internal abstract class Row(Grid grid)
{
    // Keeps a page that is put together from very many within a few million cells.
    private const int MostJoinedPageBits = 8;
    private const int MostBitsBeyond = 22;

    [ThreadStatic]
    private static Cells? _part;

    [ThreadStatic]
    private static Cells? _first;

    [ThreadStatic]
    private static Cells? _second;

    private PageMoments[]? _moments;

    public Grid Grid { get; } = grid;

    public IReadOnlyList<PageMoments> Moments
    {
        get
        {
            Settle();
            return _moments ??= Survey();
        }
    }

    /// <summary>What one count of a cell stands for.</summary>
    public virtual double Unit => 1;

    /// <summary>Computes something of each page that two rows share, at the resolution of the coarser, on all cores.</summary>
    public static T[] Map<T>(Row first, Row second, Func<Grid, Cells, Cells, T> compute)
    {
        first.Settle();
        second.Settle();
        Grid on = first.Grid.Shared(second.Grid);
        var results = new T[on.Pages];
        Cores.For(on.Pages, page =>
        {
            int bits = Math.Min(first.BitsOn(on, page), second.BitsOn(on, page));
            first.Read(on, page, _first ??= new Cells(), bits);
            second.Read(on, page, _second ??= new Cells(), bits);
            results[page] = compute(on, _first, _second);
        });
        return results;
    }

    /// <summary>Finishes any work that was put off. A settled row can be read from many threads.</summary>
    public virtual void Settle() { }

    public PageMoments MomentsOf(Cells cells, Grid on) => PageMoments.Of(cells, on.IsSigned, Unit);

    /// <summary>The cell of each place, with its sign, and the moments of its page.</summary>
    [MethodImpl(Hot.Loop)]
    public (double Cell, PageMoments Page)[] Find(ulong[] places)
    {
        Settle();
        var byPage = new PagedPlaces(Grid, places);
        var found = new (double, PageMoments)[places.Length];
        double unit = Unit;
        Cores.For(Grid.Pages, page =>
        {
            if (byPage[page].IsEmpty)
            {
                return;
            }

            Cells cells = _first ??= new Cells();
            Unpack(page, cells);
            PageMoments moments = _moments?[page] ?? MomentsOf(cells, Grid);
            foreach (int i in byPage[page])
            {
                found[i] = (unit * Grid.SignOf(places[i]) * cells[Grid.PositionOf(places[i], cells.Bits)], moments);
            }
        });
        return found;
    }

    /// <summary>The resolution of a page of a grid that is no finer than this row's.</summary>
    public int BitsOn(Grid on, int page)
    {
        int joinedBits = JoinedBits(on);
        int bits = Cells.MostBits;
        for (int half = 0; half < Halves(on); half++)
        {
            for (int part = 0; part < 1 << joinedBits; part++)
            {
                bits = Math.Min(bits, joinedBits + BitsOf(OwnPage(on, page, half, part)));
            }
        }

        return joinedBits > MostJoinedPageBits ? Math.Min(bits, MostBitsBeyond) : bits;
    }

    /// <summary>Reads a page of a grid that is no finer than this row's, at no more than so many bits.</summary>
    public void Read(Grid on, int page, Cells cells, int mostBits = Cells.MostBits)
    {
        if (on == Grid)
        {
            Unpack(page, cells);
            cells.FoldTo(mostBits);
            return;
        }

        int joinedBits = JoinedBits(on);
        cells.Reset(Math.Min(mostBits, BitsOn(on, page)));
        Cells own = _part ??= new Cells();
        for (int half = 0; half < Halves(on); half++)
        {
            for (int part = 0; part < 1 << joinedBits; part++)
            {
                Unpack(OwnPage(on, page, half, part), own);
                own.FoldTo(Math.Max(0, cells.Bits - joinedBits));
                Append(own, (uint)((long)part << cells.Bits >> joinedBits), 1 - (2 * half), cells);
            }
        }

        cells.Sort();
    }

    protected void ForgetMoments() => _moments = null;

    protected abstract int BitsOf(int page);

    protected abstract void Unpack(int page, Cells cells);

    [MethodImpl(Hot.Loop)]
    private static void Append(Cells part, uint offset, int sign, Cells target)
    {
        ReadOnlySpan<uint> partPositions = part.Positions;
        ReadOnlySpan<long> partCounts = part.Counts;
        target.Reserve(part.Count, out Span<uint> positions, out Span<long> counts);
        for (int i = 0; i < positions.Length; i++)
        {
            positions[i] = offset + partPositions[i];
            counts[i] = sign * partCounts[i];
        }

        target.Grow(part.Count);
    }

    private PageMoments[] Survey()
    {
        var moments = new PageMoments[Grid.Pages];
        Cores.For(Grid.Pages, page =>
        {
            Unpack(page, _first ??= new Cells());
            moments[page] = MomentsOf(_first, Grid);
        });
        return moments;
    }

    // On a signed grid, the second half of an unsigned row is subtracted from the first.
    private int Halves(Grid on) => on.IsSigned && !Grid.IsSigned ? 2 : 1;

    private int JoinedBits(Grid on) => Grid.PageBits - on.PageBits - (Halves(on) - 1);

    private int OwnPage(Grid on, int page, int half, int part) => (half * Grid.Pages / 2) + (page << JoinedBits(on)) + part;
}
