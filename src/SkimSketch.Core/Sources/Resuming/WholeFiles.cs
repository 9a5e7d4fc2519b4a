using System.IO.Hashing;

namespace SkimSketch.Sources.Resuming;

/// <summary>Resumes files that cannot grow, such as Parquet: each is read once, and known by all of its bytes.</summary>
internal static class WholeFiles
{
    /// <summary>Whether the file is still to be read. If so, it is recorded as read.</summary>
    public static bool IsNew(IReadHistory history, string path, Stream file, IReadObserver observer)
    {
        var content = new XxHash3();
        file.Position = 0;
        content.Append(file);
        ulong hash = content.GetCurrentHashAsUInt64() | 1;
        if (history.Marks.Any(mark => mark.ArchiveHash == hash))
        {
            observer.Verbose($"{Display.File(path)}: all of it has been read before.");
            return false;
        }

        if (history.Marks.Any(mark => mark.Path == path && mark.Machine == Environment.MachineName))
        {
            throw Resumption.Refusal("It has been rewritten since it was read. Give each export a name of its own.");
        }

        var read = new ReadMark
        {
            Machine = Environment.MachineName,
            Path = path,
            Purpose = 0,
            Selection = history.Selection,
            Offset = file.Length,
            Lines = 0,
            LineHashes = [],
            TailHash = hash,
            ArchiveHash = hash,
            IsDocument = true,
        };
        history.Record(read, _ => false);
        return true;
    }
}
