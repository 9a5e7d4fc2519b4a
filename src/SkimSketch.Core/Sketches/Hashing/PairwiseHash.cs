using System.Runtime.CompilerServices;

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
}
