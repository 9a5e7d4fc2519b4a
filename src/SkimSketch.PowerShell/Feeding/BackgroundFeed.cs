using SkimSketch.PowerShell.Commands;
using SkimSketch.Reading.Files;
using SkimSketch.Reading.Formats;
using SkimSketch.Reading.Rows;

namespace SkimSketch.PowerShell.Feeding;

/// <summary>Reads files on another thread. Only the cmdlet's own may write to its streams, so messages wait for the end.</summary>
internal sealed class BackgroundFeed : IReadObserver, IDisposable
{
    private readonly Targets _targets;
    private readonly FeedReporter _reporter;
    private readonly CancellationTokenSource _stop;
    private readonly List<Action> _messages = [];
    private readonly Task _reading;
    private volatile Action? _showProgress;

    public BackgroundFeed(SketchCmdlet cmdlet, Targets targets, IReadOnlyList<string> files, ReadOptions options)
    {
        (_targets, _reporter) = (targets, new FeedReporter(cmdlet));
        _stop = CancellationTokenSource.CreateLinkedTokenSource(cmdlet.Cancellation);
        var feeder = new FileFeeder(targets, options, _reporter.Log, this, _stop.Token);
        _reading = Task.Factory.StartNew(
            () => files.ToList().ForEach(feeder.Feed),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }

    public void Verbose(string message) => _messages.Add(() => _reporter.Verbose(message));

    public void Warning(string message) => _messages.Add(() => _reporter.Warning(message));

    public void Progress(string path, long bytesDone, long bytesTotal) =>
        _showProgress = () => _reporter.ShowProgress(path, bytesDone, bytesTotal);

    /// <summary>Waits for the sketches, and throws what reading threw.</summary>
    public IReadOnlyList<Sketch> Finish()
    {
        while (Task.WaitAny([_reading], 100) < 0)
        {
            _showProgress?.Invoke();
        }

        _messages.ForEach(write => write());
        _reporter.EndFile(null);
        _reading.GetAwaiter().GetResult();
        _reporter.End(_targets);
        return _targets.Results;
    }

    /// <summary>Abandons an unfinished read, and waits until its file is closed.</summary>
    public void Dispose()
    {
        _stop.Cancel();
        Task.WaitAny(_reading);
        _stop.Dispose();
    }
}
