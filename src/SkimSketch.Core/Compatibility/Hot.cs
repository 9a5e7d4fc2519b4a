using System.Reflection;
using System.Runtime.CompilerServices;

namespace SkimSketch.Compatibility;

/// <summary>Aids for the loops that see every row or every key.</summary>
internal static class Hot
{
    /// <summary>
    /// AggressiveOptimization, which .NET Framework ignores. A script often ends before tiered compilation would get to
    /// these methods, and until then they run several times slower.
    /// </summary>
    public const MethodImplOptions Loop = (MethodImplOptions)512;

    private static int _isCompiling;

    /// <summary>Compiles the loops on another core, once, while the caller is still busy compiling the way to them.</summary>
    public static void CompileAhead()
    {
        // .NET Framework, version 4, has no tiers to get ahead of.
        if (Environment.ProcessorCount > 1 && Environment.Version.Major > 4 && Interlocked.Exchange(ref _isCompiling, 1) == 0)
        {
            new Thread(Compile) { IsBackground = true }.Start();
        }

        static void Compile()
        {
            const BindingFlags All =
                BindingFlags.DeclaredOnly
                | BindingFlags.Instance
                | BindingFlags.Static
                | BindingFlags.Public
                | BindingFlags.NonPublic;

            // Backwards by name, so that sketches come before estimators.
            foreach (
                Type type in typeof(Hot).Assembly.GetTypes().OrderByDescending(type => type.Namespace, StringComparer.Ordinal)
            )
            {
                foreach (MethodBase method in type.GetMethods(All).Concat<MethodBase>(type.GetConstructors(All)))
                {
                    if (((int)method.MethodImplementationFlags & (int)Loop) != 0 && !method.ContainsGenericParameters)
                    {
                        RuntimeHelpers.PrepareMethod(method.MethodHandle);
                    }
                }
            }
        }
    }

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
