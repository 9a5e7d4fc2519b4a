using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
#endif

namespace SkimSketch.Sketches.Hashing;

/// <summary>
/// The method's h: Dietzfelbinger's multiply-add-shift over the two halves of a key, which maps any two keys to
/// independent, uniform 32-bit numbers. Any subset of those bits is pairwise independent too.
/// </summary>
internal readonly struct PairwiseHash(SeedSequence random)
{
    private readonly ulong _low = random.Next(),
        _high = random.Next(),
        _offset = random.Next();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Of(ulong key) => (uint)(((_low * (uint)key) + (_high * (key >> 32)) + _offset) >> 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Bucket(ulong key, int buckets) => Scale(Of(key), buckets);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Scale(uint hash, int buckets) => (int)(((ulong)hash * (uint)buckets) >> 32);

#if NET
    /// <summary>Writes the hash of each key, in the low half of a number whose high half is arbitrary.</summary>
    [MethodImpl(Hot.Loop | MethodImplOptions.NoInlining)]
    public unsafe void Of(ReadOnlySpan<ulong> keys, ulong* hashes)
    {
        int i = 0;
        if (Avx2.IsSupported)
        {
            Vector256<ulong> low = Vector256.Create(_low),
                high = Vector256.Create(_high),
                offset = Vector256.Create(_offset);
            Vector256<ulong> lowTop = low >>> 32,
                highTop = high >>> 32;
            for (; i + 4 <= keys.Length; i += 4)
            {
                Vector256<ulong> x = Vector256.Create(keys.Slice(i, 4)),
                    y = x >>> 32;
                Vector256<ulong> bottom = Bits.MultiplyLowHalves(low, x) + Bits.MultiplyLowHalves(high, y) + offset;
                ((bottom >>> 32) + Bits.MultiplyLowHalves(lowTop, x) + Bits.MultiplyLowHalves(highTop, y)).Store(hashes + i);
            }
        }

        for (; i < keys.Length; i++)
        {
            hashes[i] = Of(keys[i]);
        }
    }
#endif
}
