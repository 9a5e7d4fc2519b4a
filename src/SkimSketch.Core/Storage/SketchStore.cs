namespace SkimSketch.Storage;

/// <summary>A sketch file that one run has to itself, from opening it to saving it.</summary>
internal sealed class SketchStore : IDisposable
{
    private readonly string _target;
    private readonly IDisposable _lock;

    /// <summary>Waits for the lock. The file need not exist, but its folder must.</summary>
    public SketchStore(string path, TimeSpan longestWait, CancellationToken cancellation)
    {
        Path = path;
        _target = SketchException.About(path, () => AtomicFile.Resolve(path));
        if (new FileInfo(_target) is { Exists: true, IsReadOnly: true })
        {
            throw new SketchException(
                SketchError.FileAccess,
                $"{Display.File(path)} is read-only, so new rows could not be saved. Make it writable, or use another store.",
                new UnauthorizedAccessException()
            );
        }

        _lock = SketchException.About(path, () => AtomicFile.Lock(_target, longestWait, cancellation));
    }

    public string Path { get; }

    /// <summary>The files that it consists of, which a wildcard for the logs beside it may match.</summary>
    public string[] Files => [Path, AtomicFile.LockOf(_target)];

    /// <summary>The sketches in the file; none if there is no file.</summary>
    public IReadOnlyList<Sketch> Load() => File.Exists(_target) ? SketchFile.Load(Path) : [];

    /// <summary>Leaves the file alone if it has this content already.</summary>
    public void Save(IReadOnlyList<Sketch> sketches) =>
        SketchException.About(Path, () =>
        {
            byte[] content = SketchFile.ToBytes(sketches);
            if (Origin.ChecksumOf(_target) != Origin.ChecksumOf(content))
            {
                AtomicFile.Write(_target, content);
            }

            Origin.Note(sketches, _target, content);
            return true;
        });

    public void Dispose() => _lock.Dispose();
}
