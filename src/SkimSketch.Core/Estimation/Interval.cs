namespace SkimSketch.Estimation;

/// <summary>An estimate, and how far below and above it the truth may lie.</summary>
internal readonly record struct Interval(double Value, double Below, double Above, bool IsExact = false)
{
    public double Lower => Value - Below;

    public double Upper => Value + Above;

    public static Interval Exactly(double value) => new(value, 0, 0, IsExact: true);

    public static Interval Around(double value, double margin) => new(value, margin, margin);

    /// <summary>Margins add as independent errors do.</summary>
    public static Interval operator +(Interval a, Interval b) =>
        new(a.Value + b.Value, Hypotenuse(a.Below, b.Below), Hypotenuse(a.Above, b.Above), a.IsExact && b.IsExact);

    public static Interval operator -(Interval a, Interval b) => a + new Interval(-b.Value, b.Above, b.Below, b.IsExact);

    /// <summary>Cuts off what is impossible. An exact answer needs no such help, and keeps its last digit.</summary>
    public Interval Within(double low, double high)
    {
        if (IsExact)
        {
            return this;
        }

        // An estimate that was itself impossible says "near the limit", not "at it": the margin moves with it.
        double value = Numbers.Clamp(Value, low, high);
        return new Interval(value, Math.Min(Below, value - low), Math.Max(0, Math.Min(Above, high - value)));
    }

    /// <summary>Whole numbers, with the bounds rounded outwards.</summary>
    public Interval Rounded()
    {
        double value = Math.Round(Value) + 0.0;
        return IsExact
            ? Exactly(value)
            : new Interval(value, value - Math.Floor(Lower + 1e-6), Math.Ceiling(Upper - 1e-6) - value);
    }

    private static double Hypotenuse(double a, double b) => Math.Sqrt((a * a) + (b * b));
}
