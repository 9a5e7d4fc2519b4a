using SkimSketch.Sketches;

namespace SkimSketch.Reading.Rows;

/// <summary>The keys bound for one sketch.</summary>
internal sealed class MappedColumn(string name)
{
    public string Name => name;

    public KeyBatch Batch { get; } = new();

    /// <summary>With one sketch for each column: the rows that had this one. All others are empty keys.</summary>
    public Tally Present { get; set; }

    public bool IsListed { get; set; }
}

/// <summary>The outcome of a run of rows, which has not yet touched any sketch and can still be thrown away.</summary>
internal sealed class MappedRows
{
    /// <summary>Bad rows are reported one by one up to this many.</summary>
    public const int MostProblems = 10;

    /// <summary>One for each key of the spec or, with one sketch for each column, those that occurred.</summary>
    public List<MappedColumn> Columns { get; } = [];

    /// <summary>The first bad rows, each with its place in the input.</summary>
    public List<(long Position, SketchException Error)> Problems { get; } = [];

    /// <summary>The named fields that occurred.</summary>
    public HashSet<string> Seen { get; } = new(StringComparer.OrdinalIgnoreCase);

    public long Rows { get; set; }

    public long BadRows { get; set; }

    /// <summary>Rows that no sketch gets, being unreadable or unmatched.</summary>
    public long SkippedByAll { get; set; }

    public long PatternMatches { get; set; }

    public long PatternMisses { get; set; }

    /// <summary>With one sketch for each column: the rows that passed the filter.</summary>
    public Tally Total { get; set; }

    public void Clear(bool keepColumns)
    {
        foreach (MappedColumn column in Columns)
        {
            column.Batch.Clear();
            (column.Present, column.IsListed) = (default, keepColumns);
        }

        if (!keepColumns)
        {
            Columns.Clear();
        }

        Problems.Clear();
        (Rows, BadRows, SkippedByAll, PatternMatches, PatternMisses, Total) = (0, 0, 0, 0, 0, default);
    }
}
