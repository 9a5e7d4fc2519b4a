using ZstdSharp.Unsafe;

namespace SkimSketch.Sources.Unpacking;

/// <summary>
/// The frames of a Zstandard file. The library checks the checksum of each one that has any. Only its low-level interface tells
/// where a frame ends, and a window that is too large from damage.
/// </summary>
internal sealed unsafe class ZstdFrames(Stream packed) : FramedStream("zstd", packed)
{
    // Its default limit on the window is ours.
    private IntPtr _context = (IntPtr)Methods.ZSTD_createDCtx();
    private bool _isDone;

    protected override void BeginFrame() => _isDone = false;

    protected override int ReadFrame(byte[] buffer, int offset, int count)
    {
        int written = 0;
        while (written == 0 && !_isDone)
        {
            written = Unpack(Packed.Available, buffer.AsSpan(offset, count));
        }

        return written;
    }

    protected override void Dispose(bool disposing)
    {
        Methods.ZSTD_freeDCtx((ZSTD_DCtx_s*)_context);
        _context = IntPtr.Zero;
        base.Dispose(disposing);
    }

    // The library holds back a frame's last byte until it has given all of its text, so there is always input to offer.
    private int Unpack(ReadOnlySpan<byte> source, Span<byte> target)
    {
        fixed (byte* from = source)
        fixed (byte* to = target)
        {
            var input = new ZSTD_inBuffer_s { src = from, size = (nuint)source.Length };
            var output = new ZSTD_outBuffer_s { dst = to, size = (nuint)target.Length };
            nuint result = Methods.ZSTD_decompressStream((ZSTD_DCtx_s*)_context, &output, &input);
            if (Methods.ZSTD_getErrorCode(result) == ZSTD_ErrorCode.ZSTD_error_frameParameter_windowTooLarge)
            {
                throw WindowTooLarge();
            }

            Damage.ThrowIf(Methods.ZSTD_isError(result));
            Packed.Position += (long)input.pos;
            _isDone = result == 0;
            return (int)output.pos;
        }
    }
}
