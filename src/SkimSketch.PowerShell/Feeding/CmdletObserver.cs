using System.Diagnostics;
using SkimSketch.PowerShell.Commands;
using SkimSketch.Sources;

namespace SkimSketch.PowerShell.Feeding;

/// <summary>Writes what happens while rows are read to a cmdlet's streams.</summary>
internal sealed class CmdletObserver(SketchCmdlet cmdlet) : IReadObserver, IPassObserver
{
    private const int ActivityId = 0x536B;
    private const int PassesId = ActivityId + 1;

    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(250);

    private readonly HashSet<string> _warnings = [];
    private readonly List<string> _heard = [];
    private readonly Stopwatch _clock = new();
    private TimeSpan _nextProgress;
    private ReadProgress? _start;
    private bool _showsProgress;
    private bool _showsPasses;

    /// <summary>The pipeline object that the next bad row is about.</summary>
    public object? Row { get; set; }

    /// <summary>The warnings and errors so far, for a report to repeat.</summary>
    public IReadOnlyList<string> Heard => _heard;

    /// <summary>Has a result carry them, should it be piped into a report.</summary>
    public JoinEstimate Annotate(JoinEstimate answer)
    {
        answer.Heard = _heard;
        return answer;
    }

    public JoinCandidate Annotate(JoinCandidate link)
    {
        link.Heard = _heard;
        return link;
    }

    public void Verbose(string message) => cmdlet.WriteVerbose(message);

    /// <summary>Each warning once, however many snapshots or columns raise it.</summary>
    public void Warning(string message)
    {
        if (_warnings.Add(message))
        {
            _heard.Add(message);
            cmdlet.WriteWarning(message);
        }
    }

    public void BadRow(SketchException problem, string? source)
    {
        _heard.Add(problem.Message);
        cmdlet.WriteError(problem, source ?? Row);
    }

    public void Progress(ReadProgress progress)
    {
        // Rates count from the first block, as a resumed file starts in the middle.
        if (_start is not { } start || start.Source != progress.Source)
        {
            _start = progress;
            _nextProgress = ProgressInterval;
            _clock.Restart();
        }
        else if (_clock.Elapsed >= _nextProgress)
        {
            cmdlet.WriteProgress(RecordOf(start, progress, _clock.Elapsed.TotalSeconds));
            _nextProgress = _clock.Elapsed + ProgressInterval;
            _showsProgress = true;
        }
    }

    public void EndProgress()
    {
        if (_showsProgress && !cmdlet.Stopping)
        {
            cmdlet.WriteProgress(new ProgressRecord(ActivityId, "Reading", "Done") { RecordType = ProgressRecordType.Completed });
        }

        _start = null;
        _showsProgress = false;
    }

    public void Pass(int number, int passes)
    {
        string status = $"Pass {Display.Number(number)} of about {Display.Number(passes)}";
        int percent = (int)(100L * (number - 1) / passes);
        cmdlet.WriteProgress(new ProgressRecord(PassesId, "Counting exactly", status) { PercentComplete = percent });
        _showsPasses = true;
    }

    public void EndPasses()
    {
        if (_showsPasses && !cmdlet.Stopping)
        {
            cmdlet.WriteProgress(new ProgressRecord(PassesId, "Counting", "Done") { RecordType = ProgressRecordType.Completed });
        }

        _showsPasses = false;
    }

    private static ProgressRecord RecordOf(ReadProgress start, ReadProgress now, double seconds)
    {
        long read = now.BytesDone - start.BytesDone;
        long left = Math.Max(0, now.BytesTotal - now.BytesDone);
        string status =
            $"{Display.Number(now.BytesDone >> 20)} of {Display.Number(now.BytesTotal >> 20)} MB, "
            + $"{Display.Number((long)((now.Rows - start.Rows) / seconds))} rows/s";
        return new ProgressRecord(ActivityId, $"Reading {Display.Escape(Path.GetFileName(now.Source))}", status)
        {
            PercentComplete = now.BytesTotal > 0 ? (int)Math.Min(100, 100 * now.BytesDone / now.BytesTotal) : -1,
            SecondsRemaining = read > 0 ? (int)Math.Ceiling(Math.Min(seconds * left / read, 1e6)) : -1,
        };
    }
}
