using System.IO.Hashing;

namespace SkimSketch.Sources.Resuming;

/// <summary>
/// Resumes files that cannot grow, such as Parquet, by the rules of <see cref="Recognition"/>: each is read once.
/// </summary>
internal static class WholeFiles
{
    /// <summary>Whether the file is to be read now. If so, it is recorded as read.</summary>
    public static bool IsNew(IReadHistory history, string path, Stream file, IReadObserver observer)
    {
        var content = new XxHash3();
        file.Position = 0;
        content.Append(file);
        ulong hash = content.GetCurrentHashAsUInt64() | 1;
        var place = Place.Of(path);
        ReadMark[] same = [.. history.Marks.Where(mark => mark.ArchiveHash == hash)];
        ReadMark? known =
            Array.Find(same, mark => mark.Place.IsAt(place))
            ?? Array.Find(same, mark => history.Originals.PathOf(mark, place) is not { } original || !HasLength(original, mark));
        if (known is not null)
        {
            history.Claim(known, path);
            observer.Verbose($"{Display.File(path)}: all of it has been read before.");
            if (known.Place != place)
            {
                history.Record(known with { Place = place }, [known]);
            }

            return false;
        }

        ReadMark? former = history.Marks.LastOrDefault(mark => mark.Place.IsAt(place));
        if (former is not null && history.Originals.PathOf(former, place) is null)
        {
            return history.Postpone() ? false : throw Recognition.ChangedDocument("a file");
        }

        if (same is [var twin, ..])
        {
            observer.Warning(
                $"{Display.File(path)} repeats all rows of {Display.File(twin.Place.Path)}. Both exist, so both are counted. "
                    + "If one is a copy of the other, those rows are now counted twice."
            );
        }

        var read = new ReadMark
        {
            Place = place,
            Offset = file.Length,
            TailHash = hash,
            ArchiveHash = hash,
            FirstRows = 1,
            IsDocument = true,
        };
        history.Record(read, []);
        return true;
    }

    private static bool HasLength(string path, ReadMark mark) =>
        new FileInfo(path) is { Exists: true } file && file.Length == mark.Offset;
}
