namespace SkimSketch.Reading.Rows;

/// <summary>What one command has to report about its rows: the first bad ones, then a summary.</summary>
internal sealed class RowLog
{
    private readonly Queue<SketchException> _pending = [];
    private long _badRows,
        _matches,
        _misses;

    public long Rows { get; private set; }

    /// <summary>Stands for the bad rows that were not reported one by one.</summary>
    public SketchException? Summary =>
        _badRows <= MappedRows.MostProblems
            ? null
            : new(
                SketchError.MoreBadRows,
                $"{Display.Number(_badRows - MappedRows.MostProblems)} more bad rows were skipped, "
                    + $"{Display.Number(_badRows)} in all. They are counted in SkippedCount."
            );

    public bool PatternNeverMatched => _matches == 0 && _misses > 0;

    public void Add(MappedRows rows, Func<long, string> describePosition)
    {
        for (int i = 0; i < rows.Problems.Count && _badRows + i < MappedRows.MostProblems; i++)
        {
            _pending.Enqueue(rows.Problems[i].Error.At(describePosition(rows.Problems[i].Position)));
        }

        Rows += rows.Rows;
        _badRows += rows.BadRows;
        _matches += rows.PatternMatches;
        _misses += rows.PatternMisses;
    }

    /// <summary>The next problem that has not been reported, or null.</summary>
    public SketchException? Take() => _pending.Count == 0 ? null : _pending.Dequeue();
}
