#if NET
using System.Buffers.Binary;
using System.IO.Hashing;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace SkimSketch.Keys;

/// <summary>
/// XXH3 for keys of 4 to 32 bytes, with the seed mixed into its secret once and not for each key. The library gives the same
/// numbers, but cannot be inlined, and runs unoptimised for the first million rows or so of a process.
/// </summary>
internal readonly struct ShortKeyHash(long seed)
{
    // The first seven words of XXH3's default secret.
    private const ulong S0 = 0xBE4BA423396CFEB8,
        S1 = 0x1CAD21F72C81017C,
        S2 = 0xDB979083E96DD4DE,
        S3 = 0x1F67B3B7A4A44072;
    private const ulong S4 = 0x78E5C0CC4EE679CB,
        S5 = 0x2172FFCC7DD05A82,
        S6 = 0x8E2443F7744608B8;

    private readonly ulong _upTo8 = (S1 ^ S2) - ((ulong)seed ^ ((ulong)BinaryPrimitives.ReverseEndianness((uint)seed) << 32));
    private readonly ulong _low16 = (S3 ^ S4) + (ulong)seed,
        _high16 = (S5 ^ S6) - (ulong)seed;
    private readonly ulong _a = S0 + (ulong)seed,
        _b = S1 - (ulong)seed,
        _c = S2 + (ulong)seed,
        _d = S3 - (ulong)seed;

    /// <summary>Any length is allowed; the others go to the library.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Of(ref byte key, int length)
    {
        ulong hash;
        if ((uint)(length - 4) > 28 || !BitConverter.IsLittleEndian)
        {
            return XxHash3.HashToUInt64(System.Runtime.InteropServices.MemoryMarshal.CreateReadOnlySpan(ref key, length), seed);
        }

        if (length > 16)
        {
            hash =
                ((ulong)length * 0x9E3779B185EBCA87)
                + Fold(Read<ulong>(ref key, 0) ^ _a, Read<ulong>(ref key, 8) ^ _b)
                + Fold(Read<ulong>(ref key, length - 16) ^ _c, Read<ulong>(ref key, length - 8) ^ _d);
        }
        else if (length > 8)
        {
            ulong low = Read<ulong>(ref key, 0) ^ _low16,
                high = Read<ulong>(ref key, length - 8) ^ _high16;
            hash = (ulong)length + BinaryPrimitives.ReverseEndianness(low) + high + Fold(low, high);
        }
        else
        {
            const ulong Multiplier = 0x9FB21C651E98DF25;
            hash = (Read<uint>(ref key, length - 4) + ((ulong)Read<uint>(ref key, 0) << 32)) ^ _upTo8;
            hash = (hash ^ BitOperations.RotateLeft(hash, 49) ^ BitOperations.RotateLeft(hash, 24)) * Multiplier;
            hash = (hash ^ ((hash >> 35) + (ulong)length)) * Multiplier;
            return hash ^ (hash >> 28);
        }

        hash = (hash ^ (hash >> 37)) * 0x165667919E3779F9;
        return hash ^ (hash >> 32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Read<T>(ref byte key, int offset) => Unsafe.ReadUnaligned<T>(ref Unsafe.Add(ref key, offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Fold(ulong a, ulong b) => (a * b) ^ Bits.MultiplyHigh(a, b);
}
#endif
