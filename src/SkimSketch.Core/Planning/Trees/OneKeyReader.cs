using SkimSketch.Sketches;

namespace SkimSketch.Planning.Trees;

/// <summary>Gets one sketch of each table of a join on one key, when some of the tables are sketches already.</summary>
internal static class OneKeyReader
{
    /// <summary>Files are sketched as the sketches were. They count exactly the keys of the smallest exact one.</summary>
    public static IReadOnlyList<Sketch> Read(IReadOnlyList<Table> tables, PlanRunner runner)
    {
        var sketches = new Sketch?[tables.Count];
        foreach (int place in Enumerable.Range(0, tables.Count).OrderByDescending(place => tables[place].IsSketched))
        {
            Table table = tables[place];
            Sketch[] earlier = [.. sketches.OfType<Sketch>()];
            SketchOptions options = table.OptionsBeside(earlier.FirstOrDefault()?.Options);
            var read = new TableRead(table, table.Key is null ? [] : [table.Key], options);
            IReadOnlyList<Sketch> made = runner.Read(
                read,
                [.. earlier.Where(sketch => sketch.IsExact).OrderBy(sketch => sketch.DistinctKeys).Take(1)]
            );
            sketches[place] = made is [Sketch only]
                ? only
                : throw SketchException.InvalidOption(
                    $"One table has several sketches of its key: {Display.List(made.Select(sketch => sketch.Name))}. "
                        + "Choose one, or combine them with Merge-SkimSketch."
                );
            foreach (Sketch other in earlier)
            {
                SketchRules.CheckFit(other.Snapshot(), only.Snapshot());
            }
        }

        return [.. sketches.OfType<Sketch>()];
    }
}
