namespace SkimSketch.Sources;

internal enum CellKind
{
    /// <summary>The row lacks the field.</summary>
    Missing,

    /// <summary>Text in the block that is being parsed.</summary>
    InSource,

    /// <summary>Text that had to be unescaped or converted.</summary>
    Text,

    /// <summary>The invariant text of a number or date, to which no culture applies.</summary>
    Typed,

    /// <summary>Something that cannot be a key; its text says why.</summary>
    Fault,
}

/// <summary>One value of a field, as a slice of valid UTF-8. The default is a missing field.</summary>
/// <param name="Kind">Where the text is, and what it stands for.</param>
/// <param name="Start">Its first byte.</param>
/// <param name="Length">Its bytes.</param>
/// <param name="Next">In a field that holds an array, the batch's number for the next element; else zero.</param>
internal readonly record struct Cell(CellKind Kind, int Start, int Length, int Next = 0)
{
    /// <summary>Whether it is one value or none: no array, and no fault.</summary>
    public bool IsSingle => Next == 0 && Kind != CellKind.Fault;
}
