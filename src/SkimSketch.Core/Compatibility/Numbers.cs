using System.Runtime.CompilerServices;

namespace SkimSketch.Compatibility;

/// <summary>Floating-point helpers that netstandard2.0 lacks.</summary>
internal static class Numbers
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsFinite(double value) => Math.Abs(value) <= double.MaxValue;

    /// <summary>Unlike <c>Math.Clamp</c>, accepts an empty range, where the lower limit wins.</summary>
    public static double Clamp(double value, double low, double high) => Math.Max(low, Math.Min(high, value));

    public static double Square(double value) => value * value;
}
