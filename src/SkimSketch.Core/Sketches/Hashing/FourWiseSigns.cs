using System.Runtime.CompilerServices;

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

    // 2^61 is 1 in this field, so the bits above it add to those below. Three steps stay within 64 bits unreduced.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong MultiplyAdd(ulong a, ulong x, ulong b) => Reduce(a * x) + (Bits.MultiplyHigh(a, x) << 3) + b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Reduce(ulong x) => (x & Prime) + (x >> 61);
}
