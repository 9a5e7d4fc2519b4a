using System.Runtime.CompilerServices;

namespace SkimSketch.Sketches.Pages;

/// <summary>A row with further counts laid over it, which are added as each page is read.</summary>
/// <param name="grid">The grid of the row.</param>
/// <param name="row">The row, or null for an empty one.</param>
/// <param name="places">The places of the further counts.</param>
/// <param name="counts">The counts.</param>
internal sealed class TotalRow(Grid grid, CountRow? row, ulong[] places, long[] counts) : Row(grid)
{
    [ThreadStatic]
    private static Cells? _further;

    private readonly PagedPlaces _byPage = new(grid, places);

    public override void Settle() => row?.Settle();

    protected override int BitsOf(int page) => row?.BitsOn(Grid, page) ?? Cells.MostBits;

    [MethodImpl(Hot.Loop)]
    protected override void Unpack(int page, Cells cells)
    {
        cells.Reset(Cells.MostBits);
        row?.Read(Grid, page, cells);
        Cells further = _further ??= new Cells();
        further.Reset(cells.Bits);
        foreach (int i in _byPage[page])
        {
            further.Append(Grid.PositionOf(places[i], cells.Bits), Grid.SignOf(places[i]) * counts[i]);
        }

        further.Sort();
        cells.Add(further, 1);
    }
}
