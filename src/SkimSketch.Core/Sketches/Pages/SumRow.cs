using System.Runtime.CompilerServices;

namespace SkimSketch.Sketches.Pages;

/// <summary>A row of real numbers. They do not pack, so it is a plain array.</summary>
/// <param name="cellGrid">The grid on which each cell is a page.</param>
internal sealed class SumRow(Grid cellGrid) : Row(cellGrid with { PageBits = Math.Max(1, cellGrid.PageBits - PagedBits) })
{
    private const int PagedBits = 10;

    private double _unit;

    public Grid CellGrid { get; } = cellGrid;

    public double[] Sums { get; } = new double[cellGrid.Pages];

    public long Bytes => (long)Sums.Length * sizeof(double);

    /// <summary>
    /// Pages are read in fixed point, so that they fold and multiply as counts do. Nothing may be added afterwards.
    /// </summary>
    public override double Unit => _unit == 0 ? _unit = Math.Max(1e-300, Sums.Sum(Math.Abs) / (1L << 60)) : _unit;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ulong place, double value) => Sums[CellGrid.PageOf(place)] += CellGrid.SignOf(place) * value;

    /// <summary>Adds a multiple of a row that is no coarser.</summary>
    [MethodImpl(Hot.Loop)]
    public void Add(SumRow other, double factor)
    {
        int length = other.Sums.Length / (CellGrid.IsSigned == other.CellGrid.IsSigned ? 1 : 2);
        int droppedBits = Bits.Log2(length) - CellGrid.PageBits;
        for (int i = 0; i < other.Sums.Length; i++)
        {
            Sums[(i & (length - 1)) >> droppedBits] += (i < length ? factor : -factor) * other.Sums[i];
        }
    }

    /// <summary>Adds a multiple of a row whose <see cref="FinestGrid"/> is no coarser.</summary>
    [MethodImpl(Hot.Loop)]
    public void Add(CountRow other, double factor)
    {
        Grid on = other.Grid.Shared(CellGrid);
        var cells = new Cells();
        for (int page = 0; page < on.Pages; page++)
        {
            other.Read(on, page, cells, CellGrid.PageBits - on.PageBits);
            for (int i = 0; i < cells.Count; i++)
            {
                Sums[(page << cells.Bits) + cells.Positions[i]] += factor * cells.Counts[i];
            }
        }
    }

    /// <summary>The finest <see cref="CellGrid"/> that a row of counts can be added to.</summary>
    public static Grid FinestGrid(CountRow row)
    {
        int leastBits = Enumerable.Range(0, row.Grid.Pages).Min(page => row.BitsOn(row.Grid, page));
        return row.Grid with { PageBits = row.Grid.PageBits + leastBits };
    }

    public SumRow Clone()
    {
        var copy = new SumRow(CellGrid);
        Sums.CopyTo(copy.Sums, 0);
        return copy;
    }

    protected override int BitsOf(int page) => CellGrid.PageBits - Grid.PageBits;

    [MethodImpl(Hot.Loop)]
    protected override void Unpack(int page, Cells cells)
    {
        cells.Reset(BitsOf(page));
        cells.Reserve(1 << cells.Bits, out Span<uint> positions, out Span<long> counts);
        double unit = Unit;
        int written = 0;
        for (int i = 0; i < positions.Length; i++)
        {
            positions[written] = (uint)i;
            counts[written] = (long)(Sums[(page << cells.Bits) + i] / unit);
            written += counts[written] != 0 ? 1 : 0;
        }

        cells.Grow(written);
    }
}
