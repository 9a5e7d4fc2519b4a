#if !NET
using System.Text;

namespace SkimSketch.Compatibility;

/// <summary>The span overloads of .NET 8 that the source uses, for netstandard2.0.</summary>
internal static unsafe class SpanShims
{
    public static string GetString(this Encoding encoding, ReadOnlySpan<byte> bytes)
    {
        fixed (byte* start = bytes)
        {
            return bytes.IsEmpty ? "" : encoding.GetString(start, bytes.Length);
        }
    }

    public static int GetChars(this Encoding encoding, ReadOnlySpan<byte> bytes, Span<char> chars)
    {
        fixed (byte* source = bytes)
        fixed (char* target = chars)
        {
            return bytes.IsEmpty ? 0 : encoding.GetChars(source, bytes.Length, target, chars.Length);
        }
    }

    public static int Count(this ReadOnlySpan<byte> bytes, byte value)
    {
        int count = 0;
        foreach (byte b in bytes)
        {
            count += b == value ? 1 : 0;
        }

        return count;
    }
}
#endif
