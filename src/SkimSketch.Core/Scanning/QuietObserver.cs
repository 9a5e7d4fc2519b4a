using SkimSketch.Sources;

namespace SkimSketch.Scanning;

/// <summary>Passes on progress and details only: for a further pass over rows whose faults have been reported.</summary>
internal sealed class QuietObserver(IReadObserver? inner = null) : IReadObserver
{
    public void Verbose(string message) => inner?.Verbose(message);

    public void Warning(string message) { }

    public void BadRow(SketchException problem, string? source) { }

    public void Progress(ReadProgress progress) => inner?.Progress(progress);

    public void EndProgress() => inner?.EndProgress();
}
