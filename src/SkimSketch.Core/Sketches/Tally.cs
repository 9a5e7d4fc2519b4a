using System.Runtime.CompilerServices;

namespace SkimSketch.Sketches;

/// <summary>What is known of a set of rows. All of it is linear, so deletions and merges are additions.</summary>
/// <param name="Count">Net rows.</param>
/// <param name="Valued">Net rows that have a value: the divisor of an average.</param>
/// <param name="Sum">The sum of their values.</param>
/// <param name="SumError">What rounding took from the sum, so that deleting a huge value gives the small ones back.</param>
internal readonly record struct Tally(long Count, long Valued = 0, double Sum = 0, float SumError = 0)
{
    public bool IsZero => (Count | Valued) == 0 && Sum == 0;

    /// <summary>The tally of a row that stands for <paramref name="weight"/> rows; NaN is an empty value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Tally OfRow(long weight, double value) =>
        double.IsNaN(value) ? new(weight) : new(weight, weight, weight * value);

    public static Tally operator -(in Tally a) => new(-a.Count, -a.Valued, -a.Sum, -a.SumError);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Tally operator +(in Tally a, in Tally b)
    {
        // Knuth's two-sum finds the rounding error of an addition exactly.
        double rounded = a.Sum + b.Sum;
        double fromB = rounded - a.Sum;
        double error = (a.Sum - (rounded - fromB)) + (b.Sum - fromB) + a.SumError + b.SumError;
        double sum = rounded + error;
        long valued = a.Valued + b.Valued;

        // When the last value is deleted, what is left of the sum is rounding and must not keep the key alive.
        if (valued == 0 && Math.Abs(sum) <= 1e-9 * Math.Abs(b.Sum))
        {
            return new(a.Count + b.Count);
        }

        float lost = (float)(error - (sum - rounded));
        return new(a.Count + b.Count, valued, sum, Numbers.IsFinite(lost) ? lost : 0);
    }

    public Tally Times(int sign) => sign < 0 ? -this : this;
}
