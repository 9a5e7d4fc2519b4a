namespace SkimSketch.Sources.Unpacking;

/// <summary>
/// The input of a decompressor. Reading past its end throws, as decompressors tend to take that for the end of their data.
/// Disposing it does nothing, so one can serve a decompressor for each frame.
/// </summary>
internal sealed class PackedBytes(Stream packed) : ForwardStream
{
    /// <summary>How far before the start of the last read one can still go back.</summary>
    public const int Margin = 16;

    private readonly byte[] _buffer = new byte[64 << 10];
    private long _bufferStart;
    private int _next;
    private int _end;

    /// <summary>It can be set to a place in the last read, or in the margin before that.</summary>
    public override long Position
    {
        get => _bufferStart + _next;
        set => _next = (int)(value - _bufferStart);
    }

    public long StartOfLastRead { get; private set; }

    /// <summary>At least one byte. The caller moves <see cref="Position"/> past those that it uses.</summary>
    public ReadOnlySpan<byte> Available => HasMore() ? _buffer.AsSpan(_next, _end - _next) : throw new EndOfStreamException();

    /// <summary>Passes over padding, and says whether anything follows it.</summary>
    public bool SkipZeros()
    {
        while (HasMore() && _buffer[_next] == 0)
        {
            _next++;
        }

        return _next < _end;
    }

    public override int ReadByte() => _next < _end || HasMore() ? _buffer[_next++] : throw new EndOfStreamException();

    public override int Read(byte[] buffer, int offset, int count)
    {
        count = Math.Min(count, Available.Length);
        StartOfLastRead = Position;
        Array.Copy(_buffer, _next, buffer, offset, count);
        _next += count;
        return count;
    }

    public byte[] Take(int count)
    {
        var bytes = new byte[count];
        Fill(this, bytes, 0, count);
        return bytes;
    }

    private bool HasMore()
    {
        if (_next == _end)
        {
            int kept = Math.Min(_end, Margin);
            Array.Copy(_buffer, _end - kept, _buffer, 0, kept);
            _bufferStart += _end - kept;
            _next = kept;
            _end = kept + packed.Read(_buffer, kept, _buffer.Length - kept);
        }

        return _next < _end;
    }
}
