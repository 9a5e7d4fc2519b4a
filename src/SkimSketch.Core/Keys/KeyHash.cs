using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace SkimSketch.Keys;

/// <summary>
/// <see cref="KeyEncoder.Hash"/> for a loop over many keys. XXH3 of 4 to 32 bytes is written out, with the seed mixed into its
/// secret once and not for each key. The library gives the same numbers, but cannot be inlined.
/// </summary>
internal sealed class KeyHash(long seed)
{
    /// <summary>The ways to hash a key, among which its length chooses.</summary>
    public const int Ways = 4;

    // The first seven words of XXH3's default secret.
    private const ulong S0 = 0xBE4BA423396CFEB8;
    private const ulong S1 = 0x1CAD21F72C81017C;
    private const ulong S2 = 0xDB979083E96DD4DE;
    private const ulong S3 = 0x1F67B3B7A4A44072;
    private const ulong S4 = 0x78E5C0CC4EE679CB;
    private const ulong S5 = 0x2172FFCC7DD05A82;
    private const ulong S6 = 0x8E2443F7744608B8;

    private readonly ulong _upTo8 = (S1 ^ S2) - ((ulong)seed ^ ((ulong)BinaryPrimitives.ReverseEndianness((uint)seed) << 32));
    private readonly ulong _low16 = (S3 ^ S4) + (ulong)seed;
    private readonly ulong _high16 = (S5 ^ S6) - (ulong)seed;
    private readonly ulong _a = S0 + (ulong)seed;
    private readonly ulong _b = S1 - (ulong)seed;
    private readonly ulong _c = S2 + (ulong)seed;
    private readonly ulong _d = S3 - (ulong)seed;

    public static byte WayOf(int length) =>
        length switch
        {
            < 4 or > 32 => 0,
            <= 8 => 1,
            <= 16 => 2,
            _ => 3,
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Of(byte[] bytes, int start, int length)
    {
        if ((uint)(length - 4) > 28 || !BitConverter.IsLittleEndian)
        {
            return ByLibrary(bytes, start, length);
        }

        ref byte key = ref bytes[start];
        ulong hash;
        if (length > 16)
        {
            hash = Avalanche(
                ((ulong)length * 0x9E3779B185EBCA87)
                    + Fold(Read<ulong>(ref key, 0) ^ _a, Read<ulong>(ref key, 8) ^ _b)
                    + Fold(Read<ulong>(ref key, length - 16) ^ _c, Read<ulong>(ref key, length - 8) ^ _d)
            );
        }
        else if (length > 8)
        {
            ulong low = Read<ulong>(ref key, 0) ^ _low16;
            ulong high = Read<ulong>(ref key, length - 8) ^ _high16;
            hash = Avalanche((ulong)length + BinaryPrimitives.ReverseEndianness(low) + high + Fold(low, high));
        }
        else
        {
            const ulong Multiplier = 0x9FB21C651E98DF25;
            hash = (Read<uint>(ref key, length - 4) + ((ulong)Read<uint>(ref key, 0) << 32)) ^ _upTo8;
            hash = (hash ^ ((hash << 49) | (hash >> 15)) ^ ((hash << 24) | (hash >> 40))) * Multiplier;
            hash = (hash ^ ((hash >> 35) + (ulong)length)) * Multiplier;
            hash ^= hash >> 28;
        }

        return Math.Min(hash, KeyEncoder.Vacant - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Avalanche(ulong hash)
    {
        hash = (hash ^ (hash >> 37)) * 0x165667919E3779F9;
        return hash ^ (hash >> 32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Read<T>(ref byte key, int offset) => Unsafe.ReadUnaligned<T>(ref Unsafe.Add(ref key, offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Fold(ulong a, ulong b) => (a * b) ^ Bits.MultiplyHigh(a, b);

    [MethodImpl(Hot.Loop)]
    private ulong ByLibrary(byte[] bytes, int start, int length) => KeyEncoder.Hash(bytes.AsSpan(start, length), seed);
}
