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

        // A negative slot alone shows nothing, as the insertions may be in the residue; far beyond its noise, it does.
        Residue residue = skimmed.Residue;
        return HasNegative(state.Against, null)
            || HasNegative(residue.Sample, skimmed.Dense)
            || skimmed.Dense.Entries.Any(entry =>
                entry.Tally.Count < 0
                && (entry.IsWhole || IsNegative(entry.Tally.Count, residue.Read(entry.Key), entry.Key < residue.Sample.Limit))
            );

        bool IsNegative(long dense, Readings read, bool isExact) =>
            (double)dense + Math.Max(read.A, Math.Max(read.B, read.C)) < (isExact ? 0 : -4.0 * residue.NoiseBar);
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
