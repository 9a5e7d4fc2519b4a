using System.Diagnostics;
using SkimSketch.PowerShell.Commands;
using SkimSketch.Reading.Files;
using SkimSketch.Reading.Rows;

namespace SkimSketch.PowerShell.Feeding;

/// <summary>Writes what happens while rows are read to a cmdlet's streams: bad rows, progress and the closing summary.</summary>
internal sealed class FeedReporter(SketchCmdlet cmdlet) : IReadObserver
{
    private const int ActivityId = 0x536B;

    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(250);

    private readonly Stopwatch _clock = new();
    private TimeSpan _nextProgress;
    private (long Rows, long Bytes)? _start;
    private bool _showsProgress;

    public RowLog Log { get; } = new();

    /// <summary>For a second pass over a file, whose bad rows have been reported.</summary>
    public bool IsMuted { get; init; }

    public void Verbose(string message) => cmdlet.WriteVerbose(message);

    public void Warning(string message) => cmdlet.WriteWarning(message);

    public void WriteProblems(object? row = null)
    {
        while (!IsMuted && Log.Take() is { } problem)
        {
            cmdlet.WriteError(problem, row);
        }
    }

    public void Progress(string path, long bytesDone, long bytesTotal)
    {
        WriteProblems(path);
        ShowProgress(path, bytesDone, bytesTotal);
    }

    public void ShowProgress(string path, long bytesDone, long bytesTotal)
    {
        // Rates count from the first block, as a resumed file starts in the middle.
        if (_start is not (long rows, long bytes))
        {
            (_start, _nextProgress) = ((Log.Rows, bytesDone), ProgressInterval);
            _clock.Restart();
        }
        else if (_clock.Elapsed >= _nextProgress)
        {
            double seconds = _clock.Elapsed.TotalSeconds;
            string status =
                $"{Display.Number(bytesDone >> 20)} of {Display.Number(bytesTotal >> 20)} MB, "
                + $"{Display.Number((long)((Log.Rows - rows) / seconds))} rows/s";
            cmdlet.WriteProgress(
                new ProgressRecord(ActivityId, $"Reading {Display.Escape(Path.GetFileName(path))}", status)
                {
                    PercentComplete = bytesTotal > 0 ? (int)Math.Min(100, 100 * bytesDone / bytesTotal) : -1,
                    SecondsRemaining =
                        bytesDone > bytes
                            ? (int)
                                Math.Ceiling(Math.Min(seconds * Math.Max(0, bytesTotal - bytesDone) / (bytesDone - bytes), 1e6))
                            : -1,
                }
            );
            (_nextProgress, _showsProgress) = (_clock.Elapsed + ProgressInterval, true);
        }
    }

    public void EndFile(string? path)
    {
        WriteProblems(path);
        if (_showsProgress)
        {
            cmdlet.WriteProgress(new ProgressRecord(ActivityId, "Reading", "Done") { RecordType = ProgressRecordType.Completed });
        }

        (_start, _showsProgress) = (null, false);
    }

    public void End(Targets targets)
    {
        WriteProblems();
        if (!IsMuted && Log.Summary is { } summary)
        {
            cmdlet.WriteError(summary);
        }

        if (Log.PatternNeverMatched && (targets.Spec.KeyPattern ?? targets.Spec.Pattern) is { } pattern)
        {
            Warning(
                $"The pattern {Display.Quote(pattern.ToString())} matched none of the {Display.Number(Log.Rows)} rows, so "
                    + "they are all in SkippedCount. Try it on one row with -match."
            );
        }

        if (targets.HasShrunk)
        {
            Warning(
                $"To keep {Display.Number(targets.Sketches.Count)} column sketches within memory, each was cut to -Memory "
                    + $"{Display.Bytes(targets.Sketches[0].Memory)}. "
                    + "Name the key with -Property for full accuracy."
            );
        }
    }
}
