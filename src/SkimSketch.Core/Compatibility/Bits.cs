using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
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

#if NET
    /// <summary>The 64-bit products of the low 32 bits. Needs AVX2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<ulong> MultiplyLowHalves(Vector256<ulong> a, Vector256<ulong> b) =>
        Avx2.Multiply(a.AsUInt32(), b.AsUInt32());
#endif

    /// <summary>The floor of the binary logarithm, for a positive number.</summary>
    public static int Log2(long value)
    {
        int log = 0;
        while ((value >>= 1) > 0)
        {
            log++;
        }

        return log;
    }

    public static int FloorPowerOfTwo(long value) => 1 << Log2(value);

    /// <summary>By how much the first exceeds the second, or zero, without a branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Excess(int value, int other) => (value - other) & ((other - value) >> 31);

    /// <summary>The absolute value, without the branch and the exception of <see cref="Math.Abs(long)"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Magnitude(long value) => (value ^ (value >> 63)) - (value >> 63);
}
