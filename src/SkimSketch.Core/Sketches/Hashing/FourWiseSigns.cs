using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
#endif

namespace SkimSketch.Sketches.Hashing;

/// <summary>
/// The method's ξ: a random cubic over the field of 2^61 − 1 elements. Its values at any four keys are independent and
/// uniform, so each of their bits is a four-wise independent family of signs, and the families are independent.
/// </summary>
internal readonly struct FourWiseSigns(SeedSequence random)
{
    public const int Families = 60;

    private const ulong Prime = (1UL << 61) - 1;

    private readonly ulong _a = random.Next() % Prime,
        _b = random.Next() % Prime,
        _c = random.Next() % Prime,
        _d = random.Next() % Prime;

    /// <summary>+1 or −1, from one bit of <see cref="Of(ulong)"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Sign(ulong bits, int family) => 1 - (long)(((bits >> family) & 1) << 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Of(ulong key)
    {
        ulong x = Reduce(key);
        ulong value = Reduce(MultiplyAdd(MultiplyAdd(MultiplyAdd(_a, x, _b), x, _c), x, _d));
        return value >= Prime ? value - Prime : value;
    }

#if NET
    /// <summary>Writes <see cref="Of(ulong)"/> of each key.</summary>
    [MethodImpl(Hot.Loop | MethodImplOptions.NoInlining)]
    public unsafe void Of(ReadOnlySpan<ulong> keys, ulong* values)
    {
        int i = 0;
        for (; Avx2.IsSupported && i + 4 <= keys.Length; i += 4)
        {
            Vector256<ulong> x = Reduce(Vector256.Create(keys.Slice(i, 4)));
            Vector256<ulong> value = MultiplyAdd(MultiplyAdd(MultiplyAdd(Vector256.Create(_a), x, _b), x, _c), x, _d);
            ((value + ((value + Vector256<ulong>.One) >>> 61)) & Vector256.Create(Prime)).Store(values + i);
        }

        for (; i < keys.Length; i++)
        {
            values[i] = Of(keys[i]);
        }
    }

    // In halves of 32 bits: 2^64 is 8 in this field, and the middle product straddles 2^61 at its bit 29.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> MultiplyAdd(Vector256<ulong> a, Vector256<ulong> x, ulong b)
    {
        Vector256<ulong> middle = Bits.MultiplyLowHalves(a >>> 32, x) + Bits.MultiplyLowHalves(a, x >>> 32);
        Vector256<ulong> outer = (Bits.MultiplyLowHalves(a >>> 32, x >>> 32) << 3) + Reduce(Bits.MultiplyLowHalves(a, x));
        return Reduce(outer + (middle >>> 29) + ((middle << 35) >>> 3) + Vector256.Create(b));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> Reduce(Vector256<ulong> x) => (x & Vector256.Create(Prime)) + (x >>> 61);
#endif

    // 2^61 is 1 in this field, so the bits above it add to those below. Three steps stay within 64 bits unreduced.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong MultiplyAdd(ulong a, ulong x, ulong b) => Reduce(a * x) + (Bits.MultiplyHigh(a, x) << 3) + b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Reduce(ulong x) => (x & Prime) + (x >> 61);
}
