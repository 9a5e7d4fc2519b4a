using SharpCompress.Compressors;
using SharpCompress.Compressors.BZip2;

namespace SkimSketch.Sources.Unpacking;

/// <summary>
/// The streams of a bzip2 file. The library checks their checksums, but left to itself it would take a later stream with a
/// damaged header for the end of the file.
/// </summary>
internal sealed class Bzip2Frames(Stream packed) : FramedStream("bzip2", packed)
{
    private Stream _frame = Null;

    protected override void BeginFrame()
    {
        byte[] header = Packed.Take(4);
        Damage.ThrowIf(header is not [(byte)'B', (byte)'Z', (byte)'h', >= (byte)'1' and <= (byte)'9']);
        Packed.Position -= header.Length;
        _frame.Dispose();
        _frame = new BZip2Stream(Packed, CompressionMode.Decompress, decompressConcatenated: false);
    }

    protected override int ReadFrame(byte[] buffer, int offset, int count) => _frame.Read(buffer, offset, count);

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _frame.Dispose();
        }

        base.Dispose(disposing);
    }
}
