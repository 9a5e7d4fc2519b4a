namespace SkimSketch.Sources.Unpacking;

/// <summary>A stream that can only be read, from start to end.</summary>
internal abstract class ForwardStream : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    /// <summary>Reads until the count is reached or the stream ends.</summary>
    public static int Fill(Stream stream, byte[] buffer, int offset, int count)
    {
        int total = 0;
        for (int read; total < count && (read = stream.Read(buffer, offset + total, count - total)) > 0;)
        {
            total += read;
        }

        return total;
    }

    /// <summary>The first bytes of a stream, which is replaced by one that still starts with them.</summary>
    public static byte[] Peek(ref Stream stream, int count)
    {
        var bytes = new byte[count];
        Array.Resize(ref bytes, Fill(stream, bytes, 0, count));
        stream = Concat(new MemoryStream(bytes), stream);
        return bytes;
    }

    /// <summary>One stream after the other. Neither is disposed.</summary>
    public static Stream Concat(Stream first, Stream second) => new Concatenation(first, second);

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    private sealed class Concatenation(Stream first, Stream second) : ForwardStream
    {
        private bool _isOnSecond;

        public override int Read(byte[] buffer, int offset, int count)
        {
            int read = _isOnSecond ? 0 : first.Read(buffer, offset, count);
            _isOnSecond |= read == 0 && count > 0;
            return _isOnSecond ? second.Read(buffer, offset, count) : read;
        }
    }
}
