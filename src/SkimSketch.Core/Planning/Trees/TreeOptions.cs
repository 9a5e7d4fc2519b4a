using SkimSketch.Planning.Exact;

namespace SkimSketch.Planning.Trees;

/// <summary>Finds the settings that all tables of a join are read with.</summary>
internal static class TreeOptions
{
    /// <summary>What one table sets holds for all. The memory is that for one key of one table.</summary>
    public static SketchOptions Of(TreeNode root, bool isExact)
    {
        TreeNode[] nodes = [.. root.Inward];
        SketchOptions shared = nodes.Aggregate(new SketchOptions(), (options, node) => OptionsOf(node, options));
        foreach (TreeNode node in nodes)
        {
            SketchOptions own = OptionsOf(node, shared).Resolve();
            if (own.Algorithm != SketchAlgorithm.Hybrid)
            {
                throw SketchException.Unsupported($"-Algorithm {own.Algorithm} joins two tables only. Leave it out with -Table.");
            }

            Compare(node, "-KeyType", own.KeyType, shared.KeyType);
            Compare(node, "-CaseSensitive", own.CaseSensitive, shared.CaseSensitive);
            Compare(node, "-Seed", own.Seed, shared.Seed);
        }

        // An exact answer keeps within its memory as a whole. A second pass over a table needs its share twice.
        long memory = isExact
            ? Slicer.MemoryOf([.. nodes.Select(node => node.Table)]) / (2 * nodes.Sum(node => node.Keys.Count))
            : nodes.Min(node => OptionsOf(node, shared).Memory);
        return shared with { Memory = Math.Max(SketchOptions.LeastMemory, memory) };
    }

    private static SketchOptions OptionsOf(TreeNode node, SketchOptions inherited) =>
        node.Table.Options ?? node.Table.Settings?.Invoke(inherited) ?? inherited;

    private static void Compare(TreeNode node, string setting, object own, object shared)
    {
        if (!own.Equals(shared))
        {
            throw new SketchException(
                SketchError.IncompatibleSketches,
                FormattableString.Invariant($"{setting} is {own} for {Display.Quote(node.Name)} and {shared} for another table. ")
                    + "Give all tables the same."
            );
        }
    }
}
