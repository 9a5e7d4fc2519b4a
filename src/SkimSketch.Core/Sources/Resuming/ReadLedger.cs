namespace SkimSketch.Sources.Resuming;

/// <summary>The options that rows were read with, by name, each as texts. Nothing in it is ever run.</summary>
internal sealed class Feed(IEnumerable<KeyValuePair<string, string[]>> options)
{
    public IReadOnlyList<KeyValuePair<string, string[]>> Options { get; } =
    [.. options.OrderBy(option => option.Key, StringComparer.Ordinal)];

    public string[]? this[string name] => Options.FirstOrDefault(option => option.Key == name).Value;
}

/// <summary>What a sketch has read for one purpose.</summary>
/// <param name="Purpose">A hash of the key and sign, so that one file can feed a sketch through two columns.</param>
/// <param name="Marks">The files, the last recorded last. Sketches that are fed together share the list.</param>
internal sealed record Trail(ulong Purpose, IReadOnlyList<ReadMark> Marks)
{
    /// <summary>How they were last read, if that is known.</summary>
    public Feed? Feed { get; init; }

    /// <summary>
    /// A hash of the patterns and filters that they were last read with, which is all that format 1 kept of them.
    /// </summary>
    public ulong Selection { get; init; }
}

/// <summary>The files that a sketch has read with <c>-Resume</c> or <c>-Store</c>. Immutable.</summary>
internal sealed class ReadLedger(IReadOnlyList<Trail> trails)
{
    public static ReadLedger Empty { get; } = new([]);

    /// <summary>The one that was used last comes last.</summary>
    public IReadOnlyList<Trail> Trails => trails;

    public Trail? Find(ulong purpose) => trails.FirstOrDefault(trail => trail.Purpose == purpose);

    public ReadLedger With(Trail trail) => new([.. trails.Where(old => old.Purpose != trail.Purpose), trail]);

    public ReadLedger Without(ulong purpose) => new([.. trails.Where(old => old.Purpose != purpose)]);

    public ReadLedger Unite(ReadLedger other)
    {
        ReadLedger united = this;
        foreach (Trail added in other.Trails)
        {
            Trail? own = Find(added.Purpose);
            united = united.With(own is null ? added : Unite(own, added));
        }

        return united;
    }

    private static Trail Unite(Trail first, Trail second)
    {
        ILookup<string, ReadMark> byMachine = first.Marks.ToLookup(mark => mark.Place.Machine, StringComparer.OrdinalIgnoreCase);
        if (second.Marks.FirstOrDefault(mark => byMachine[mark.Place.Machine].Any(mark.Overlaps)) is { Place: var twice })
        {
            throw new SketchException(
                SketchError.OverlappingReads,
                $"Both sketches have already read the same part of {Display.File(twice.Path)} on "
                    + $"{Display.Quote(twice.Machine)}, so merging would count those rows twice. Keep the newer one alone: "
                    + "a sketch that was imported and resumed is saved without -Append. "
                    + "Sketches that take different rows or keys from one file must be made without -Resume to be merged."
            );
        }

        return (first.Feed is null ? second : first) with { Marks = [.. first.Marks, .. second.Marks] };
    }
}
