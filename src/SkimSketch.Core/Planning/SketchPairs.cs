using SkimSketch.Planning.Exact;
using SkimSketch.Sources;

namespace SkimSketch.Planning;

/// <summary>The sketches of one key of each side.</summary>
internal sealed record SketchPair(Sketch Left, Sketch Right)
{
    /// <summary>What was counted toward an exact answer while they were made.</summary>
    public FirstSlice? FirstSlice { get; init; }
}

/// <summary>Decides which sketch of one side is joined with which of the other.</summary>
internal static class SketchPairs
{
    /// <summary>The sketches whose key is the named columns; all of them if none are named.</summary>
    public static IReadOnlyList<Sketch> Select(IReadOnlyList<Sketch> sketches, IReadOnlyList<string>? on)
    {
        string column = string.Join(", ", on ?? []);
        return on is null || sketches is [{ Property: "" }]
            ? sketches
            : [.. sketches.Where(sketch => Same(sketch.Property, column) || Same(sketch.Name, column))];
    }

    public static IReadOnlyList<Sketch> Require(IReadOnlyList<Sketch> sketches, IReadOnlyList<string>? on) =>
        Select(sketches, on) is { Count: > 0 } selected ? selected : throw NotFound(on!, sketches.Select(sketch => sketch.Name));

    /// <summary>For a question that takes a side as one sketch. Naming a column cannot pick among groups.</summary>
    public static void RefuseGroups(Table? table, string side)
    {
        if (table is not null && Select(table.Sketches, table.Key) is { Count: > 1 } all && all.All(one => one.Group is not null))
        {
            throw SketchException.InvalidOption(
                $"The {side} side must be one sketch here, and is {Display.Number(all.Count)} groups. "
                    + "Pick one, or make one sketch of them: $groups | Merge-SkimSketch -Name all"
            );
        }
    }

    public static SketchException NotFound(IReadOnlyList<string> on, IEnumerable<string> names) =>
        on.Count > 1
            ? SketchException.InvalidOption(
                $"No sketch has the composite key {Display.List(on)}, and one-column sketches cannot be combined into "
                    + "one. Make it with Add-SketchElement -Property, or give file paths."
            )
            : new SketchException(
                SketchError.PropertyNotFound,
                $"No sketch is of the column {Display.Quote(on[0])}. "
                    + $"Choose from: {Display.List(MissingProperty.NearestFirst(on[0], names))}."
            );

    /// <summary>One sketch meets each of the other side's; several on both sides pair by name.</summary>
    public static List<SketchPair> Pair(IReadOnlyList<Sketch> left, IReadOnlyList<Sketch> right, bool isLeftOneOfSeveral)
    {
        if (right.Count == 1 || (left.Count == 1 && !isLeftOneOfSeveral))
        {
            return [.. left.SelectMany(a => right.Select(b => new SketchPair(a, b)))];
        }

        return
        [
            .. left.SelectMany(a =>
                (
                    right.Where(b => Same(a.Name, b.Name)).ToList() is { Count: > 0 } byName
                        ? byName
                        : right.Where(b =>
                            Same(a.Property, b.Property) && (a.Group is null || b.Group is null || a.Group == b.Group)
                        )
                ).Select(b => new SketchPair(a, b))
            ),
        ];
    }

    public static SketchException NothingInCommon(IEnumerable<string> left, IEnumerable<string> right) =>
        new(
            SketchError.NoCommonColumn,
            $"The sides have no column name in common: the left has {Display.List(left)}, the right {Display.List(right)}. "
                + "Name the keys with -LeftOn and -RightOn, or let Find-JoinKey find them."
        );

    private static bool Same(string a, string b) => a.Length > 0 && string.Equals(a, b, StringComparison.OrdinalIgnoreCase);
}
