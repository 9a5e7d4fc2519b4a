using SkimSketch.Reading.Files;

namespace SkimSketch.Portability;

internal sealed class SilentObserver(Action? onProgress = null) : IReadObserver
{
    public void Verbose(string message) { }

    public void Warning(string message) { }

    public void Progress(string path, long bytesDone, long bytesTotal) => onProgress?.Invoke();
}
