using CsCheck;

// Some tests measure the whole process's memory.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace SkimSketch.Tests;

internal static class Support
{
    public static readonly SketchOptions Tiny = new() { Memory = 16 << 10 };

    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static Sketch Of<T>(IEnumerable<T> keys, SketchOptions? options = null)
    {
        var sketch = new Sketch(options);
        foreach (T key in keys)
        {
            sketch.Add(key);
        }

        return sketch;
    }

    public static SketchException Refused(SketchError expected, Action action)
    {
        SketchException error = Assert.Throws<SketchException>(action);
        Assert.Equal(expected, error.Error);
        return error;
    }

    public static void Holds(double truth, JoinEstimate answer) =>
        Assert.InRange(truth, answer.LowerBound!.Value, answer.UpperBound!.Value);

    /// <summary>CsCheck seeds only its first case, so each case is run as a first one.</summary>
    public static void ForAll<T>(this Gen<T> cases, int count, Action<T> assert)
    {
        for (uint i = 1; i <= count; i++)
        {
            cases.Sample(assert, seed: new PCG(i, i * 0x9E3779B97F4A7C15).ToString(), iter: 1, threads: 1);
        }
    }

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "SkimSketch.psd1")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);
}
