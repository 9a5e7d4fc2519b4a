using System.Runtime.CompilerServices;
using SkimSketch.Sketches;
using SkimSketch.Sketches.Hybrid;
using SkimSketch.Sketches.Pages;

namespace SkimSketch.Estimation.Hybrid;

/// <summary>
/// One row of cells that holds a measure of the sparse keys. Sums have far fewer cells than counts, so a sum is split in two
/// planes: the counts times the mean value, and what the values differ from that.
/// </summary>
/// <param name="side">Whose it is.</param>
/// <param name="row">The cells.</param>
/// <param name="measure">What a key adds to its cell.</param>
/// <param name="factor">By how much the plane counts towards the whole.</param>
internal sealed class Plane(Side side, Row row, Measure measure, double factor)
{
    // Chance alone does not lift a crowded cell further than this many deviations.
    private const double ChanceDeviations = 6;

    // Chosen, not fitted: by what share the mean value of matched rows commonly differs from that of all. It moves no bound.
    private const double UsualSlant = 0.1;

    private double? _scale;

    public Row Row => row;

    public Measure Measure => measure;

    public double Factor => factor;

    public bool IsCount => row is CountRow;

    /// <summary>Whether no key takes from a cell, so that a cell is a certain upper limit for each key in it.</summary>
    public bool OnlyAdds => IsCount && !row.Grid.IsSigned && !side.State.Totals.HasRemovals;

    public double Total => measure.Of(side.CellTotal);

    /// <summary>The sum of the keys' squares.</summary>
    public double Squares => row.Moments.Sum(page => page.Size * page.Variance * page.Gain);

    /// <summary>For counts: how many rows the key of a random row has.</summary>
    public double TypicalCount => Math.Max(1, Squares / Math.Max(1, Total));

    public double LargestCell => row.Moments.Max(page => page.Largest);

    /// <summary>About the most that one key adds.</summary>
    public double Scale => _scale ??= IsCount ? Math.Min(LargestCell, LargestCount()) : LargestCell;

    public static Plane[] AllOf(Side side, Measure measure)
    {
        HashRows rows = side.Skimmed!.Residue.Rows;
        bool needsBlanks = measure.OfValued != 0 && rows.Blanks!.Sums.Any(blanks => blanks != 0);
        if (measure.OfSum == 0 && !needsBlanks)
        {
            return [new Plane(side, rows.Counts, Measure.Count, measure.OfCount + measure.OfValued)];
        }

        // Any mean keeps the estimate unbiased. After removals the counts may nearly cancel, and the quotient be wild.
        StreamTotals totals = side.State.Totals;
        Tally all = side.CellTotal;
        double mostSum = all.Valued * Math.Max(-totals.LeastValue, totals.GreatestValue) * 1.01;
        bool isTame = all.Valued > 0 && all.Count >= all.Valued && Math.Abs(all.Sum) <= mostSum;
        double mean = isTame ? measure.Of(all) / all.Count : 0;

        Grid grid = SumRow.FinestGrid(rows.Counts);
        grid = grid.Shared(measure.OfSum != 0 ? rows.Sums!.CellGrid : grid).Shared(needsBlanks ? rows.Blanks!.CellGrid : grid);
        var differences = new SumRow(grid);
        differences.Add(rows.Counts, measure.OfCount + measure.OfValued - mean);
        if (measure.OfSum != 0)
        {
            differences.Add(rows.Sums!, measure.OfSum);
        }

        if (needsBlanks)
        {
            differences.Add(rows.Blanks!, -measure.OfValued);
        }

        return
        [
            new Plane(side, rows.Counts, Measure.Count, mean),
            new Plane(side, differences, measure with { OfCount = measure.OfCount - mean }, 1),
        ];
    }

    /// <summary>
    /// The most that a sample can have missed in each of z² / rate keys: their squares must fit within those of all keys.
    /// </summary>
    public double UnseenScale(double rate, Level level) => Math.Min(Scale, Math.Sqrt(Squares * rate) / Math.Max(1, level.Z));

    /// <summary>
    /// Steers a term of the plane of differences towards zero, where it would lie if values had nothing to do with matching.
    /// This matters when a few huge values make the cells noisy.
    /// </summary>
    /// <param name="term">The differences of some rows, each row counted once for each of its partners.</param>
    /// <param name="rows">The same term in the plane of counts.</param>
    /// <param name="partners">How many partners such a row typically has.</param>
    public Part Steady(Part term, double rows, double partners)
    {
        double squareOfRow = Squares / Math.Max(1, side.CellTotal.Count);
        double squareOfMean = Numbers.Square(measure.OfSum * side.CellTotal.Sum / Math.Max(1, side.CellTotal.Valued));
        double chance = squareOfRow * Math.Abs(rows) * partners;
        double slant = Numbers.Square(UsualSlant * rows) * (squareOfMean > 0 ? Math.Min(squareOfRow, squareOfMean) : squareOfRow);
        return term.Towards(0, chance + slant, chance + (rows * rows * squareOfRow));
    }

    // A key with twice the floor would mostly have got into the dense table. The sample and the cells may show larger ones.
    [MethodImpl(Hot.Loop)]
    private double LargestCount()
    {
        double largest = Math.Max(1, (2 * side.Skimmed!.Dense.MeanFloor) - 1);
        foreach ((_, Tally tally) in side.Skimmed.Residue.Sample)
        {
            largest = Math.Max(largest, Math.Abs(tally.Count));
        }

        double standsOut = row.Moments.Max(page =>
            page.Largest - Math.Abs(page.Mean) - (ChanceDeviations * Math.Sqrt(page.Variance))
        );
        return Math.Max(largest, Math.Max(standsOut, side.State.Totals.HasRemovals ? 0 : TypicalCount));
    }
}
