using SkimSketch.Sources;

namespace SkimSketch.Planning;

/// <summary>Gives a program the bad rows and the warnings of a read, as text.</summary>
internal sealed class WarningObserver(Action<string>? onWarning) : IReadObserver
{
    public void Verbose(string message) { }

    public void Warning(string message) => onWarning?.Invoke(message);

    public void BadRow(SketchException problem, string? source) => onWarning?.Invoke(problem.Message);

    public void Progress(ReadProgress progress) { }

    public void EndProgress() { }
}
