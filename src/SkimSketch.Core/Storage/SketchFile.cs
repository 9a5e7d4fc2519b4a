using SkimSketch.Sketches;
using SkimSketch.Storage;

namespace SkimSketch;

/// <summary>Saves and opens sketches. A file of any release opens in every later one.</summary>
public static class SketchFile
{
    /// <summary>The content of a file that holds the sketches.</summary>
    public static byte[] ToBytes(params IEnumerable<Sketch> sketches) =>
        Envelope.Write([.. sketches.Select(sketch => sketch.Snapshot())]);

    /// <summary>The sketches in a file's content.</summary>
    /// <exception cref="SketchException">It is foreign, truncated, damaged or of a newer version.</exception>
    public static IReadOnlyList<Sketch> FromBytes(byte[] bytes) => Read(new MemoryStream(bytes));

    /// <summary>The sketches in a file.</summary>
    /// <exception cref="SketchException">
    /// The file cannot be read, or is foreign, truncated, damaged or of a newer version.
    /// </exception>
    public static IReadOnlyList<Sketch> Load(string path) => SketchException.About(path, () =>
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            Sketch[] sketches = file.CanSeek
                ? Read(file)
                : throw new SketchException(SketchError.ForeignSketchFile, "This is a pipe or device, not a sketch file.");
            Array.ForEach(sketches, sketch => sketch.Write(0, static (state, _) => state.Saved = new SavedVersions()));
            Origin.Note(sketches, AtomicFile.Resolve(path), Origin.ChecksumOf(file));
            return sketches;
        });

    /// <summary>Writes or replaces a file. If the process dies or the disk fills, the old file is left whole.</summary>
    /// <exception cref="SketchException">The file cannot be written.</exception>
    public static void Save(string path, params IEnumerable<Sketch> sketches) =>
        Replace(path, [.. sketches], onChanged: null, CancellationToken.None);

    /// <summary>
    /// Merges sketches into those of the same column or name in a file, under a lock that other processes respect.
    /// </summary>
    /// <returns>The sketches that had no counterpart in an existing file, and were added to it.</returns>
    /// <exception cref="SketchException">
    /// The file cannot be read or written, or the sketches do not fit. The file is unchanged.
    /// </exception>
    public static IReadOnlyList<Sketch> Append(
        string path,
        IEnumerable<Sketch> sketches,
        CancellationToken cancellation = default
    ) => SketchException.About(path, () =>
        {
            string target = AtomicFile.Resolve(path);
            using IDisposable exclusive = AtomicFile.Lock(target, AtomicFile.UsualWait, cancellation);
            IReadOnlyList<Sketch> stored = File.Exists(target) ? Load(path) : [];
            var groups = new SketchGroups(stored) { KeepsNamesApart = true };
            Sketch[] added = [.. sketches.Where(sketch => !groups.Add(sketch, 1) && stored.Count > 0)];
            AtomicFile.Write(target, ToBytes(groups.Results));
            return added;
        });

    /// <summary>Saves, after telling if someone else has written the file since the sketches were opened from it.</summary>
    internal static void Replace(
        string path,
        IReadOnlyList<Sketch> sketches,
        Action? onChanged,
        CancellationToken cancellation
    ) =>
        SketchException.About(path, () =>
        {
            string target = AtomicFile.Resolve(path);
            byte[] content = ToBytes(sketches);

            // A file that is only ever written anew gets no lock file beside it.
            bool isShared = Origin.IsKnown(sketches, target) || AtomicFile.HasLock(target);
            using IDisposable? exclusive = isShared ? AtomicFile.Lock(target, AtomicFile.UsualWait, cancellation) : null;
            if (Origin.HasChanged(sketches, target))
            {
                onChanged?.Invoke();
            }

            AtomicFile.Write(target, content);
            Origin.Note(sketches, target, content);
            return true;
        });

    private static Sketch[] Read(Stream stream) => [.. Envelope.Read(stream).Select(state => new Sketch(state))];
}
