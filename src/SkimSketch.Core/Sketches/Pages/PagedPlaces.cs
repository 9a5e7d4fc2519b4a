using System.Runtime.CompilerServices;

namespace SkimSketch.Sketches.Pages;

/// <summary>The indexes of a list of places, page by page, so that each page is unpacked once.</summary>
internal sealed class PagedPlaces
{
    private readonly int[] _starts;
    private readonly int[] _indexes;

    [MethodImpl(Hot.Loop)]
    public PagedPlaces(Grid grid, ulong[] places)
    {
        _starts = new int[grid.Pages + 1];
        foreach (ulong place in places)
        {
            _starts[grid.PageOf(place)]++;
        }

        for (int page = 1; page < _starts.Length; page++)
        {
            _starts[page] += _starts[page - 1];
        }

        _indexes = new int[places.Length];
        for (int i = places.Length - 1; i >= 0; i--)
        {
            _indexes[--_starts[grid.PageOf(places[i])]] = i;
        }
    }

    public ReadOnlySpan<int> this[int page] => _indexes.AsSpan(_starts[page], _starts[page + 1] - _starts[page]);
}
