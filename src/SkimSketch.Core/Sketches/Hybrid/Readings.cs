using System.Runtime.CompilerServices;

namespace SkimSketch.Sketches.Hybrid;

/// <summary>One key's count according to each of the three tables.</summary>
internal readonly record struct Readings(long A, long B, long C)
{
    public long Median => Math.Max(Math.Min(A, B), Math.Min(Math.Max(A, B), C));

    /// <summary>Whether all three are beyond a bar, on the same side of zero. Noise seldom is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AllExceed(long bar) => ((A > bar) & (B > bar) & (C > bar)) | ((A < -bar) & (B < -bar) & (C < -bar));
}
