using System.IO.Hashing;
using SkimSketch.Keys;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Resuming;

/// <summary>A position in a text, with the text just before it. Moving forward never unpacks anything twice.</summary>
internal sealed class TextWindow(DecodedText text, CancellationToken cancellation)
{
    private const int TailLength = 16 << 10;
    private const int MiddleLength = 256;

    private readonly ByteBuffer _tail = new();
    private readonly Dictionary<long, uint> _middles = [];
    private byte[]? _buffer;
    private bool _isInPlace;

    public long Position { get; private set; }

    public ReadOnlySpan<byte> Tail => _tail.Span;

    public ulong TailHash => XxHash3.HashToUInt64(Tail);

    /// <summary>
    /// The last power of two up to an offset: more than half way there, and the same while the file grows a little.
    /// </summary>
    public static long MiddleOf(long offset)
    {
        long middle = 1;
        while (middle <= offset / 2)
        {
            middle *= 2;
        }

        return middle;
    }

    /// <summary>The hash of <see cref="ReadMark.Middle"/> for an offset, if the window has passed there; else zero.</summary>
    public uint SeenMiddle(long offset) => _middles.TryGetValue(MiddleOf(offset), out uint hash) ? hash : 0;

    /// <summary>False only if the text is known to differ from a mark's at its middle.</summary>
    public bool MayHaveMiddleOf(ReadMark mark)
    {
        long middle = MiddleOf(mark.Offset);
        if (mark.Middle != 0 && !_middles.ContainsKey(middle) && !MoveTo(middle))
        {
            _middles[middle] = 0;
        }

        return mark.Middle == 0 || SeenMiddle(middle) == mark.Middle;
    }

    /// <summary>Whether the text before a mark's offset is what it was. If so, the window is there.</summary>
    public bool HasTailOf(ReadMark mark) => MoveTo(mark.Offset) && TailHash == mark.TailHash;

    /// <summary>Returns false if the text ends sooner.</summary>
    public bool MoveTo(long offset)
    {
        bool canJump = !text.IsCompressed && text.Encoding.CodePage == System.Text.Encoding.UTF8.CodePage;
        if (!_isInPlace || offset < Position || (canJump && offset - Position > TailLength))
        {
            Position = canJump ? Math.Max(0, offset - TailLength) : 0;
            text.Seek(Position, cancellation);
            _tail.Clear();
            _isInPlace = true;
        }

        bool hasMore = true;
        while (hasMore && Position < offset)
        {
            hasMore = !Read(offset - Position).IsEmpty;
        }

        return hasMore;
    }

    /// <summary>Moves on by at most so many bytes and 64 KB, and returns them. They last until the next call.</summary>
    public ReadOnlySpan<byte> Read(long most = long.MaxValue)
    {
        cancellation.ThrowIfCancellationRequested();
        _buffer ??= new byte[64 << 10];
        ReadOnlySpan<byte> read = _buffer.AsSpan(0, text.Read(_buffer, 0, (int)Math.Min(most, _buffer.Length)));
        Passed(read);
        return read;
    }

    /// <summary>Whether nothing but padding follows an offset.</summary>
    public bool EndsBy(long offset) => !MoveTo(offset) || FileHead.WithoutPadding(Read()) == 0;

    /// <summary>Moves over text that someone else has read.</summary>
    public void Passed(ReadOnlySpan<byte> passed)
    {
        for (long middle = MiddleOf(Position + passed.Length); middle > Position && !passed.IsEmpty; middle /= 2)
        {
            int length = (int)(middle - Position);
            int wanted = (int)Math.Min(middle, MiddleLength);
            int fromTail = Math.Max(0, wanted - length);
            if (fromTail <= _tail.Length)
            {
                ReadOnlySpan<byte> fresh = passed.Slice(length + fromTail - wanted, wanted - fromTail);
                byte[] before = [.. Tail.Slice(_tail.Length - fromTail), .. fresh];
                _middles[middle] = (uint)XxHash3.HashToUInt64(before) | 1;
            }
        }

        Position += passed.Length;
        _tail.Append(passed.Slice(Math.Max(0, passed.Length - TailLength)));
        _tail.RemoveFirst(Math.Max(0, _tail.Length - TailLength));
    }
}
