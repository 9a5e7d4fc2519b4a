using System.Runtime.CompilerServices;
using System.Text;

namespace SkimSketch.Keys;

/// <summary>Operations on UTF-8 bytes that must not depend on the runtime's idea of Unicode.</summary>
internal static class Utf8Text
{
    public static string Decode(ReadOnlySpan<byte> text) => Encoding.UTF8.GetString(text);

    public static string Quote(ReadOnlySpan<byte> text) => Display.Quote(Decode(text.Slice(0, Math.Min(text.Length, 400))));

    /// <summary>Drops the blanks around a key.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> text) =>
        !text.IsEmpty && (sbyte)text[0] > ' ' && (sbyte)text[text.Length - 1] > ' ' ? text : TrimWithCare(text);

    private static ReadOnlySpan<byte> TrimWithCare(ReadOnlySpan<byte> text)
    {
        while (!text.IsEmpty && IsBlank(Read(text, out int length)))
        {
            text = text.Slice(length);
        }

        while (!text.IsEmpty)
        {
            int last = text.Length - 1;
            while (last > 0 && text.Length - last < 4 && (text[last] & 0xC0) == 0x80)
            {
                last--;
            }

            if (!IsBlank(Read(text.Slice(last), out int length)) || last + length != text.Length)
            {
                break;
            }

            text = text.Slice(0, last);
        }

        return text;
    }

    public static bool IsAscii(ReadOnlySpan<byte> text)
    {
#if NET
        return Ascii.IsValid(text);
#else
        int all = 0;
        foreach (byte b in text)
        {
            all |= b;
        }

        return all < 0x80;
#endif
    }

    public static bool IsValid(ReadOnlySpan<byte> text)
    {
#if NET
        return System.Text.Unicode.Utf8.IsValid(text);
#else
        while (!text.IsEmpty && Read(text, out int length) >= 0)
        {
            text = text.Slice(length);
        }

        return text.IsEmpty;
#endif
    }

    /// <summary>The first code point, or -1 for a byte that starts none.</summary>
    public static int Read(ReadOnlySpan<byte> text, out int length)
    {
        int first = text[0];
        length = 1;
        if (first < 0x80)
        {
            return first;
        }

        (int size, int least) =
            first >= 0xF0 ? (4, 0x10000)
            : first >= 0xE0 ? (3, 0x800)
            : (2, 0x80);
        if (first is < 0xC2 or > 0xF4 || text.Length < size)
        {
            return -1;
        }

        int code = first & (0x7F >> size);
        for (int i = 1; i < size; i++)
        {
            if ((text[i] & 0xC0) != 0x80)
            {
                return -1;
            }

            code = (code << 6) | (text[i] & 0x3F);
        }

        if (code < least || code is > 0x10FFFF or (>= 0xD800 and <= 0xDFFF))
        {
            return -1;
        }

        length = size;
        return code;
    }

    public static void Write(int code, ByteBuffer target)
    {
        if (code < 0x80)
        {
            target.Append((byte)code);
            return;
        }

        int following =
            code < 0x800 ? 1
            : code < 0x10000 ? 2
            : 3;
        target.Append((byte)((0xFF80 >> following) | (code >> (6 * following))));
        while (following-- > 0)
        {
            target.Append((byte)(0x80 | ((code >> (6 * following)) & 0x3F)));
        }
    }

    // Unicode's White_Space, the NUL of fixed-width exports, and two invisible spaces that copying and concatenating leave.
    private static bool IsBlank(int code) =>
        code
            is 0 or 0x20
                or (>= 0x09 and <= 0x0D)
                or 0x85
                or 0xA0
                or 0x1680
                or (>= 0x2000 and <= 0x200B)
                or 0x2028
                or 0x2029
                or 0x202F
                or 0x205F
                or 0x3000
                or 0xFEFF;
}
