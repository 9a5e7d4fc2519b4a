using System.Text;
using SkimSketch.Sources.Unpacking;

namespace SkimSketch.Sources.Text;

/// <summary>
/// Reads text of any encoding as UTF-8. Half a character at the end, which a writer may yet finish, is left out.
/// </summary>
internal sealed class TranscodingStream(Stream source, Encoding encoding) : ForwardStream
{
    private const int Chunk = 32 << 10;

    private readonly Decoder _decoder = encoding.GetDecoder();
    private readonly Encoder _encoder = Encoding.UTF8.GetEncoder();
    private readonly byte[] _raw = new byte[Chunk],
        _utf8 = new byte[Encoding.UTF8.GetMaxByteCount(encoding.GetMaxCharCount(Chunk))];
    private readonly char[] _chars = new char[encoding.GetMaxCharCount(Chunk)];
    private int _start,
        _end;

    public override int Read(byte[] buffer, int offset, int count)
    {
        for (int read; _start == _end && (read = source.Read(_raw, 0, Chunk)) > 0;)
        {
            (_start, _end) = (
                0,
                _encoder.GetBytes(_chars, 0, _decoder.GetChars(_raw, 0, read, _chars, 0), _utf8, 0, flush: false)
            );
        }

        count = Math.Min(count, _end - _start);
        Array.Copy(_utf8, _start, buffer, offset, count);
        _start += count;
        return count;
    }
}
