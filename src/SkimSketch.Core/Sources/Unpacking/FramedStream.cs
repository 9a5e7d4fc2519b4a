namespace SkimSketch.Sources.Unpacking;

/// <summary>
/// Unpacks a run of frames, as appending to an archive or packing in parallel makes. Zeros may follow a frame, as tapes and
/// block devices leave them. Anything else that is no whole, intact frame is an error.
/// </summary>
internal abstract class FramedStream(string kind, Stream packed) : ForwardStream
{
    /// <summary>The most earlier text that a decompressor may keep. It is twice what <c>xz -9</c> asks for.</summary>
    protected const int LargestWindow = 128 << 20;

    private bool _isInFrame;

    protected PackedBytes Packed { get; } = new(packed);

    public sealed override int Read(byte[] buffer, int offset, int count)
    {
        try
        {
            while (count > 0 && (_isInFrame || Packed.SkipZeros()))
            {
                if (!_isInFrame)
                {
                    BeginFrame();
                }

                int read = ReadFrame(buffer, offset, count);
                _isInFrame = read > 0;
                if (_isInFrame)
                {
                    return read;
                }
            }

            return 0;
        }
        catch (Exception error) when (Damage.Explains(error))
        {
            throw Damage.Error($"{kind} archive", error);
        }
    }

    protected abstract void BeginFrame();

    /// <summary>Returns zero once the frame has been checked and its last byte is consumed.</summary>
    protected abstract int ReadFrame(byte[] buffer, int offset, int count);

    protected SketchException WindowTooLarge() =>
        new(
            SketchError.LimitExceeded,
            $"The {kind} archive needs more than {Display.Bytes(LargestWindow)} of memory to unpack. Unpack it first."
        );
}
