using SkimSketch.Sketches;
using SkimSketch.Sketches.Hybrid;
using SkimSketch.Sketches.Pages;

namespace SkimSketch.Estimation.Hybrid;

/// <summary>
/// The counts of single keys in a Hybrid sketch. What other keys add to a key's cell is distributed as the cells of its page
/// are, so their quantiles give the estimate and its bounds.
/// </summary>
internal sealed class KeyCounts(Side side, Level level)
{
    // The first cells of a page are as random as any, and this many give its quantiles well enough.
    private const int SurveyedCells = 1024;

    // Pages stay unpacked up to about this many cells, at twelve bytes each.
    private const int MostCachedCells = 1 << 21;

    private readonly Dictionary<int, Page> _pages = [];
    private int _cachedCells;

    public Side Side => side;

    /// <summary>About the count from which every key is in the dense table or the sample.</summary>
    public static double ListsKeysFrom(SketchState state)
    {
        // A key is passed over eight times as long as it takes on average with a chance of e^−8.
        var skimmed = (SkimmedSynopsis)state.Synopsis;
        double largest = new Side(state).Planes(Measure.Count)[0].LargestCell + 1;
        double belowDense = Math.Ceiling(8 * (skimmed.Dense.MeanFloor + DenseTable.Reluctance));
        return skimmed.Layout.IsSigned ? largest : Math.Min(largest, belowDense);
    }

    /// <summary>The keys in the order in which they are quickest to read.</summary>
    public ulong[] InReadingOrder(IEnumerable<ulong> keys)
    {
        ulong[] ordered = [.. keys];
        if (side.Skimmed is { } skimmed)
        {
            Array.Sort(Array.ConvertAll(ordered, key => skimmed.Residue.Rows.Places.Of(key)), ordered);
        }

        return ordered;
    }

    public Interval Read(ulong key) => Read(key, out _);

    /// <summary>Also gives the variance of the reading.</summary>
    public Interval Read(ulong key, out double variance)
    {
        variance = 0;
        KeyShare share = side.Find(key);
        double known = (double)share.Dense.Count + share.Sparse.Count;
        if (share.Knowledge != Knowledge.Unknown)
        {
            return Interval.Exactly(known);
        }

        Plane plane = side.Planes(Measure.Count)[0];
        Grid grid = plane.Row.Grid;
        ulong place = side.Skimmed!.Residue.Rows.Places.Of(key);
        Page page = Unpack(plane.Row, grid.PageOf(place));
        double cell = grid.SignOf(place) * page.Cells[grid.PositionOf(place, page.Cells.Bits)];
        if (cell == 0 && plane.OnlyAdds)
        {
            return Interval.Exactly(known);
        }

        variance = page.Variance;
        var reading = new Interval(known + cell - page.Median, page.High - page.Median, page.Median - page.Low);
        return plane.OnlyAdds ? reading.Within(known, known + cell) : reading;
    }

    private Page Unpack(Row row, int number)
    {
        if (_pages.TryGetValue(number, out Page? page))
        {
            return page;
        }

        if (_cachedCells > MostCachedCells)
        {
            _pages.Clear();
            _cachedCells = 0;
        }

        var cells = new Cells();
        row.Read(row.Grid, number, cells);
        int surveyed = Math.Min(cells.Count, SurveyedCells);
        long[] counts = cells.Counts.Slice(0, surveyed).ToArray();
        Array.Sort(counts);
        double zeros = (surveyed < cells.Count ? cells.Positions[surveyed] : 1u << cells.Bits) - (double)surveyed;
        int negatives = counts.Count(count => count < 0);
        double low = Quantile(level.Risk);
        double high = Quantile(1 - level.Risk);
        double variance = row.MomentsOf(cells, row.Grid).Variance;
        page = row.Grid.IsSigned
            ? new Page(cells, Math.Min(low, -high), 0, Math.Max(-low, high), variance)
            : new Page(cells, low, Quantile(0.5), high, variance);
        _pages[number] = page;
        _cachedCells += cells.Count + 16;
        return page;

        double Quantile(double share)
        {
            double rank = Math.Min(Math.Floor(share * (surveyed + zeros)), surveyed + zeros - 1);
            if (rank < negatives)
            {
                return counts[(int)rank];
            }

            return rank < negatives + zeros ? 0 : counts[(int)(rank - zeros)];
        }
    }

    private sealed record Page(Cells Cells, double Low, double Median, double High, double Variance);
}
