using System.Runtime.CompilerServices;
#if NET
using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
#endif

namespace SkimSketch.Sources.Json;

/// <summary>Finds the end of a string or number in a padded block. Each gives -1 if it is cut short or not valid.</summary>
internal static class JsonScalars
{
    /// <summary>The closing quote of the string whose text starts at a position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int EndOfString(byte[] data, int position, int length)
    {
        int end = NextMark(data, position, length);
        return end < length && data[end] == '"' ? end : EndOfEscapedString(data, end, length);
    }

    /// <summary>Whether the text of a valid string has a backslash.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool HasEscape(byte[] data, int start, int length) => NextMark(data, start, start + length) < start + length;

    /// <summary>The position after a number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int EndOfNumber(byte[] data, int position, int length)
    {
        int start = position < length && data[position] == '-' ? position + 1 : position;
        int end = EndOfDigits(data, start, length);
        if (end == start || end >= length || (data[start] == '0' && end > start + 1))
        {
            return -1;
        }

        return data[end] == '.' || (data[end] | 0x20) == 'e' ? EndOfFraction(data, end, length) : end;
    }

    [MethodImpl(Hot.Loop)]
    private static int EndOfEscapedString(byte[] data, int position, int length)
    {
        while (position + 1 < length && data[position] == '\\')
        {
            bool isUnit = data[position + 1] == 'u' && position + 6 <= length && AreHexDigits(data.AsSpan(position + 2, 4));
            if (!isUnit && (char)data[position + 1] is not ('"' or '\\' or '/' or 'b' or 'f' or 'n' or 'r' or 't'))
            {
                return -1;
            }

            position = NextMark(data, position + (isUnit ? 6 : 2), length);
        }

        return position < length && data[position] == '"' ? position : -1;
    }

    [MethodImpl(Hot.Loop)]
    private static int EndOfFraction(byte[] data, int position, int length)
    {
        if (data[position] == '.')
        {
            int digits = position + 1;
            position = EndOfDigits(data, digits, length);
            if (position == digits || position >= length)
            {
                return -1;
            }
        }

        if ((data[position] | 0x20) != 'e')
        {
            return position;
        }

        int exponent = position + (data[position + 1] is (byte)'+' or (byte)'-' ? 2 : 1);
        position = EndOfDigits(data, exponent, length);
        return position == exponent || position >= length ? -1 : position;
    }

    private static bool AreHexDigits(ReadOnlySpan<byte> text)
    {
        foreach (byte digit in text)
        {
            if ((uint)(digit - '0') > 9 && (uint)((digit | 0x20) - 'a') > 5)
            {
                return false;
            }
        }

        return true;
    }

    // The next quote, backslash or control character; if there is none, a position at or past the end.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int NextMark(byte[] data, int position, int length)
    {
#if NET
        for (; position < length; position += Vector256<byte>.Count)
        {
            Vector256<byte> text = Vector256.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(data), (uint)position);
            Vector256<byte> marks =
                Vector256.Equals(text, Vector256.Create((byte)'"'))
                | Vector256.Equals(text, Vector256.Create((byte)'\\'))
                | Vector256.Equals(text & Vector256.Create((byte)0xE0), Vector256<byte>.Zero);
            uint bits = marks.ExtractMostSignificantBits();
            if (bits != 0)
            {
                return position + BitOperations.TrailingZeroCount(bits);
            }
        }
#else
        while (position < length && data[position] is >= (byte)' ' and not ((byte)'"' or (byte)'\\'))
        {
            position++;
        }
#endif
        return position;
    }

    // The first byte that is no digit; if there is none, a position at or past the end.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EndOfDigits(byte[] data, int position, int length)
    {
#if NET
        for (; position < length; position += Vector128<byte>.Count)
        {
            Vector128<byte> text = Vector128.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(data), (uint)position);
            Vector128<byte> others = Vector128.GreaterThan(text - Vector128.Create((byte)'0'), Vector128.Create((byte)9));
            uint bits = others.ExtractMostSignificantBits();
            if (bits != 0)
            {
                return position + BitOperations.TrailingZeroCount(bits);
            }
        }
#else
        while (position < length && (uint)(data[position] - '0') <= 9)
        {
            position++;
        }
#endif
        return position;
    }
}
