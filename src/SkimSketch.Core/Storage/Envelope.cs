using System.Buffers.Binary;
using System.IO.Hashing;
using SkimSketch.Sketches;

namespace SkimSketch.Storage;

/// <summary>
/// The frame around the sketches in a file, the same in every version. Integers are little-endian.
/// <code>
///  0       8          12              20             24        24 + n
///  | magic | version  | body length n | header CRC   | body    | body CRC |
///  | 8     | u32      | u64           | CRC-32, u32  | n bytes | CRC-64   |
/// </code>
/// The header has a checksum of its own, so that a changed byte is never mistaken for a truncation or a newer version.
/// A CRC, unlike a hash, is certain to notice any one changed byte.
/// </summary>
internal static class Envelope
{
    /// <summary>The version that is written. Every earlier one is read.</summary>
    public const int Version = 2;

    private const int HeaderLength = 24;
    private const int TrailerLength = 8;

    // As in PNG: a byte that is not text, and line breaks that a text-mode transfer would spoil.
    private static ReadOnlySpan<byte> Magic => [0x89, (byte)'S', (byte)'K', (byte)'I', (byte)'M', (byte)'\r', (byte)'\n', 0x1A];

    public static byte[] Write(IReadOnlyCollection<SketchState> sketches)
    {
        var writer = new ByteWriter();
        writer.Buffer.Append(new byte[HeaderLength]);
        var ledgers = new LedgerFormat();
        writer.List(sketches, state => StateFormat.Write(writer, state, ledgers));
        writer.Fixed64(Crc64.HashToUInt64(writer.Buffer.Span.Slice(HeaderLength)));

        byte[] file = writer.Buffer.Span.ToArray();
        Magic.CopyTo(file);
        BinaryPrimitives.WriteUInt32LittleEndian(file.AsSpan(8), Version);
        BinaryPrimitives.WriteInt64LittleEndian(file.AsSpan(12), file.Length - HeaderLength - TrailerLength);
        BinaryPrimitives.WriteUInt32LittleEndian(file.AsSpan(20), Crc32.HashToUInt32(file.AsSpan(0, 20)));
        return file;
    }

    /// <summary>Checks the header against the stream's length before it reads, or makes room for, any more.</summary>
    public static SketchState[] Read(Stream stream)
    {
        using var input = new BinaryReader(stream, System.Text.Encoding.UTF8, leaveOpen: true);
        (int version, int length) = CheckHeader(input.ReadBytes(HeaderLength), stream.Length);
        byte[] rest = input.ReadBytes(length + TrailerLength);
        if (
            rest.Length != length + TrailerLength
            || Crc64.HashToUInt64(rest.AsSpan(0, length)) != BinaryPrimitives.ReadUInt64LittleEndian(rest.AsSpan(length))
        )
        {
            throw Altered("its checksum does not match");
        }

        var reader = new ByteReader(rest, 0, length, version);
        var ledgers = new LedgerFormat();
        SketchState[] sketches = reader.List(1, () => StateFormat.Read(reader, ledgers));
        ByteReader.Require(reader.Remaining == 0, "length");
        return sketches;
    }

    private static SketchException Altered(string how) =>
        new(
            SketchError.DamagedSketchFile,
            $"The sketch file is damaged or was altered: {how}. Restore it from a backup, or make it again."
        );

    private static SketchException Truncated(long length, string wanted) =>
        new(
            SketchError.TruncatedSketchFile,
            $"The sketch file is truncated: it has {Display.Number(length)} bytes of {wanted}. "
                + "Copy it again, or restore it from a backup."
        );

    private static (int Version, int Length) CheckHeader(ReadOnlySpan<byte> header, long fileLength)
    {
        if (!header.StartsWith(Magic.Slice(0, Math.Min(header.Length, Magic.Length))))
        {
            throw new SketchException(
                SketchError.ForeignSketchFile,
                "This is not a sketch file. To read rows from it, use Add-SketchElement -Path; sketch files come from "
                    + "Export-SkimSketch."
            );
        }

        if (header.Length < HeaderLength)
        {
            throw Truncated(fileLength, $"at least {HeaderLength + TrailerLength}");
        }

        uint version = BinaryPrimitives.ReadUInt32LittleEndian(header.Slice(8));
        long length = BinaryPrimitives.ReadInt64LittleEndian(header.Slice(12));
        if (Crc32.HashToUInt32(header.Slice(0, 20)) != BinaryPrimitives.ReadUInt32LittleEndian(header.Slice(20)) || version == 0)
        {
            throw Altered("the checksum of its header does not match");
        }

        if (version > Version)
        {
            throw new SketchException(
                SketchError.NewerSketchFile,
                $"The sketch file has format version {version}, which is newer than the version {Version} that this "
                    + "release reads. Update SkimSketch."
            );
        }

        ByteReader.Require(length is >= 0 and <= int.MaxValue - 1024, "length");
        long expected = HeaderLength + length + TrailerLength;
        return fileLength < expected ? throw Truncated(fileLength, Display.Number(expected))
            : fileLength > expected ? throw Altered("there are bytes after its end")
            : ((int)version, (int)length);
    }
}
