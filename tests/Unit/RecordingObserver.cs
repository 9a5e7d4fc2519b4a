using SkimSketch.Sources;

namespace SkimSketch.Tests;

/// <summary>Keeps what a scan says.</summary>
internal sealed class RecordingObserver : IReadObserver
{
    public List<string> Details { get; } = [];

    public List<string> Warnings { get; } = [];

    public List<SketchException> BadRows { get; } = [];

    public Action? OnProgress { get; init; }

    public void Verbose(string message) => Details.Add(message);

    public void Warning(string message) => Warnings.Add(message);

    public void BadRow(SketchException problem, string? source) => BadRows.Add(problem);

    public void Progress(ReadProgress progress) => OnProgress?.Invoke();

    public void EndProgress() { }
}
