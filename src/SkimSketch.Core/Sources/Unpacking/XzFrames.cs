using System.Buffers.Binary;
using System.IO.Hashing;
using SharpCompress.Compressors.LZMA;

namespace SkimSketch.Sources.Unpacking;

/// <summary>
/// The streams of an xz file. The library's own reader verifies no block's check and stops after the first stream, so only
/// LZMA2 is left to it. The layout is that of https://tukaani.org/xz/xz-file-format.txt.
/// </summary>
internal sealed class XzFrames(Stream packed) : FramedStream("xz", packed)
{
    private const int Lzma2 = 0x21;

    private byte _checkType;
    private XzCheck? _check;
    private Stream? _block;
    private long _blocks;
    private long _length;

    public static ReadOnlySpan<byte> Magic => [0xFD, 0x37, 0x7A, 0x58, 0x5A, 0];

    protected override void BeginFrame()
    {
        Damage.ThrowIf(!Packed.Take(Magic.Length).AsSpan().SequenceEqual(Magic));
        byte[] flags = Packed.Take(2);
        PassChecksumOf(flags);
        _checkType = flags[1];
        _blocks = 0;
        _length = 0;
    }

    protected override int ReadFrame(byte[] buffer, int offset, int count)
    {
        while (_block is not null || BeginBlock())
        {
            int read = _block!.Read(buffer, offset, count);
            if (read > 0)
            {
                _check!.Append(buffer, offset, read);
                _length += read;
                return read;
            }

            EndBlock();
        }

        PassIndexAndFooter();
        return 0;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _block?.Dispose();
            _check?.Dispose();
        }

        base.Dispose(disposing);
    }

    private static long ReadNumber(Stream stream)
    {
        long number = 0;
        for (int shift = 0; shift < 63; shift += 7)
        {
            int next = stream.ReadByte();
            number |= (long)(next & 0x7F) << shift;
            if (next is >= 0 and < 0x80)
            {
                return number;
            }
        }

        throw new InvalidDataException();
    }

    // False at the index, which follows the last block.
    private bool BeginBlock()
    {
        int words = Packed.ReadByte();
        if (words == 0)
        {
            return false;
        }

        Packed.Position--;
        byte[] header = Packed.Take(4 * words);
        PassChecksumOf(header);

        // The flags count the filters, less one, and announce two sizes that are not needed.
        int flags = header[1];
        var fields = new MemoryStream(header, 2, header.Length - 2);
        for (int sizes = (flags >> 7) + ((flags >> 6) & 1); sizes > 0; sizes--)
        {
            ReadNumber(fields);
        }

        if ((flags & 0x3F) != 0 || ReadNumber(fields) != Lzma2 || ReadNumber(fields) != 1)
        {
            throw new SketchException(
                SketchError.UnsupportedFile,
                "The xz archive was packed with a filter for programs or samples, not for text. Unpack it first."
            );
        }

        int window = fields.ReadByte();
        if (window is < 0 or > 40 || (2L | (window & 1L)) << ((window / 2) + 11) > LargestWindow)
        {
            throw WindowTooLarge();
        }

        _check = new XzCheck(_checkType);
        _block = new LzmaStream([(byte)window], Packed);
        _blocks++;
        return true;
    }

    private void EndBlock()
    {
        PassPadding();
        byte[] expected = _check!.Finish();
        Damage.ThrowIf(!Packed.Take(expected.Length).SequenceEqual(expected));
        _check.Dispose();
        _block!.Dispose();
        _block = null;
    }

    // The index tells whether a whole block has gone missing.
    private void PassIndexAndFooter()
    {
        Damage.ThrowIf(ReadNumber(Packed) != _blocks);
        for (long block = 0; block < _blocks; block++)
        {
            ReadNumber(Packed);
            _length -= ReadNumber(Packed);
        }

        PassPadding();
        Damage.ThrowIf(_length != 0 || Packed.Take(4 + 12) is not [.., (byte)'Y', (byte)'Z']);
    }

    // Every part of an xz file starts at a multiple of four.
    private void PassPadding() => Damage.ThrowIf(Packed.Take((int)(-Packed.Position & 3)).Any(value => value != 0));

    private void PassChecksumOf(byte[] bytes) =>
        Damage.ThrowIf(BinaryPrimitives.ReadUInt32LittleEndian(Packed.Take(4)) != Crc32.HashToUInt32(bytes));
}
