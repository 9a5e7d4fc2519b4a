using System.Reflection;
using System.Runtime.CompilerServices;
using SkimSketch.Sketches;
using SkimSketch.Sketches.Hybrid;
using SkimSketch.Sketches.Pages;

namespace SkimSketch.Scanning;

/// <summary>
/// Compiles the loops that a sketch needs once it is no longer exact. Feeding is serial, so meanwhile another core is idle.
/// </summary>
internal static class SketchWarmUp
{
    private static int _isStarted;

    public static void Start()
    {
        // .NET Framework, version 4, has no tiers to get ahead of.
        if (Interlocked.Exchange(ref _isStarted, 1) == 0 && Environment.ProcessorCount > 1 && Environment.Version.Major > 4)
        {
            new Thread(Compile) { IsBackground = true }.Start();
        }
    }

    private static void Compile()
    {
        const BindingFlags All =
            BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;
        Type[] inOrderOfUse =
        [
            typeof(KeyNames),
            typeof(SkimmedSynopsis),
            typeof(DenseTable),
            typeof(Residue),
            typeof(CountRow),
            typeof(WaitingRows),
            typeof(PageCode),
            typeof(NumberRun),
            typeof(Cells),
        ];
        foreach (MethodInfo method in inOrderOfUse.SelectMany(type => type.GetMethods(All)))
        {
            if (((int)method.MethodImplementationFlags & (int)Hot.Loop) == (int)Hot.Loop && !method.ContainsGenericParameters)
            {
                RuntimeHelpers.PrepareMethod(method.MethodHandle);
            }
        }
    }
}
