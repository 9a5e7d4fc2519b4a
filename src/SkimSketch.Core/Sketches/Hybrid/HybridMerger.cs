using System.Runtime.CompilerServices;
using SkimSketch.Keys;
using SkimSketch.Sketches.Counters;

namespace SkimSketch.Sketches.Hybrid;

/// <summary>Adds up Hybrid synopses, each with its sign, into one of a memory no larger than any approximate one's.</summary>
internal static class HybridMerger
{
    public static Synopsis Merge(IReadOnlyList<(Synopsis Synopsis, int Sign)> terms, SketchOptions options, bool hasValues)
    {
        List<(KeyTable, int)> tables = [];
        List<(SkimmedSynopsis Synopsis, int Sign)> skimmed = [];
        foreach ((Synopsis synopsis, int sign) in terms)
        {
            if (synopsis is ExactSynopsis term)
            {
                tables.Add((term.Table, sign));
            }
            else
            {
                skimmed.Add(((SkimmedSynopsis)synopsis, sign));
            }
        }

        KeyTable exact = KeyTable.Sum(tables, hasValues);
        if (skimmed.Count == 0)
        {
            return ExactSynopsis.Of(exact, options);
        }

        bool isSigned = skimmed.Exists(term => term.Synopsis.Layout.IsSigned);
        bool isWide = exact.IsWide || skimmed.Exists(term => IsWide(term.Synopsis));
        var layout = new HybridLayout(options.Memory, hasValues, isWide, isSigned);
        SkimmedSynopsis merged = Merge(skimmed, exact, layout, options.Seed);
        return IsWide(merged) == isWide ? merged : Merge(skimmed, exact, layout with { IsWide = true }, options.Seed);
    }

    /// <summary>Makes a synopsis of keys that compete for its dense table, and of a residue that takes the losers.</summary>
    /// <param name="entries">The keys, each once.</param>
    /// <param name="sample">The residue's sample, which is used up.</param>
    /// <param name="rows">The residue's hash sketch, which is used up.</param>
    /// <param name="layout">That of the result.</param>
    /// <param name="dense">The dense table, still empty.</param>
    [MethodImpl(Hot.Loop)]
    public static SkimmedSynopsis Assemble(
        IEnumerable<DenseEntry> entries,
        KeyTable sample,
        HashRows rows,
        HybridLayout layout,
        DenseTable dense
    )
    {
        List<DenseEntry> sampled = [];
        foreach (DenseEntry entry in entries)
        {
            DenseEntry loser = dense.Offer(entry);
            if (loser.Key < sample.Limit)
            {
                sampled.Add(loser);
            }
            else if (loser.Key != KeyEncoder.Vacant)
            {
                rows.Add(loser.Key, loser.Tally);
            }
        }

        sample.Reserve(sampled.Count);
        sampled.ForEach(loser => sample.Add(loser.Key, loser.Tally));
        return new SkimmedSynopsis(layout, dense, new Residue(sample, rows, layout));
    }

    [MethodImpl(Hot.Loop)]
    private static SkimmedSynopsis Merge(
        List<(SkimmedSynopsis Synopsis, int Sign)> terms,
        KeyTable exact,
        HybridLayout layout,
        long seed
    )
    {
        HashRows rows = HashRows.Sum(terms.ConvertAll(term => (term.Synopsis.Residue.Rows, term.Sign)), layout, seed);
        List<(KeyTable Table, int Sign)> samples = terms.ConvertAll(term => (term.Synopsis.Residue.Sample, term.Sign));
        KeyTable sample = KeyTable.Sum(samples, layout.HasValues);
        var union = new DenseUnion();
        foreach ((SkimmedSynopsis synopsis, int sign) in terms)
        {
            union.Add(synopsis.Dense, sign);
            foreach ((ulong key, Tally tally) in synopsis.Residue.Sample.From(sample.Limit))
            {
                rows.Add(key, tally.Times(sign));
            }
        }

        double rowsPerValue = terms.Select(term => term.Synopsis.Dense.RowsPerValue).FirstOrDefault(weight => weight > 0);
        var dense = new DenseTable(layout.DenseBuckets, layout.HasValues, terms[0].Synopsis.Dense.Draws, rowsPerValue);
        return Assemble(union.With(exact), sample, rows, layout, dense);
    }

    private static bool IsWide(SkimmedSynopsis synopsis) =>
        synopsis.Layout.IsWide || synopsis.Dense.Tallies.IsWide || synopsis.Residue.Sample.IsWide;
}
