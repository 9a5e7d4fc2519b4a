using System.Runtime.CompilerServices;

namespace SkimSketch.Sketches;

/// <summary>What a sketch knows exactly about its whole stream.</summary>
internal struct StreamTotals()
{
    /// <summary>The rows that have a key.</summary>
    public Tally Keyed;

    /// <summary>The rows that have none.</summary>
    public Tally Nulls;

    public long Skipped;

    /// <summary>The rows that a filter left out.</summary>
    public long Filtered;

    /// <summary>At least the sum of all keys' absolute counts. No counter exceeds it, so while it fits none overflows.</summary>
    public long Mass;

    /// <summary>Whether any row was taken out. Until then, a key that was seen is known to be present.</summary>
    public bool HasRemovals;

    /// <summary>The range of the values ever seen, which holds every average.</summary>
    public double LeastValue = double.PositiveInfinity,
        GreatestValue = double.NegativeInfinity;

    public static SketchException Overflow() =>
        new(
            SketchError.CountOverflow,
            $"The counts would overflow: a sketch holds at most {Display.Number(long.MaxValue)} rows, and sums up to 1e100. "
                + "Check -Weight and -Value, or split the rows over several sketches."
        );

    /// <summary>Sums are squared twice over on the way to an interval, and must leave room for it.</summary>
    public static bool IsSafeSum(double sum) => Math.Abs(sum) <= 1e100;

    public static Tally AddChecked(in Tally a, in Tally b) =>
        Overflows(a.Count, b.Count) || Overflows(a.Valued, b.Valued) || !IsSafeSum(b.Sum) ? throw Overflow() : a + b;

    /// <summary>Counts a row that has a key. An empty value is NaN. An overflow changes nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddRow(long weight, double value)
    {
        long mass = Mass + Bits.Magnitude(weight);
        if (mass < 0 || weight == long.MinValue)
        {
            throw Overflow();
        }

        if (double.IsNaN(value))
        {
            Keyed = Keyed with { Count = Keyed.Count + weight };
        }
        else
        {
            Keyed = IsSafeSum(weight * value) ? Keyed + Tally.OfRow(weight, value) : throw Overflow();
            LeastValue = value < LeastValue ? value : LeastValue;
            GreatestValue = value > GreatestValue ? value : GreatestValue;
        }

        Mass = mass;
        HasRemovals |= weight < 0;
    }

    public readonly StreamTotals Plus(in StreamTotals other, int sign) =>
        Overflows(Mass, other.Mass)
            ? throw Overflow()
            : new()
            {
                Keyed = Keyed + other.Keyed.Times(sign),
                Nulls = AddChecked(Nulls, other.Nulls.Times(sign)),
                Skipped = Math.Max(0, Skipped + (sign * other.Skipped)),
                Filtered = Math.Max(0, Filtered + (sign * other.Filtered)),
                Mass = Mass + other.Mass,
                HasRemovals = HasRemovals || other.HasRemovals || (sign < 0 && other.Mass > 0),
                LeastValue = Math.Min(LeastValue, other.LeastValue),
                GreatestValue = Math.Max(GreatestValue, other.GreatestValue),
            };

    private static bool Overflows(long a, long b) => b > 0 ? a > long.MaxValue - b : a < -long.MaxValue - b;
}
