using System.Text;

namespace SkimSketch.Keys;

/// <summary>A reusable, growing run of bytes, usually UTF-8 text.</summary>
internal sealed class ByteBuffer(int capacity = 64)
{
    public byte[] Bytes { get; private set; } = new byte[capacity];

    public int Length { get; set; }

    public ReadOnlySpan<byte> Span => Bytes.AsSpan(0, Length);

    public void Clear() => Length = 0;

    /// <summary>Room after the end; the caller adds what it writes to <see cref="Length"/>.</summary>
    public Span<byte> Reserve(int count)
    {
        if (Bytes.Length - Length < count)
        {
            var larger = new byte[Math.Max(checked(Length + count), Math.Min(Bytes.Length * 2L, 1 << 30))];
            Span.CopyTo(larger);
            Bytes = larger;
        }

        return Bytes.AsSpan(Length, count);
    }

    public void Append(byte value)
    {
        Reserve(1)[0] = value;
        Length++;
    }

    public void Append(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(Reserve(bytes.Length));
        Length += bytes.Length;
    }

    public void Append(string text)
    {
        Reserve(Encoding.UTF8.GetMaxByteCount(text.Length));
        Length += Encoding.UTF8.GetBytes(text, 0, text.Length, Bytes, Length);
    }

    public void RemoveFirst(int count)
    {
        Span.Slice(count).CopyTo(Bytes);
        Length -= count;
    }

    public override string ToString() => Encoding.UTF8.GetString(Span);
}
