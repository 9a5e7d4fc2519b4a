using System.Runtime.CompilerServices;
using SkimSketch.Sketches.Hashing;

namespace SkimSketch.Planning.Trees;

/// <summary>Random numbers from a seed, so that a question asked twice gets the same answer.</summary>
internal sealed class Coins(ulong seed)
{
    private ulong _state = SeedSequence.Mix(seed);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Next()
    {
        _state += 0x9E3779B97F4A7C15;
        return SeedSequence.Mix(_state);
    }

    /// <summary>From 0, and below 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform() => (long)(Next() >> 11) * (1.0 / (1L << 53));
}
