using System.Runtime.CompilerServices;
using SkimSketch.Keys;
using SkimSketch.Sketches.Counters;

namespace SkimSketch.Sketches.Hybrid;

/// <summary>The number of distinct keys in a Hybrid sketch.</summary>
internal static class DistinctCount
{
    public static long? Of(SketchState state)
    {
        if (state.Exact is { } exact)
        {
            return state.Totals.HasRemovals ? Present(exact, _ => true) : exact.Count;
        }

        if (state.Synopsis is not SkimmedSynopsis skimmed)
        {
            return null;
        }

        // Each sampled key outside the dense table stands for 1/rate of them. After removals a key in the table may
        // be cancelled by its residue, so there too only the sampled ones can be trusted.
        KeyTable sample = skimmed.Residue.Sample;
        double rate = (double)sample.Limit / KeyEncoder.Vacant;
        double distinct = Present(sample, key => !skimmed.Dense.TryGet(key, out _)) / rate;
        foreach (DenseEntry entry in skimmed.Dense.Entries)
        {
            if (entry.IsWhole || !state.Totals.HasRemovals)
            {
                distinct += entry.Tally.Count != 0 ? 1 : 0;
            }
            else if (entry.Key < sample.Limit && entry.Tally.Count + sample.Get(entry.Key).Count != 0)
            {
                distinct += 1 / rate;
            }
        }

        return (long)Math.Round(Math.Min(distinct, state.Totals.HasRemovals ? state.Totals.Mass : state.Totals.Keyed.Count));
    }

    [MethodImpl(Hot.Loop)]
    private static long Present(KeyTable table, Func<ulong, bool> include)
    {
        long present = 0;
        foreach ((ulong key, Tally tally) in table)
        {
            present += tally.Count != 0 && include(key) ? 1 : 0;
        }

        return present;
    }
}
