using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics.X86;
#endif

namespace SkimSketch.Compatibility;

/// <summary>Integer operations that netstandard2.0 lacks. Both builds give the same results.</summary>
internal static class Bits
{
    /// <summary>Returns the high half of the 128-bit product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong MultiplyHigh(ulong a, ulong b)
    {
#if NET
        return Bmi2.X64.IsSupported ? Bmi2.X64.MultiplyNoFlags(a, b) : Math.BigMul(a, b, out _);
#else
        ulong aLow = (uint)a,
            aHigh = a >> 32,
            bLow = (uint)b,
            bHigh = b >> 32;
        ulong middle = (aHigh * bLow) + ((aLow * bLow) >> 32);
        return (aHigh * bHigh) + (middle >> 32) + (((aLow * bHigh) + (uint)middle) >> 32);
#endif
    }

    /// <summary>The bits that a number needs: none for zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Length(ulong value)
    {
#if NET
        return 64 - System.Numerics.BitOperations.LeadingZeroCount(value);
#else
        // Up to 32 bits convert exactly, and the exponent is then the logarithm.
        int high = value >> 32 == 0 ? 0 : 32;
        return value == 0 ? 0 : high + (int)(BitConverter.DoubleToInt64Bits((uint)(value >> high)) >> 52) - 1022;
#endif
    }

    /// <summary>The place of the lowest bit that is set, for a number other than zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int TrailingZeros(ulong value) =>
#if NET
        System.Numerics.BitOperations.TrailingZeroCount(value);
#else
        Length(value & (0 - value)) - 1;
#endif

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Reverse(uint value)
    {
        value = ((value >> 1) & 0x55555555) | ((value & 0x55555555) << 1);
        value = ((value >> 2) & 0x33333333) | ((value & 0x33333333) << 2);
        value = ((value >> 4) & 0x0F0F0F0F) | ((value & 0x0F0F0F0F) << 4);
        return System.Buffers.Binary.BinaryPrimitives.ReverseEndianness(value);
    }

    /// <summary>The floor of the binary logarithm, for a positive number.</summary>
    public static int Log2(long value) => Length((ulong)Math.Max(value, 1)) - 1;

    public static int FloorPowerOfTwo(long value) => 1 << Log2(value);

    /// <summary>By how much the first exceeds the second, or zero, without a branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Excess(int value, int other) => (value - other) & ((other - value) >> 31);

    /// <summary>The absolute value, without the branch and the exception of <see cref="Math.Abs(long)"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Magnitude(long value) => (value ^ (value >> 63)) - (value >> 63);
}
