namespace SkimSketch;

/// <summary>How far one file has been read. Offsets and hashes are of its text as UTF-8, after any decompression.</summary>
internal sealed record ReadMark
{
    public const int MostLineHashes = 64;

    public required string Machine { get; init; }

    /// <summary>Where the file was when it last grew. A hint only: files are known by their content.</summary>
    public required string Path { get; init; }

    /// <summary>A hash of the key properties and the sign, so that one file can feed a sketch through two columns.</summary>
    public required ulong Purpose { get; init; }

    /// <summary>A hash of the patterns and filters that it was last read with.</summary>
    public required ulong Selection { get; init; }

    public required long Offset { get; init; }

    /// <summary>The line breaks before the offset.</summary>
    public required long Lines { get; init; }

    /// <summary>For each of the first data lines, a hash of the file from its start to the end of that line.</summary>
    public required uint[] LineHashes { get; init; }

    /// <summary>A hash of the text just before the offset.</summary>
    public required ulong TailHash { get; init; }

    /// <summary>For an archive, a hash of its compressed bytes, which spares unpacking it again; else zero.</summary>
    public ulong ArchiveHash { get; init; }

    /// <summary>Whether the file is one document, to which nothing can be appended.</summary>
    public bool IsDocument { get; init; }

    /// <summary>The header in force at the offset, if it is not the one at the top.</summary>
    public string Fields { get; init; } = "";

    /// <summary>Zeek's <c>#types</c> line in force at the offset.</summary>
    public string Types { get; init; } = "";

    /// <summary>Whether two lists of line hashes agree as far as the shorter one goes.</summary>
    public static bool StartAlike(uint[] first, uint[] second)
    {
        int common = Math.Min(first.Length, second.Length);
        return first.AsSpan(0, common).SequenceEqual(second.AsSpan(0, common));
    }

    /// <summary>Both have read from the start of a file, so if it is the same file they overlap.</summary>
    public bool Overlaps(ReadMark other) =>
        Purpose == other.Purpose
        && string.Equals(Machine, other.Machine, StringComparison.OrdinalIgnoreCase)
        && (Offset == other.Offset ? TailHash == other.TailHash : !IsDocument && MayBeSameLog(other));

    // A mark that ends inside the first data line has no hashes, and only its path to go by.
    private bool MayBeSameLog(ReadMark other) =>
        LineHashes.Length == 0 || other.LineHashes.Length == 0 ? Path == other.Path : StartAlike(LineHashes, other.LineHashes);
}

/// <summary>The files that a sketch has read with <c>-Resume</c>. Immutable.</summary>
internal sealed class ReadLedger(IReadOnlyList<ReadMark> marks)
{
    public static ReadLedger Empty { get; } = new([]);

    public IReadOnlyList<ReadMark> Marks => marks;

    public ReadLedger With(ReadMark mark, ReadMark? replaced) =>
        new([.. marks.Where(old => !ReferenceEquals(old, replaced)), mark]);

    public ReadLedger Unite(ReadLedger other)
    {
        ILookup<string, ReadMark> byMachine = marks.ToLookup(mark => mark.Machine, StringComparer.OrdinalIgnoreCase);
        if (other.Marks.FirstOrDefault(mark => byMachine[mark.Machine].Any(mark.Overlaps)) is { } twice)
        {
            throw new SketchException(
                SketchError.OverlappingReads,
                $"Both sketches have already read the same part of {Display.File(twice.Path)} on "
                    + $"{Display.Quote(twice.Machine)}, so merging would count "
                    + "those rows twice. Keep the newer one alone: a sketch that was imported and resumed is saved without "
                    + "-Append. "
                    + "Sketches that take different rows or keys from one file must be made without -Resume to be merged."
            );
        }

        return new ReadLedger([.. marks, .. other.Marks]);
    }
}
