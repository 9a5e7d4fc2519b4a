using System.Runtime.CompilerServices;
using SkimSketch.Sketches.Counters;

namespace SkimSketch.Sketches.Hybrid;

/// <summary>The exact phase of a Hybrid sketch: the tally of every key, in a table that grows on demand.</summary>
internal sealed class ExactSynopsis : Synopsis
{
    private const int FirstHomes = 16;

    private readonly HybridLayout _layout;
    private readonly int _mostKeys;

    private ExactSynopsis(KeyTable table, HybridLayout layout)
    {
        (Table, _layout) = (table, layout);
        _mostKeys = table.Homes < layout.ExactHomes ? Math.Min(table.Homes * 3 / 4, layout.ExactKeys) : layout.ExactKeys;
    }

    public KeyTable Table { get; }

    public override long Bytes => Table.Bytes;

    /// <summary>Takes over a table: it stays exact if its keys fit, and is skimmed otherwise.</summary>
    public static Synopsis Of(KeyTable table, SketchOptions options)
    {
        var layout = new HybridLayout(options.Memory, table.HasValues, table.IsWide);
        if (table.Count > layout.ExactKeys)
        {
            return SkimmedSynopsis.Of(table, layout, options.Seed);
        }

        table.Resize(Math.Min(layout.ExactHomes, Math.Max(FirstHomes, table.Count * 3)));
        return new ExactSynopsis(table, layout);
    }

    [MethodImpl(Hot.Loop)]
    public override long Add(ulong key, in Tally change)
    {
        long count = Table.Add(key, change);
        IsOutgrown = Table.Count > _mostKeys || Table.IsWide != _layout.IsWide;
        return count;
    }

    [MethodImpl(Hot.Loop)]
    public override void Prefetch(ulong key) => Table.Prefetch(key);

    public override long Weigh(ulong key) => Table.Get(key).Count;

    public override Synopsis Refit(SketchOptions options, bool hasValues) =>
        Of(hasValues == Table.HasValues ? Table : Table.Clone(hasValues), options);

    public override Synopsis Merge(IEnumerable<(Synopsis Synopsis, int Sign)> others, SketchOptions options, bool hasValues) =>
        HybridMerger.Merge([(this, 1), .. others], options, hasValues);

    public override Synopsis Clone() => new ExactSynopsis(Table.Clone(), _layout);
}
