using System.Runtime.CompilerServices;
using SkimSketch.Keys;
using SkimSketch.Sketches.Counters;
using SkimSketch.Sketches.Pages;

namespace SkimSketch.Sketches.Hybrid;

/// <summary>The number of distinct keys in a Hybrid sketch, with bounds at 95%.</summary>
internal sealed record DistinctCount(long Estimate, long Lower, long Upper)
{
    private const double Z = 1.96;

    // Below this, the logarithm of a page's empty cells is too far from normal.
    private const int FewestEmptyCells = 16;

    public static long? Of(SketchState state) => state.Distinct?.Estimate;

    /// <summary>Whether a page has enough empty cells to count keys by.</summary>
    public static bool CanCountBy(double emptyCells) => emptyCells >= FewestEmptyCells;

    /// <summary>
    /// Linear counting (Whang, Vander-Zanden and Taylor, 1990): t keys for each cell leave e^−t of the cells empty.
    /// Returns the keys in a page, less the bias of the logarithm.
    /// </summary>
    public static double KeysLeaving(double emptyShare, double size) =>
        (-size * Math.Log(emptyShare)) - (VarianceLeaving(emptyShare, 1) / 2);

    public static DistinctCount? Count(SketchState state)
    {
        if (state.Exact is { } exact)
        {
            long keys = state.Totals.HasRemovals ? Present(exact, null) : exact.Count;
            return new DistinctCount(keys, keys, keys);
        }

        if (state.Synopsis is not SkimmedSynopsis skimmed)
        {
            return null;
        }

        KeyTable sample = skimmed.Residue.Sample;
        double rate = (double)sample.Limit / KeyEncoder.Vacant;
        long sampled =
            Present(sample, skimmed.Dense)
            + skimmed.Dense.Entries.Count(entry =>
                entry.Key < sample.Limit && entry.Tally.Count != 0 && !sample.TryGet(entry.Key, out _)
            );
        double estimate = sampled / rate;
        double variance = (sampled + 1) * (1 - rate) / (rate * rate);
        double least = sampled;
        IReadOnlyList<PageMoments> pages = skimmed.Layout.IsSigned ? [] : skimmed.TotalRow().Moments;
        if (variance > 0 && pages.Count > 0 && pages.All(page => CanCountBy(page.Size - page.Occupied)))
        {
            double byCells = pages.Sum(page => KeysLeaving(page.EmptyShare, page.Size));
            double cellVariance = pages.Sum(page => VarianceLeaving(page.EmptyShare, page.Size));
            double trust = variance / (variance + cellVariance);
            estimate += trust * (byCells - estimate);
            variance = trust * cellVariance;
            least = Math.Max(least, pages.Sum(page => (double)page.Occupied));
        }

        // Keys that share a cell come one at a time, so the upper bound has room for one more.
        double most = Math.Max(least, state.Totals.HasRemovals ? state.Totals.Mass : state.Totals.Keyed.Count);
        double margin = Z * Math.Sqrt(variance);
        double upper = estimate + margin + (margin > 0 ? 1 : 0);
        return new DistinctCount(Whole(estimate), Whole(estimate - margin - 0.5), Whole(upper));

        long Whole(double keys) => (long)Math.Round(Math.Min(Numbers.Clamp(keys, least, most), 9e18));
    }

    private static double VarianceLeaving(double emptyShare, double size) =>
        size * Math.Max(0, (1 / emptyShare) + Math.Log(emptyShare) - 1);

    [MethodImpl(Hot.Loop)]
    private static long Present(KeyTable table, DenseTable? dense)
    {
        long present = 0;
        foreach ((ulong key, Tally tally) in table)
        {
            DenseEntry entry = default;
            dense?.TryGet(key, out entry);
            present += tally.Count + entry.Tally.Count != 0 ? 1 : 0;
        }

        return present;
    }
}
