using SkimSketch.Sketches;

namespace SkimSketch.Estimation.Investigation.Links;

/// <summary>The sketches of one table's columns, in their order.</summary>
internal sealed class SketchedTable(IEnumerable<Sketch> columns, string source = "", string name = "")
{
    public IReadOnlyList<SketchState> Columns { get; } = [.. columns.Select(sketch => sketch.Snapshot())];

    /// <summary>The files that they came from, or nothing.</summary>
    public string Source => source;

    /// <summary>What the table is called, or nothing.</summary>
    public string Name { get; } = name;

    /// <summary>What results call it, where another table has the same name.</summary>
    public string Label { get; init; } = name;
}
