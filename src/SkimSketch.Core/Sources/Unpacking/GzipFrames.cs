using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace SkimSketch.Sources.Unpacking;

/// <summary>
/// The members of a gzip file (RFC 1952). GZipStream takes a truncated file for a short one, and on .NET Framework stops after
/// the first member, so only the inflating is left to the runtime.
/// </summary>
internal sealed class GzipFrames(Stream packed) : FramedStream("gzip", packed)
{
    private const int HasHeaderChecksum = 2;
    private const int HasExtra = 4;
    private const int HasName = 8;
    private const int HasComment = 16;

    private readonly Crc32 _checksum = new();
    private Stream _inflater = Null;
    private long _dataStart;
    private long _length;

    protected override void BeginFrame()
    {
        _checksum.Reset();
        byte[] header = TakeHeader(10);
        int flags = header[3];
        Damage.ThrowIf(header is not [0x1F, 0x8B, 8, < 32, ..]);
        if ((flags & HasExtra) != 0)
        {
            TakeHeader(BinaryPrimitives.ReadUInt16LittleEndian(TakeHeader(2)));
        }

        int texts = ((flags & HasName) != 0 ? 1 : 0) + ((flags & HasComment) != 0 ? 1 : 0);
        while (texts > 0)
        {
            texts -= TakeHeader(1)[0] == 0 ? 1 : 0;
        }

        if ((flags & HasHeaderChecksum) != 0)
        {
            Damage.ThrowIf(BinaryPrimitives.ReadUInt16LittleEndian(Packed.Take(2)) != (ushort)_checksum.GetCurrentHashAsUInt32());
        }

        _checksum.Reset();
        _length = 0;
        _dataStart = Packed.Position;
        _inflater.Dispose();
        _inflater = new DeflateStream(Packed, CompressionMode.Decompress);
    }

    protected override int ReadFrame(byte[] buffer, int offset, int count)
    {
        int read = _inflater.Read(buffer, offset, count);
        _checksum.Append(buffer.AsSpan(offset, read));
        _length += read;
        if (read == 0)
        {
            PassTrailer();
        }

        return read;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _inflater.Dispose();
        }

        base.Dispose(disposing);
    }

    private byte[] TakeHeader(int count)
    {
        byte[] bytes = Packed.Take(count);
        _checksum.Append(bytes);
        return bytes;
    }

    // The inflater does not say how much of its last read it used. But the eight bytes that must come next are known by now,
    // the checksum and the length, so finding them there both checks the member and tells where it ends.
    private void PassTrailer()
    {
        ulong trailer = _checksum.GetCurrentHashAsUInt32() | ((ulong)_length << 32);
        long latestEnd = Packed.Position + sizeof(ulong);
        Packed.Position = Math.Max(_dataStart, Packed.StartOfLastRead - PackedBytes.Margin);
        ulong lastEight = BinaryPrimitives.ReadUInt64LittleEndian(Packed.Take(sizeof(ulong)));
        while (lastEight != trailer)
        {
            Damage.ThrowIf(Packed.Position == latestEnd);
            lastEight = (lastEight >> 8) | ((ulong)Packed.ReadByte() << 56);
        }
    }
}
