using System.IO.Hashing;

namespace SkimSketch.Sources.Unpacking;

/// <summary>The content of a zip entry. It fails at its end on a wrong length or checksum, which no library does.</summary>
internal sealed class ZipMember(string archive, ZipEntry entry) : Member(archive, entry.Name)
{
    private readonly Crc32 _checksum = new();
    private Stream? _content;

    public override string Kind => "zip";

    public override ulong Hash => XxHash3.HashToUInt64(BitConverter.GetBytes(entry.Checksum), entry.Length) | 1;

    public override long Length => entry.Length;

    protected override void Rewind()
    {
        _content?.Dispose();
        _content = null;
        _checksum.Reset();
    }

    protected override int ReadOn(byte[] buffer, int offset, int count)
    {
        _content ??= Open();
        return Damage.Guard("zip archive or workbook", () =>
        {
            int read = _content.Read(buffer, offset, count);
            _checksum.Append(buffer.AsSpan(offset, read));
            Damage.ThrowIf(Position + read > Length);
            Damage.ThrowIf(read == 0 && (Position < Length || _checksum.GetCurrentHashAsUInt32() != entry.Checksum));
            return read;
        });
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _content?.Dispose();
        }

        base.Dispose(disposing);
    }

    private Stream Open()
    {
        try
        {
            return entry.IsEncrypted
                ? throw new SketchException(SketchError.UnsupportedFile, "It is protected by a password. Unpack it first.")
                : entry.Open();
        }
        catch (Exception error) when (Damage.Explains(error))
        {
            throw new SketchException(
                SketchError.MalformedFile,
                "It is damaged, or packed by a method other than Deflate. If another program can unpack it, read that copy.",
                error
            );
        }
    }
}
