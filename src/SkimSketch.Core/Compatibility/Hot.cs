using System.Runtime.CompilerServices;

namespace SkimSketch.Compatibility;

/// <summary>Aids for the loops that see every row or every key.</summary>
internal static class Hot
{
    /// <summary>
    /// AggressiveOptimization, which .NET Framework ignores. A script often ends before tiered compilation would get to
    /// these methods, and until then they run several times slower. Inlining one would only compile it again in each caller.
    /// </summary>
    public const MethodImplOptions Loop = (MethodImplOptions)512 | MethodImplOptions.NoInlining;

    /// <summary>
    /// For a method that runs once for each batch. Tiered compilation would otherwise compile it, and all below it, into each
    /// of its callers, which takes longer than it saves.
    /// </summary>
    public const MethodImplOptions Step = MethodImplOptions.NoInlining;

    /// <summary>Starts loading a place into the cache, where the processor has an instruction for that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch<T>(ref T place)
    {
#if NET
        if (System.Runtime.Intrinsics.X86.Sse.IsSupported)
        {
            // The address need not be pinned: a stale one only wastes the hint.
            System.Runtime.Intrinsics.X86.Sse.Prefetch0(Unsafe.AsPointer(ref place));
        }
#else
        _ = Unsafe.AsPointer(ref place);
#endif
    }
}
