using SkimSketch.Sketches;
using SkimSketch.Sketches.Counters;
using SkimSketch.Sketches.Hybrid;

namespace SkimSketch.Estimation;

/// <summary>Finds out whether more was removed from a sketch than was added, as far as the sketch can show it.</summary>
internal static class NegativeCounts
{
    public static bool AreShownBy(SketchState state)
    {
        if (state.Totals.Keyed.Count < 0 || state.Totals.Nulls.Count < 0)
        {
            return true;
        }

        if (!state.Totals.HasRemovals)
        {
            return false;
        }

        if (state.Synopsis is not SkimmedSynopsis skimmed)
        {
            return HasNegative(state.Exact, null);
        }

        // A negative slot alone shows nothing, as the insertions may be in the residue. A negative cell of all parts does, or in
        // a signed row a slot far beyond any cell.
        if (HasNegative(state.Against, null) || HasNegative(skimmed.Residue.Sample, skimmed.Dense))
        {
            return true;
        }

        double largest = skimmed.Layout.IsSigned
            ? skimmed.Residue.Rows.Counts.Moments.Max(page => page.Largest)
            : double.MaxValue;
        return skimmed.Dense.Entries.Any(entry =>
                entry.Tally.Count < (entry.IsWhole ? 0 : -2 * largest) || IsSampledNegative(entry)
            )
            || (!skimmed.Layout.IsSigned && skimmed.TotalRow().Moments.Any(page => page.Least < 0));

        bool IsSampledNegative(DenseEntry entry) =>
            entry.Key < skimmed.Residue.Sample.Limit && entry.Tally.Count + skimmed.Residue.Sample.Get(entry.Key).Count < 0;
    }

    public static IEnumerable<string> Warnings(IEnumerable<SketchState> states) =>
        states
            .Distinct()
            .Where(AreShownBy)
            .Select(state =>
                $"More rows were removed from {state.Description} than were added, so it has net negative counts. "
                + "Results are not clamped, "
                + "and distinct keys and outer joins are unreliable. Merge in the missing insertions first."
            );

    private static bool HasNegative(KeyTable? table, DenseTable? dense)
    {
        if (table is null)
        {
            return false;
        }

        foreach ((ulong key, Tally tally) in table)
        {
            DenseEntry entry = default;
            dense?.TryGet(key, out entry);
            if (tally.Count + entry.Tally.Count < 0)
            {
                return true;
            }
        }

        return false;
    }
}
