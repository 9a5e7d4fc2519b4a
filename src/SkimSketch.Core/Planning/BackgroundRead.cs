using SkimSketch.Sources;

namespace SkimSketch.Planning;

/// <summary>Reads a table on another thread. An observer listens on its own thread only, so messages wait for the end.</summary>
internal sealed class BackgroundRead : IReadObserver, IDisposable
{
    private readonly CancellationTokenSource _stop;
    private readonly List<Action<IReadObserver>> _messages = [];
    private readonly Task<IReadOnlyList<Sketch>> _reading;
    private volatile Action<IReadObserver>? _showProgress;

    public BackgroundRead(TableRead read, CancellationToken cancellation)
    {
        _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var runner = new PlanRunner(this, _stop.Token);
        _reading = Task.Factory.StartNew(
            () => runner.Read(read),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }

    public void Verbose(string message) => _messages.Add(observer => observer.Verbose(message));

    public void Warning(string message) => _messages.Add(observer => observer.Warning(message));

    public void BadRow(SketchException problem, string? source) => _messages.Add(observer => observer.BadRow(problem, source));

    public void Progress(ReadProgress progress) => _showProgress = observer => observer.Progress(progress);

    public void EndProgress() { }

    /// <summary>Waits for the sketches, and throws what reading threw.</summary>
    public IReadOnlyList<Sketch> Finish(IReadObserver observer)
    {
        while (Task.WaitAny([_reading], 100) < 0)
        {
            _showProgress?.Invoke(observer);
        }

        observer.EndProgress();
        _messages.ForEach(tell => tell(observer));
        return _reading.GetAwaiter().GetResult();
    }

    /// <summary>Abandons an unfinished read, and waits until its file is closed.</summary>
    public void Dispose()
    {
        _stop.Cancel();
        Task.WaitAny(_reading);
        _stop.Dispose();
    }
}
