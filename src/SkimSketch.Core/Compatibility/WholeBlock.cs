using System.Runtime.CompilerServices;
#if NET
using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
#endif

namespace SkimSketch.Compatibility;

/// <summary>
/// Looks at every byte of a block. The runtime has the same searches, but they are several times slower until tiered
/// compilation gets to them, which takes most of a shell's first large file.
/// </summary>
internal static class WholeBlock
{
    public static bool Has(ReadOnlySpan<byte> text, byte value) => Count(text, value) > 0;

    public static int Count(ReadOnlySpan<byte> text, byte value) => Count(text, byte.MaxValue, value);

    public static bool IsAscii(ReadOnlySpan<byte> text) => Count(text, 0x80, 0x80) == 0;

    // The bytes whose bits under the mask are those of the value.
    [MethodImpl(Hot.Loop)]
    private static int Count(ReadOnlySpan<byte> text, byte mask, byte value)
    {
        int count = 0;
        int at = 0;
#if NET
        ref byte start = ref MemoryMarshal.GetReference(text);
        Vector256<byte> masks = Vector256.Create(mask);
        Vector256<byte> values = Vector256.Create(value);
        for (; at <= text.Length - Vector256<byte>.Count; at += Vector256<byte>.Count)
        {
            Vector256<byte> bytes = Vector256.LoadUnsafe(ref start, (uint)at);
            count += BitOperations.PopCount(Vector256.Equals(bytes & masks, values).ExtractMostSignificantBits());
        }
#endif
        for (; at < text.Length; at++)
        {
            count += (text[at] & mask) == value ? 1 : 0;
        }

        return count;
    }
}
