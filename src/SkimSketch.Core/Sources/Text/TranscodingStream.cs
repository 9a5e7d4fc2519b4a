using System.Runtime.InteropServices;
using System.Text;
using SkimSketch.Keys;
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
    private readonly byte[] _raw = new byte[Chunk];
    private readonly byte[] _utf8 = new byte[Encoding.UTF8.GetMaxByteCount(encoding.GetMaxCharCount(Chunk))];
    private readonly char[] _chars = new char[encoding.GetMaxCharCount(Chunk)];
    private readonly bool _isUtf16 = encoding.CodePage is 1200 or 1201;
    private int _start;
    private int _end;

    // The start of the current line as the file has it, for as long as it has no NUL and so may be no UTF-16.
    private readonly ByteBuffer _run = new();
    private bool _isInRun;
    private long _line = 1;

    public override int Read(byte[] buffer, int offset, int count)
    {
        while (_start == _end)
        {
            int read = Fill(source, _raw, 0, Chunk);
            if (_isUtf16)
            {
                RefuseNarrowLines(_raw.AsSpan(0, read));
            }

            if (read == 0)
            {
                return 0;
            }

            _start = 0;
            _end = _encoder.GetBytes(_chars, 0, _decoder.GetChars(_raw, 0, read, _chars, 0), _utf8, 0, flush: false);
        }

        count = Math.Min(count, _end - _start);
        Array.Copy(_utf8, _start, buffer, offset, count);
        _start += count;
        return count;
    }

    // Every chunk but the last has an even length, and an empty one is the end.
    private void RefuseNarrowLines(ReadOnlySpan<byte> raw)
    {
        ushort feed = (encoding.CodePage == 1200) == BitConverter.IsLittleEndian ? (ushort)0x000A : (ushort)0x0A00;
        bool isAtEnd = raw.IsEmpty;
        while (!raw.IsEmpty)
        {
            if (_isInRun)
            {
                int nul = raw.IndexOf((byte)0);
                int taken = nul < 0 ? raw.Length : nul & ~1;
                _run.Append(raw.Slice(0, taken));
                raw = raw.Slice(taken);
                if (nul < 0 && _run.Length < Chunk)
                {
                    return;
                }

                EndRun(isFollowedByWide: nul >= 0);
            }

            int next = MemoryMarshal.Cast<byte, ushort>(raw).IndexOf(feed);
            if (next < 0)
            {
                return;
            }

            raw = raw.Slice(2 * (next + 1));
            _line++;
            _isInRun = true;
        }

        if (isAtEnd)
        {
            EndRun(isFollowedByWide: false);
        }
    }

    private void EndRun(bool isFollowedByWide)
    {
        if (_run.Length > 0 && MixedEncodings.IsNarrow(_run.Span, isFollowedByWide))
        {
            throw MixedEncodings.NarrowAfterWide(_line);
        }

        _run.Clear();
        _isInRun = false;
    }
}
