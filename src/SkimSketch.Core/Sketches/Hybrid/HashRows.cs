using System.Runtime.CompilerServices;
using SkimSketch.Sketches.Pages;

namespace SkimSketch.Sketches.Hybrid;

/// <summary>Hybrid's hash sketch: a row for each part of a tally, in which a key has the same place.</summary>
/// <param name="places">The place of each key.</param>
/// <param name="counts">The rows.</param>
/// <param name="sums">The sums of their values, if there are values.</param>
/// <param name="blanks">Then also the rows that have none.</param>
internal sealed class HashRows(Places places, CountRow counts, SumRow? sums, SumRow? blanks)
{
    private readonly Places _places = places;

    public ref readonly Places Places => ref _places;

    public CountRow Counts => counts;

    public SumRow? Sums => sums;

    public SumRow? Blanks => blanks;

    public long Bytes => counts.Bytes + (sums?.Bytes ?? 0) + (blanks?.Bytes ?? 0);

    /// <summary>The sum of any number of hash sketches, each with its sign, folded to fit a layout.</summary>
    public static HashRows Sum(IReadOnlyList<(HashRows Rows, int Sign)> terms, HybridLayout layout, long seed)
    {
        List<(Row, int)> countRows = [.. terms.Select(term => ((Row)term.Rows.Counts, term.Sign))];
        CountRow counts = CountRow.Sum(countRows, layout.CountGrid, layout.PageBytes);
        if (!layout.HasValues)
        {
            return new HashRows(new Places(seed), counts, null, null);
        }

        Grid sumGrid = layout.SumGrid;
        Grid blankGrid = layout.BlankGrid;
        foreach ((HashRows rows, _) in terms)
        {
            sumGrid = sumGrid.Shared(rows.Sums?.CellGrid ?? sumGrid);
            blankGrid = blankGrid.Shared(rows.Blanks?.CellGrid ?? SumRow.FinestGrid(rows.Counts));
        }

        var sums = new SumRow(sumGrid);
        var blanks = new SumRow(blankGrid);
        foreach ((HashRows rows, int sign) in terms)
        {
            if (rows.Sums is null)
            {
                blanks.Add(rows.Counts, sign);
            }
            else
            {
                sums.Add(rows.Sums, sign);
                blanks.Add(rows.Blanks!, sign);
            }
        }

        return new HashRows(new Places(seed), counts, sums, blanks);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ulong key, in Tally change)
    {
        ulong place = _places.Of(key);
        counts.Add(place, change.Count);
        if (sums is not null)
        {
            sums.Add(place, change.Sum);
            if (change.Count != change.Valued)
            {
                blanks!.Add(place, change.Count - change.Valued);
            }
        }
    }

    public HashRows Clone() => new(_places, counts.Clone(), sums?.Clone(), blanks?.Clone());
}
