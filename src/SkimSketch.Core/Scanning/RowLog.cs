using System.Runtime.CompilerServices;
using SkimSketch.Rows;
using SkimSketch.Sources;

namespace SkimSketch.Scanning;

/// <summary>Reports on the rows of one scan: the first bad ones, the first doubt of each kind, and a summary.</summary>
internal sealed class RowLog(IReadObserver observer)
{
    private readonly HashSet<(string? Source, string Kind)> _doubts = [];
    private readonly AmountLog _amounts = new();
    private readonly ListLog _lists = new();
    private long _badRows;
    private long _matches;
    private long _misses;

    public long Rows { get; private set; }

    /// <summary>What to do if the pattern matches nothing.</summary>
    public string PatternAdvice { get; set; } = "Try it on one row with -match.";

    public FilterLog Filter { get; } = new();

    /// <param name="rows">A batch that has been fed.</param>
    /// <param name="source">The name of its source; null for the pipeline.</param>
    /// <param name="placeOf">Names a position in it.</param>
    [MethodImpl(Hot.Step)]
    public void Add(KeyedRows rows, string? source, Func<int, string> placeOf)
    {
        Findings findings = rows.Batch.Findings;
        long listed = Math.Min(findings.FirstBadRows.Count, Findings.MostListed - _badRows);
        Rows += rows.Batch.RowsRead;
        _badRows += findings.BadRows;
        _matches += rows.PatternMatches;
        _misses += rows.PatternMisses;
        _amounts.Add(rows, source, placeOf);
        _lists.Add(rows, placeOf);
        if (rows.Filter is { } step)
        {
            Filter.Add(step, placeOf);
        }

        for (int i = 0; i < listed; i++)
        {
            (int position, SketchException error) = findings.FirstBadRows[i];
            observer.BadRow(error.At(placeOf(position)), source);
        }

        for (int i = 0; i < findings.Doubts.Count; i++)
        {
            Doubt doubt = findings.Doubts[i];
            bool holds = doubt.Row is not { } row || rows.Kept.Rows.BinarySearch(row) >= 0;
            if (holds && _doubts.Add((source, doubt.Kind)))
            {
                string place = doubt.Position is { } position ? placeOf(position) : Display.File(source ?? "the pipeline");
                observer.Warning($"{place}: {doubt.Message}");
            }
        }
    }

    public void End(RowSink sink)
    {
        if (_badRows > Findings.MostListed)
        {
            string summary =
                $"{Display.Number(_badRows - Findings.MostListed)} more bad rows were skipped, "
                + $"{Display.Number(_badRows)} in all. They are counted in SkippedCount.";
            observer.BadRow(new SketchException(SketchError.MoreBadRows, summary), null);
        }

        if (_matches == 0 && _misses > 0 && (sink.Spec.KeyPattern ?? sink.Spec.Pattern) is { } pattern)
        {
            observer.Warning(
                $"The pattern {Display.Quote(pattern.ToString())} matched none of the {Display.Number(Rows)} rows, so "
                    + $"they are all in SkippedCount. {PatternAdvice}"
            );
        }

        IEnumerable<string> ofFilter = sink.Spec.Filter is { } filter ? Filter.Warnings(filter) : [];
        string[] warnings = [.. ofFilter, .. _amounts.Warnings(sink.Spec), .. _lists.Warnings(), .. sink.Warnings()];
        foreach (string warning in warnings)
        {
            observer.Warning(warning);
        }
    }
}
