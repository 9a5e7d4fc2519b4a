namespace SkimSketch.Sketches.Hashing;

/// <summary>SplitMix64: draws the coefficients of the hash families from a seed. Part of the saved format.</summary>
internal sealed class SeedSequence(long seed, SeedSequence.Purpose purpose)
{
    private ulong _state = Mix((ulong)seed) ^ Mix((ulong)purpose);

    /// <summary>Each family draws from a sequence of its own, so that the families are independent.</summary>
    public enum Purpose
    {
        Buckets = 1,
        Signs = 2,
        DenseTable = 3,
    }

    public static ulong Mix(ulong x)
    {
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }

    public ulong Next() => Mix(_state += 0x9E3779B97F4A7C15);
}
