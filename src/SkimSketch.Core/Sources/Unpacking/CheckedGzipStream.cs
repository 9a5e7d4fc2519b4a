using System.IO.Compression;

namespace SkimSketch.Sources.Unpacking;

/// <summary>
/// Unpacks all members of a gzip file, and fails if the last is incomplete. Inflaters take a truncated archive for a short
/// one. So a member of our own is appended: it comes out intact only if the file ended exactly where a member does.
/// </summary>
internal sealed class CheckedGzipStream : ForwardStream
{
    private static readonly byte[] Sentinel = new Guid("8e5b1c52-77a3-4f0e-b6d1-c94a20f3e86b").ToByteArray();

    private readonly Stream _inflater;
    private readonly byte[] _buffer = new byte[(64 << 10) + 16];
    private int _start,
        _end;

    public CheckedGzipStream(Stream compressed)
    {
        var member = new MemoryStream();
        using (var packer = new GZipStream(member, CompressionMode.Compress, leaveOpen: true))
        {
            packer.Write(Sentinel, 0, Sentinel.Length);
        }

        member.Position = 0;
#if NET
        _inflater = new GZipStream(new BufferedStream(Concat(compressed, member), 64 << 10), CompressionMode.Decompress);
#else
        // .NET Framework's GZipStream stops after the first member.
        _inflater = new ICSharpCode.SharpZipLib.GZip.GZipInputStream(Concat(compressed, member), 64 << 10);
#endif
    }

    /// <summary>The last bytes are held back until it is clear whether they are the sentinel.</summary>
    public override int Read(byte[] buffer, int offset, int count)
    {
        if (_end - _start <= Sentinel.Length)
        {
            Array.Copy(_buffer, _start, _buffer, 0, _end - _start);
            (_start, _end) = (0, _end - _start);
            _end += Inflate();
            if (_end <= Sentinel.Length)
            {
                return _buffer.AsSpan(0, _end).SequenceEqual(Sentinel) ? 0 : throw Damaged(null);
            }
        }

        count = Math.Min(count, _end - _start - Sentinel.Length);
        Array.Copy(_buffer, _start, buffer, offset, count);
        _start += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _inflater.Dispose();
        }

        base.Dispose(disposing);
    }

    private static SketchException Damaged(Exception? cause) =>
        new(
            SketchError.MalformedFile,
            "The gzip archive is truncated or damaged. If it is still being written or copied, read it when that is done.",
            cause
        );

    private int Inflate()
    {
        try
        {
            return Fill(_inflater, _buffer, _end, _buffer.Length - _end);
        }
        catch (Exception error) when (error is EndOfStreamException or not (IOException or OutOfMemoryException))
        {
            // Each inflater has its own exceptions for bad data; only the disk's are not about the archive.
            throw Damaged(error);
        }
    }
}
