using System.Runtime.CompilerServices;

namespace SkimSketch.Estimation;

/// <summary>The few statistical functions that the estimators share.</summary>
internal static class Statistics
{
    /// <summary>The z for which a normal variable lies within z deviations of its mean with the given probability.</summary>
    public static double TwoSidedQuantile(double confidence)
    {
        // Abramowitz and Stegun 26.2.23, good to 0.00045.
        double t = Math.Sqrt(-2 * Math.Log((1 - confidence) / 2));
        return Math.Max(
            0,
            t - ((2.515517 + (t * (0.802853 + (t * 0.010328)))) / (1 + (t * (1.432788 + (t * (0.189269 + (t * 0.001308)))))))
        );
    }

    /// <summary>Reorders its argument.</summary>
    public static double Median(double[] values)
    {
        Array.Sort(values);
        return (values[values.Length / 2] + values[(values.Length - 1) / 2]) / 2;
    }

    /// <summary>One partial sum after another, so that every build and processor rounds alike.</summary>
    [MethodImpl(Hot.Loop)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double even = 0,
            odd = 0;
        int i = 0;
        for (; i + 1 < a.Length; i += 2)
        {
            even += a[i] * b[i];
            odd += a[i + 1] * b[i + 1];
        }

        return even + odd + (i < a.Length ? a[i] * b[i] : 0);
    }
}
