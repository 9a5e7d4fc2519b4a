using SkimSketch.Keys;
using SkimSketch.Sketches.Counters;

namespace SkimSketch.Sketches.Hybrid;

/// <summary>Merges two Hybrid synopses of which at least one is approximate, into any memory no larger than theirs.</summary>
internal static class HybridMerger
{
    public static Synopsis Merge(Synopsis first, Synopsis second, int sign, SketchOptions options, bool hasValues)
    {
        for (bool isWide = IsWide(first) || IsWide(second); ; isWide = true)
        {
            SkimmedSynopsis merged = Merge(
                first,
                second,
                sign,
                new HybridLayout(options.Memory, hasValues, isWide),
                options.Seed
            );
            if (isWide || !IsWide(merged))
            {
                return merged;
            }
        }
    }

    private static SkimmedSynopsis Merge(Synopsis first, Synopsis second, int sign, HybridLayout layout, long seed)
    {
        Residue? a = (first as SkimmedSynopsis)?.Residue,
            b = (second as SkimmedSynopsis)?.Residue;
        var none = new KeyTable(0, layout.HasValues);
        KeyTable sampleA = a?.Sample ?? none,
            sampleB = b?.Sample ?? none;
        ulong limit = Math.Min(sampleA.Limit, sampleB.Limit);

        SignedRows rows = SignedRows.Sum(a?.Rows, b?.Rows, sign, layout, seed);
        MoveToRows(sampleA.From(limit), 1, rows);
        MoveToRows(sampleB.From(limit), sign, rows);

        var dense = new DenseTable(layout.DenseBuckets, layout.HasValues, seed);
        List<(ulong Key, Tally Tally)> sampledLosers = [];
        List<ulong> losers = [];
        foreach (DenseEntry entry in Union(first, second, sign))
        {
            (ulong key, Tally tally, _) = dense.Offer(entry);
            if (key == KeyEncoder.Vacant)
            {
                continue;
            }

            losers.Add(key);
            if (key < limit)
            {
                sampledLosers.Add((key, tally));
            }
            else
            {
                rows.Add(key, tally);
            }
        }

        KeyTable sample = KeyTable.Sum(
            KeyTable.Sum(sampleA, sampleB, sign, limit),
            TableOf(sampledLosers, layout.HasValues),
            1,
            limit
        );
        var merged = new SkimmedSynopsis(layout, dense, new Residue(sample, rows, layout));

        // A key that is light in each of many parts loses every time, yet may be heavy in their sum.
        merged.Residue.SurveyNoise();
        foreach (ulong key in losers)
        {
            Readings readings = merged.Residue.Read(key);
            if (readings.AllExceed(merged.Residue.NoiseBar))
            {
                merged.Promote(key, readings, sparedSlot: -1);
            }
        }

        return merged;
    }

    // A key is whole only if both sides know its count: an exact side knows every key's, also of those it lacks.
    private static IEnumerable<DenseEntry> Union(Synopsis first, Synopsis second, int sign)
    {
        foreach (DenseEntry entry in Entries(first))
        {
            TryGet(second, entry.Key, out DenseEntry other);
            yield return new DenseEntry(entry.Key, entry.Tally + other.Tally.Times(sign), entry.IsWhole && other.IsWhole);
        }

        foreach (DenseEntry entry in Entries(second))
        {
            if (!TryGet(first, entry.Key, out DenseEntry other))
            {
                yield return new DenseEntry(entry.Key, entry.Tally.Times(sign), entry.IsWhole && other.IsWhole);
            }
        }
    }

    private static IEnumerable<DenseEntry> Entries(Synopsis synopsis)
    {
        return synopsis is ExactSynopsis exact ? Whole(exact.Table) : ((SkimmedSynopsis)synopsis).Dense.Entries;

        static IEnumerable<DenseEntry> Whole(KeyTable table)
        {
            foreach ((ulong key, Tally tally) in table)
            {
                yield return new DenseEntry(key, tally, IsWhole: true);
            }
        }
    }

    private static bool TryGet(Synopsis synopsis, ulong key, out DenseEntry entry)
    {
        if (synopsis is not ExactSynopsis exact)
        {
            return ((SkimmedSynopsis)synopsis).Dense.TryGet(key, out entry);
        }

        bool found = exact.Table.TryGet(key, out Tally tally);
        entry = new DenseEntry(key, tally, IsWhole: true);
        return found;
    }

    private static bool IsWide(Synopsis synopsis) =>
        synopsis is SkimmedSynopsis skimmed
            ? skimmed.Layout.IsWide || skimmed.Dense.Tallies.IsWide || skimmed.Residue.Sample.IsWide
            : ((ExactSynopsis)synopsis).Table.IsWide;

    private static void MoveToRows(KeyTable.Cursor entries, int sign, SignedRows rows)
    {
        foreach ((ulong key, Tally tally) in entries)
        {
            rows.Add(key, tally.Times(sign));
        }
    }

    private static KeyTable TableOf(List<(ulong Key, Tally Tally)> entries, bool hasValues)
    {
        entries.Sort((x, y) => x.Key.CompareTo(y.Key));
        var table = new KeyTable.Builder(entries.Count, hasValues);
        entries.ForEach(entry => table.Append(entry.Key, entry.Tally));
        return table.Build();
    }
}
