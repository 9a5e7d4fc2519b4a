#if NET
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SkimSketch.Sources.Text;

/// <summary>
/// Finds the ends of fields and rows as bit masks, one for each 64 bytes (after Langdale and Lemire). Counting quotes tells
/// inside from outside only if every quote is where RFC 4180 puts it; at any other this gives up.
/// </summary>
internal struct FieldMasks(byte delimiter, bool hasQuotes)
{
    public const int Width = 64;

    // What the byte before the next mask was: all ones if it was inside quotes, and one bit for each of the other two.
    private ulong _inside;
    private ulong _afterEnd = 1;
    private ulong _afterClosing;
    private ulong _doubled;

    public readonly bool IsInQuotes => _inside != 0;

    public readonly bool HasDoubledQuotes => _doubled != 0;

    /// <summary>
    /// Fills the masks of the next bytes, and returns their number, or -1 at a stray quote. It reads whole masks' worth.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public int Find(ref byte text, int length, Span<ulong> ends, Span<ulong> breaks)
    {
        int count = (length + Width - 1) / Width;
        ulong lastValid = ulong.MaxValue >> -length;
        bool mayBeQuoted = FindUnquoted(ref text, ends.Slice(0, count), breaks) && hasQuotes;
        ends[count - 1] &= lastValid;
        breaks[count - 1] &= lastValid;
        if (!mayBeQuoted && (_inside | _afterClosing) == 0)
        {
            _afterEnd = ends[count - 1] >> 63;
            return count;
        }

        ulong stray = 0;
        for (int i = 0; i < count; i++)
        {
            ulong valid = i == count - 1 ? lastValid : ulong.MaxValue;
            ulong quotes = Matches(ref Unsafe.Add(ref text, i * Width), (byte)'"') & valid;
            ulong quoted = PrefixXor(quotes) ^ _inside;
            ulong closing = quotes & ~quoted;
            ulong followsClosing = (closing << 1) | _afterClosing;
            ulong followsEnd = (ends[i] << 1) | _afterEnd;
            stray |= (quotes & quoted & ~(followsEnd | followsClosing)) | (followsClosing & ~(ends[i] | quotes) & valid);
            _doubled |= followsClosing & quotes;
            _inside = (ulong)((long)quoted >> 63);
            _afterClosing = closing >> 63;
            _afterEnd = ends[i] >> 63;
            ends[i] &= ~quoted;
            breaks[i] &= ~quoted;
        }

        return stray == 0 ? count : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Matches(ref byte start, byte value)
    {
        Vector256<byte> sought = Vector256.Create(value);
        return MaskOf(
            Vector256.Equals(Vector256.LoadUnsafe(ref start), sought),
            Vector256.Equals(Vector256.LoadUnsafe(ref start, 32), sought)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong MaskOf(Vector256<byte> low, Vector256<byte> high) =>
        low.ExtractMostSignificantBits() | ((ulong)high.ExtractMostSignificantBits() << 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong PrefixXor(ulong bits)
    {
        bits ^= bits << 1;
        bits ^= bits << 2;
        bits ^= bits << 4;
        bits ^= bits << 8;
        bits ^= bits << 16;
        return bits ^ (bits << 32);
    }

    // Fills the masks as if nothing were quoted, and returns whether it saw a quote.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly bool FindUnquoted(ref byte text, Span<ulong> ends, Span<ulong> breaks)
    {
        Vector256<byte> between = Vector256.Create(delimiter);
        Vector256<byte> feed = Vector256.Create((byte)'\n');
        Vector256<byte> carriage = Vector256.Create((byte)'\r');
        Vector256<byte> quote = Vector256.Create((byte)'"');
        Vector256<byte> quotes = Vector256<byte>.Zero;
        for (int i = 0; i < ends.Length; i++)
        {
            Vector256<byte> low = Vector256.LoadUnsafe(ref text, (nuint)(i * Width));
            Vector256<byte> high = Vector256.LoadUnsafe(ref text, (nuint)(i * Width) + 32);
            ulong lineBreaks = MaskOf(
                Vector256.Equals(low, feed) | Vector256.Equals(low, carriage),
                Vector256.Equals(high, feed) | Vector256.Equals(high, carriage)
            );
            breaks[i] = lineBreaks;
            ends[i] = lineBreaks | MaskOf(Vector256.Equals(low, between), Vector256.Equals(high, between));
            quotes |= Vector256.Equals(low, quote) | Vector256.Equals(high, quote);
        }

        return quotes != Vector256<byte>.Zero;
    }
}
#endif
