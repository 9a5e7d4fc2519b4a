namespace SkimSketch.Sources;

/// <summary>A file that seems to end where it once did, whatever has been appended since.</summary>
internal sealed class PinnedFile : FileStream
{
    /// <param name="path">The file.</param>
    /// <param name="end">Where an earlier pass ended; zero for where the file ends now.</param>
    public PinnedFile(string path, long end)
        : base(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 1, FileOptions.SequentialScan) =>
        End = end == 0 && CanSeek ? base.Length : end;

    /// <summary>Zero if there is no length to hold to: in a pipe, or a file that the system makes up as it is read.</summary>
    public long End { get; }

    public override long Length => End == 0 ? base.Length : Math.Min(End, base.Length);

    private long Remaining => End == 0 ? long.MaxValue : Math.Max(0, End - Position);

    // The other ways of reading a derived FileStream all come here, but for ReadByte.
    public override int Read(byte[] buffer, int offset, int count) => base.Read(buffer, offset, (int)Math.Min(count, Remaining));

    public override int ReadByte() => Remaining > 0 ? base.ReadByte() : -1;

    public override long Seek(long offset, SeekOrigin origin) =>
        origin == SeekOrigin.End ? base.Seek(Length + offset, SeekOrigin.Begin) : base.Seek(offset, origin);
}
