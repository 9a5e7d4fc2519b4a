using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
#endif

namespace SkimSketch.Keys;

/// <summary>
/// Steps on a run of bytes that is not empty, a vector at a time. Nothing is checked: the caller sees to it that
/// <see cref="Slack"/> bytes may be read after the text, and written after its copy.
/// </summary>
internal readonly struct AsciiRun(bool foldsCase)
{
    public const int Slack = 32;

#if NET
    private readonly Vector256<byte> _caseBit = Vector256.Create((byte)(foldsCase ? 0x20 : 0));

    /// <summary>Copies a text, in lower case if so asked. False if it is not all ASCII.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryCopy(ref byte text, int length, ref byte target)
    {
        for (nuint at = 0; ; at += Slack)
        {
            Vector256<byte> bytes = Vector256.LoadUnsafe(ref text, at);
            (bytes | (InRange(bytes, 'A', 26) & _caseBit)).StoreUnsafe(ref target, at);
            uint foreign = bytes.ExtractMostSignificantBits();
            if (length <= Slack)
            {
                return foreign << (Slack - length) == 0;
            }

            if (foreign != 0)
            {
                return false;
            }

            length -= Slack;
        }
    }

    /// <summary>Whether a text is digits alone, and at most <see cref="Slack"/> of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsDigits(ref byte text, int length) =>
        length <= Slack
        && ~InRange(Vector256.LoadUnsafe(ref text), '0', 10).ExtractMostSignificantBits() << (Slack - length) == 0;

    // The range is moved to the lowest signed bytes, as only signed ones compare in one instruction.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<byte> InRange(Vector256<byte> bytes, char first, int count) =>
        Vector256
            .LessThan((bytes + Vector256.Create((byte)(128 - first))).AsSByte(), Vector256.Create((sbyte)(count - 128)))
            .AsByte();
#else
    /// <summary>Copies a text, in lower case if so asked. False if it is not all ASCII.</summary>
    public bool TryCopy(ref byte text, int length, ref byte target)
    {
        int all = 0;
        for (int at = 0; at < length; at++)
        {
            byte value = Unsafe.Add(ref text, at);
            Unsafe.Add(ref target, at) = foldsCase && (uint)(value - 'A') < 26 ? (byte)(value | 0x20) : value;
            all |= value;
        }

        return all < 0x80;
    }

    /// <summary>Whether a text is digits alone.</summary>
    public static bool IsDigits(ref byte text, int length)
    {
        int at = 0;
        while (at < length && (uint)(Unsafe.Add(ref text, at) - '0') <= 9)
        {
            at++;
        }

        return at == length;
    }
#endif
}
