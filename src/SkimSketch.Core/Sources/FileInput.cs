namespace SkimSketch.Sources;

/// <summary>A file, or a pipe that has a path.</summary>
internal sealed class FileInput(string path) : Input
{
    private bool _isPipe;
    private bool _isPinned;
    private long _pinnedEnd;

    public override string Name => path;

    public override long Bytes
    {
        get
        {
            var file = new FileInfo(path);
#if NET
            // A link has a length of its own, even one that leads to a pipe.
            file = file.Exists ? file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file : file;
#endif
            return file.Exists ? file.Length : 0;
        }
    }

    /// <summary>A pipe shows itself only once it has been opened.</summary>
    public override bool CanReadAgain => !_isPipe;

    /// <summary>Opens a file without keeping its writer, or its rotation, out.</summary>
    public static FileStream OpenShared(string path) =>
        new(
            path,
            FileMode.Open,
            FileAccess.Read,
            FileShare.ReadWrite | FileShare.Delete,
            bufferSize: 1,
            FileOptions.SequentialScan
        );

    public override Input Pinned() => new FileInput(path) { _isPipe = _isPipe, _isPinned = true };

    public override IEnumerable<RowSource> Open(SourceRequest request)
    {
        using FileStream file = _isPinned ? new PinnedFile(path, _pinnedEnd) : OpenShared(path);
        _pinnedEnd = (file as PinnedFile)?.End ?? 0;
        _isPipe = !file.CanSeek;
        foreach (RowSource source in Containers.Open(path, file, request))
        {
            yield return source;
        }
    }
}
