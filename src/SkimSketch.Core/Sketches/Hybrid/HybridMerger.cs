using System.Runtime.CompilerServices;
using SkimSketch.Keys;
using SkimSketch.Sketches.Counters;

namespace SkimSketch.Sketches.Hybrid;

/// <summary>Adds up Hybrid synopses, each with its sign, into an approximate one of a memory no larger than theirs.</summary>
internal static class HybridMerger
{
    public static SkimmedSynopsis Merge(IReadOnlyList<(Synopsis Synopsis, int Sign)> terms, SketchOptions options, bool hasValues)
    {
        bool isSigned = terms.Any(term => term.Synopsis is SkimmedSynopsis { Layout.IsSigned: true });
        var layout = new HybridLayout(options.Memory, hasValues, terms.Any(term => IsWide(term.Synopsis)), isSigned);
        SkimmedSynopsis merged = Merge(terms, layout, options.Seed);
        return IsWide(merged) == layout.IsWide ? merged : Merge(terms, layout with { IsWide = true }, options.Seed);
    }

    /// <summary>Makes a synopsis of keys that compete for its dense table, and of a residue that takes the losers.</summary>
    [MethodImpl(Hot.Loop)]
    public static SkimmedSynopsis Assemble(IEnumerable<DenseEntry> entries, KeyTable sample, HashRows rows, HybridLayout layout, ulong draws)
    {
        var dense = new DenseTable(layout.DenseBuckets, layout.HasValues, draws);
        List<ulong> sampledKeys = [];
        List<Tally> sampledTallies = [];
        foreach (DenseEntry entry in entries)
        {
            DenseEntry loser = dense.Offer(entry);
            if (loser.Key < sample.Limit)
            {
                sampledKeys.Add(loser.Key);
                sampledTallies.Add(loser.Tally);
            }
            else if (loser.Key != KeyEncoder.Vacant)
            {
                rows.Add(loser.Key, loser.Tally);
            }
        }

        KeyTable losers = TableOf([.. sampledKeys], [.. sampledTallies], layout.HasValues);
        return new SkimmedSynopsis(layout, dense, new Residue(KeyTable.Sum(sample, losers, 1, sample.Limit), rows, layout));
    }

    private static SkimmedSynopsis Merge(IReadOnlyList<(Synopsis Synopsis, int Sign)> terms, HybridLayout layout, long seed)
    {
        List<(SkimmedSynopsis Synopsis, int Sign)> skimmed =
        [
            .. terms.Where(term => term.Synopsis is SkimmedSynopsis).Select(term => ((SkimmedSynopsis)term.Synopsis, term.Sign)),
        ];
        HashRows rows = HashRows.Sum([.. skimmed.Select(term => (term.Synopsis.Residue.Rows, term.Sign))], layout, seed);
        ulong limit = skimmed.Min(term => term.Synopsis.Residue.Sample.Limit);
        var sample = new KeyTable(0, layout.HasValues);
        foreach ((SkimmedSynopsis synopsis, int sign) in skimmed)
        {
            sample = KeyTable.Sum(sample, synopsis.Residue.Sample, sign, limit);
            foreach ((ulong key, Tally tally) in synopsis.Residue.Sample.From(limit))
            {
                rows.Add(key, tally.Times(sign));
            }
        }

        return Assemble(Union(terms), sample, rows, layout, skimmed[0].Synopsis.Dense.Draws);
    }

    // Each key is put together where it is first met.
    private static IEnumerable<DenseEntry> Union(IReadOnlyList<(Synopsis Synopsis, int Sign)> terms)
    {
        for (int first = 0; first < terms.Count; first++)
        {
            foreach (ulong key in Keys(terms[first].Synopsis))
            {
                if (TryUnite(terms, first, key, out DenseEntry entry))
                {
                    yield return entry;
                }
            }
        }
    }

    // A key is whole only if every side knows its count. A side that lacks it credits it with its floor, as in Space-Saving.
    [MethodImpl(Hot.Loop)]
    private static bool TryUnite(IReadOnlyList<(Synopsis Synopsis, int Sign)> terms, int first, ulong key, out DenseEntry united)
    {
        united = new DenseEntry(key, default, IsWhole: true);
        for (int i = 0; i < terms.Count; i++)
        {
            if (TryGet(terms[i].Synopsis, key, out DenseEntry entry) && i < first)
            {
                return false;
            }

            uint credit = DenseEntry.CreditOf((ulong)united.Credit + entry.Credit);
            united = new DenseEntry(key, united.Tally + entry.Tally.Times(terms[i].Sign), united.IsWhole && entry.IsWhole, credit);
        }

        return true;
    }

    private static IEnumerable<ulong> Keys(Synopsis synopsis)
    {
        return synopsis is ExactSynopsis exact ? Of(exact.Table) : ((SkimmedSynopsis)synopsis).Dense.Entries.Select(entry => entry.Key);

        static IEnumerable<ulong> Of(KeyTable table)
        {
            foreach ((ulong key, _) in table)
            {
                yield return key;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryGet(Synopsis synopsis, ulong key, out DenseEntry entry)
    {
        if (synopsis is ExactSynopsis exact)
        {
            bool found = exact.Table.TryGet(key, out Tally tally);
            entry = new DenseEntry(key, tally, IsWhole: true);
            return found;
        }

        DenseTable dense = ((SkimmedSynopsis)synopsis).Dense;
        if (dense.TryGet(key, out entry))
        {
            return true;
        }

        entry = new DenseEntry(key, default, IsWhole: false, DenseEntry.CreditOf(dense.Floor(dense.BucketOf(key))));
        return false;
    }

    private static bool IsWide(Synopsis synopsis) =>
        synopsis is SkimmedSynopsis skimmed
            ? skimmed.Layout.IsWide || skimmed.Dense.Tallies.IsWide || skimmed.Residue.Sample.IsWide
            : ((ExactSynopsis)synopsis).Table.IsWide;

    private static KeyTable TableOf(ulong[] keys, Tally[] tallies, bool hasValues)
    {
        Array.Sort(keys, tallies);
        var table = new KeyTable.Builder(keys.Length, hasValues);
        for (int i = 0; i < keys.Length; i++)
        {
            table.Append(keys[i], tallies[i]);
        }

        return table.Build();
    }
}
