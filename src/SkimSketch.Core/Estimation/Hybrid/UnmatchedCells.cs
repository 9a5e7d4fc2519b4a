using System.Runtime.CompilerServices;
using SkimSketch.Keys;
using SkimSketch.Sketches;
using SkimSketch.Sketches.Pages;

namespace SkimSketch.Estimation.Hybrid;

/// <summary>How much of a measure in one side's cells belongs to keys that another side lacks.</summary>
internal static class UnmatchedCells
{
    public static Part Of(Side side, Measure measure, Side other, Level level)
    {
        // An exact side names its keys, so what they match can be read, and the rest is unmatched.
        List<Listed>? keys = other.Skimmed is null ? other.ListPresent() : null;
        Part unmatched = Part.Exactly(0);
        double rows = 0;
        foreach (Plane plane in side.Planes(measure))
        {
            Part? byCells = null;
            if (keys is not null)
            {
                var readings = new Readings(side, level);
                double known = InnerJoin.KnownInCells(keys, side, plane.Measure, readings);
                byCells = Part.Exactly(plane.Total - known) - readings.In(plane);
            }

            if (byCells is not { IsExact: true } && ByEmptyCells(side, plane, other, level) is { } proved)
            {
                byCells = (byCells?.Width < proved.Width ? byCells.Value : proved).Within(proved.Least, proved.Most);
            }

            Part part = byCells is { IsExact: true } ? byCells.Value : BySample(side, plane, other, level);
            part = byCells is { IsExact: false } ? byCells.Value.And(part, level) : part;

            // The differences of all rows add up to zero, so they say as much of the fewer rows, matched or not, as of the rest.
            rows = plane.IsCount ? Math.Max(1, Math.Min(part.Estimate, plane.Total - part.Estimate)) : rows;
            part = plane.IsCount ? part : plane.Steady(part, rows, partners: 1);
            unmatched += (plane.OnlyAdds && !part.IsExact ? part.Within(0, plane.Total) : part).Times(plane.Factor);
        }

        return unmatched;
    }

    /// <summary>
    /// The rows in cells that are empty on the other side, where an absent key lands by the share of such cells.
    /// </summary>
    private static Part? ByEmptyCells(Side side, Plane plane, Side other, Level level)
    {
        if (!plane.IsCount || !side.ProvesAbsence || !other.ProvesAbsence)
        {
            return null;
        }

        Noise noise = default;
        double proved = 0;
        double expanded = 0;
        double leastEmpty = 1;
        var pages = Row.Map(plane.Row, other.TotalRow(side), (_, x, y) => Alone(x, y));
        foreach ((double rows, double squares, double empty, double size) in pages)
        {
            if (empty == 0)
            {
                return null;
            }

            proved += rows;
            expanded += rows / empty;
            leastEmpty = Math.Min(leastEmpty, empty);

            // Where the cells are crowded, their mean is no part of any key's square.
            double keySquares = Math.Max(Math.Abs(rows), squares - (rows * rows / (empty * size)));
            double jump = rows == 0 ? 0 : Math.Min(plane.Scale, squares / Math.Abs(rows));
            noise.Add(keySquares * (1 - empty) / (empty * empty), jump);
        }

        // As many keys as could all have escaped proof, each as large as any.
        double escaped = leastEmpty == 1 ? 0 : Math.Floor(Math.Log(level.Risk) / Math.Log(1 - leastEmpty));
        double unseen = Math.Min(escaped * plane.Scale, Math.Sqrt(escaped * plane.Squares));
        double typical = (1 - leastEmpty) / (leastEmpty * leastEmpty);
        double below = plane.OnlyAdds ? level.Normal(noise.Variance) : level.Tail(noise);
        var part = new Part(expanded, below, level.Tail(noise) + unseen, noise.Variance + typical);
        return plane.OnlyAdds ? part.Within(proved, plane.Total) : part;
    }

    [MethodImpl(Hot.Loop)]
    private static (double Rows, double Squares, double Empty, double Size) Alone(Cells x, Cells y)
    {
        ReadOnlySpan<uint> xPositions = x.Positions;
        ReadOnlySpan<uint> yPositions = y.Positions;
        ReadOnlySpan<long> counts = x.Counts;
        double rows = 0;
        double squares = 0;
        int i = 0;
        int j = 0;
        while (i < xPositions.Length)
        {
            uint position = j < yPositions.Length ? yPositions[j] : uint.MaxValue;
            double alone = counts[i] & -(xPositions[i] < position ? 1 : 0);
            rows += alone;
            squares += alone * alone;
            j += position <= xPositions[i] ? 1 : 0;
            i += xPositions[i] <= position ? 1 : 0;
        }

        double size = 1 << y.Bits;
        return (rows, squares, 1 - (y.Count / size), size);
    }

    /// <summary>The sample's share of unmatched rows, applied to the known total: a regression estimator.</summary>
    [MethodImpl(Hot.Loop)]
    private static Part BySample(Side side, Plane plane, Side other, Level level)
    {
        ulong limit = Math.Min(side.Limit, other.Limit);
        List<(double Value, int IsAbsent)> sampled = [];
        double rows = 0;
        double absentRows = 0;
        foreach ((ulong key, Tally tally) in side.Skimmed!.Residue.Sample)
        {
            if (key < limit)
            {
                KeyShare partner = other.Find(key);
                int isAbsent = partner.Dense.Count + partner.Sparse.Count > 0 ? 0 : 1;
                sampled.Add((plane.Measure.Of(tally), isAbsent));
                rows += Math.Abs(tally.Count);
                absentRows += isAbsent * Math.Abs(tally.Count);
            }
        }

        double share = rows == 0 ? 0.5 : absentRows / rows;
        double sum = 0;
        double squares = 0;
        foreach ((double value, int isAbsent) in sampled)
        {
            sum += value * (isAbsent - share);
            squares += Numbers.Square(value * (isAbsent - share));
        }

        double rate = (double)limit / KeyEncoder.Vacant;
        double stands = (1 - side.Rate) / rate;
        double variance = stands * (stands + 1) * squares;
        double step = (stands + 1) * plane.UnseenScale(rate, level);
        double typical = stands * plane.Squares / Math.Max(1, sampled.Count);
        double either = Math.Max(share, 1 - share);
        return new Part(
            (share * plane.Total) + (stands * sum),
            level.Unseen(variance, step * (plane.OnlyAdds ? share : either)),
            level.Unseen(variance, step * (plane.OnlyAdds ? 1 - share : either)),
            variance + typical
        );
    }
}
