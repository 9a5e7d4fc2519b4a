using SkimSketch.Sources.Detection;

namespace SkimSketch.Sources.Csv;

/// <summary>How the lines of delimited text are cut into fields.</summary>
/// <param name="Delimiter">What stands between them.</param>
internal sealed record CsvDialect(string Delimiter)
{
    /// <summary>Whether any run of blanks is one delimiter, so that no field can be empty.</summary>
    public bool IsBlanks { get; init; }

    /// <summary>Auto is Double without the user's word for it, and so with a warning where it may be wrong.</summary>
    public QuoteStyle Quote { get; init; }

    /// <summary>If not zero, a quote is text where it would join the fields of lines that each have this many.</summary>
    public int WholeRow { get; init; }

    public override string ToString() =>
        $"delimited by {(IsBlanks ? "blanks" : Display.Quote(Delimiter))}"
        + Quote switch
        {
            QuoteStyle.Backslash => ", with backslash escapes",
            QuoteStyle.None => ", without quotes",
            _ => "",
        };
}

/// <summary>How one file of delimited text is laid out.</summary>
/// <param name="Dialect">How its lines are cut.</param>
/// <param name="Names">The columns.</param>
internal sealed record CsvLayout(CsvDialect Dialect, string[] Names)
{
    /// <summary>The header as the file has it, which may come again and which rows must not outgrow; or null.</summary>
    public string[]? Header { get; init; }

    /// <summary>What the row under the header is.</summary>
    public SecondRow Second { get; init; }

    /// <summary>That row, unless it is plainly data.</summary>
    public string[]? SecondCells { get; init; }

    /// <summary>The columns that hold numbers or dates, among which a name stands out.</summary>
    public IReadOnlyCollection<string> ValueColumns { get; init; } = [];

    /// <summary>The cells of the first rows, by which a row of totals may be known.</summary>
    public IReadOnlyList<string[]> FirstRows { get; init; } = [];

    /// <summary>The names that are values too, and so no sign of another header.</summary>
    public IReadOnlyCollection<string> NamesInRows { get; init; } = [];

    /// <summary>Whether the file has comments, so that a line which may be one is.</summary>
    public bool HasComments { get; init; }

    /// <summary>Whether many rows leave out their last fields.</summary>
    public bool IsRagged { get; init; }

    /// <summary>Whether most rows have more fields than there are columns, so that an extra one says nothing.</summary>
    public bool RowsEndInDelimiter { get; init; }

    /// <summary>Whether a blank follows the delimiter in the first row, as it does in prose.</summary>
    public bool IsSpaced { get; init; }

    /// <summary>Whether it is a log, which writes a dash for an empty field.</summary>
    public bool DashIsEmpty { get; init; }

    /// <summary>A warning about the whole file.</summary>
    public string? Doubt { get; init; }
}
