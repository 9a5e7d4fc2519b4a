namespace SkimSketch.Estimation.Hybrid;

/// <summary>
/// One term of an answer. Its interval lies around an unbiased centre and comes from the hashing alone. What is likely in
/// ordinary data may steer the estimate, but never narrows the interval.
/// </summary>
/// <param name="Centre">The unbiased value.</param>
/// <param name="Below">How far below it the truth may lie.</param>
/// <param name="Above">How far above.</param>
/// <param name="Variance">The centre's variance as observed, without allowance for what was not seen.</param>
internal readonly record struct Part(double Centre, double Below, double Above, double Variance)
{
    // Chosen, not fitted: how often data is taken to be unlike its sample. It moves estimates, and no bound.
    private const double ShareOfOddData = 0.1;

    /// <summary>The best guess.</summary>
    public double Estimate { get; init; } = Centre;

    /// <summary>The truth is certainly no less.</summary>
    public double Least { get; init; } = double.NegativeInfinity;

    /// <summary>The truth is certainly no more.</summary>
    public double Most { get; init; } = double.PositiveInfinity;

    public bool IsExact { get; init; }

    public double Width => Below + Above;

    // So much of each margin is the distance to a certain limit. The truth may often lie right there, so other errors come on top.
    private double FirmBelow { get; init; }

    private double FirmAbove { get; init; }

    private Margin Down => new(Below, FirmBelow, Centre - Least);

    private Margin Up => new(Above, FirmAbove, Most - Centre);

    public static Part Exactly(double value) => new(value, 0, 0, 0) { Least = value, Most = value, IsExact = true };

    /// <summary>Margins add as independent errors do, unless one term's certain limit says more.</summary>
    public static Part operator +(Part a, Part b)
    {
        Margin down = a.IsExact ? b.Down : b.IsExact ? a.Down : a.Down.Plus(b.Down);
        Margin up = a.IsExact ? b.Up : b.IsExact ? a.Up : a.Up.Plus(b.Up);
        return new Part(a.Centre + b.Centre, down.Size, up.Size, a.Variance + b.Variance)
        {
            FirmBelow = down.Firm,
            FirmAbove = up.Firm,
            Estimate = a.Estimate + b.Estimate,
            Least = a.Least + b.Least,
            Most = a.Most + b.Most,
            IsExact = a.IsExact && b.IsExact,
        };
    }

    public static Part operator -(Part a, Part b) => a + b.Times(-1);

    public Part Times(double factor)
    {
        if (factor == 0)
        {
            return Exactly(0) with { IsExact = IsExact };
        }

        double size = Math.Abs(factor);
        double below = factor > 0 ? Below : Above;
        double above = factor > 0 ? Above : Below;
        return new Part(factor * Centre, size * below, size * above, size * size * Variance)
        {
            FirmBelow = size * (factor > 0 ? FirmBelow : FirmAbove),
            FirmAbove = size * (factor > 0 ? FirmAbove : FirmBelow),
            Estimate = factor * Estimate,
            Least = factor * (factor > 0 ? Least : Most),
            Most = factor * (factor > 0 ? Most : Least),
            IsExact = IsExact,
        };
    }

    /// <summary>Adds certain limits.</summary>
    public Part Within(double least, double most)
    {
        least = Math.Max(Least, least);
        most = Math.Max(least, Math.Min(Most, most));
        return this with { Least = least, Most = most, Estimate = Numbers.Clamp(Estimate, least, most) };
    }

    /// <summary>
    /// Moves the estimate towards a guess, by the posterior mean under two hypotheses: that the truth lies about the guess with
    /// the usual variance, or with the odd one. So a guess that the measurement contradicts loses its pull.
    /// </summary>
    public Part Towards(double guess, double usualVariance, double oddVariance)
    {
        if (Variance <= 0)
        {
            return this;
        }

        double distance = Numbers.Square(guess - Estimate);
        double usual = Variance + usualVariance;
        double odd = Variance + Math.Max(usualVariance, oddVariance);
        double likelihoodRatio = Math.Sqrt(usual / odd) * Math.Exp(((distance / usual) - (distance / odd)) / 2);
        double oddsOfOdd = ShareOfOddData / (1 - ShareOfOddData) * likelihoodRatio;
        double chanceOfUsual = 1 / (1 + oddsOfOdd);
        double pull = Variance * ((chanceOfUsual / usual) + ((1 - chanceOfUsual) / odd));
        return this with { Estimate = Estimate + (pull * (guess - Estimate)) };
    }

    /// <summary>Combines this with the key sample's independent measurement of the same term.</summary>
    public Part And(Part sample, Level level)
    {
        double trust = Width == 0 ? 0 : 1 / (1 + Numbers.Square(sample.Width / Width));
        double steered = Towards(sample.Estimate, sample.Variance, Numbers.Square(sample.Width / 2 / level.Z)).Estimate;
        var both = new Part(
            Centre + (trust * (sample.Centre - Centre)),
            Hypotenuse((1 - trust) * Below, trust * sample.Below),
            Hypotenuse((1 - trust) * Above, trust * sample.Above),
            (Numbers.Square(1 - trust) * Variance) + (Numbers.Square(trust) * sample.Variance)
        );
        return (both with { Estimate = steered }).Within(Math.Max(Least, sample.Least), Math.Min(Most, sample.Most));
    }

    public Interval ToInterval()
    {
        if (IsExact)
        {
            return Interval.Exactly(Centre);
        }

        // A centre that is itself impossible says "near the limit", not "at it": the margins move with it.
        double centre = Numbers.Clamp(Centre, Least, Most);
        double estimate = Numbers.Clamp(Estimate, Least, Most);
        double lower = Math.Max(Least, centre - Below);
        double upper = Math.Min(Most, centre + Above);
        return new Interval(estimate, Math.Max(0, estimate - lower), Math.Max(0, upper - estimate));
    }

    private static double Hypotenuse(double a, double b) => Math.Sqrt((a * a) + (b * b));

    /// <summary>One side of an interval.</summary>
    /// <param name="Size">How far from the centre the truth may lie.</param>
    /// <param name="Firm">How much of that is no matter of chance.</param>
    /// <param name="ToLimit">How far it can lie at most.</param>
    private readonly record struct Margin(double Size, double Firm, double ToLimit)
    {
        public Margin Plus(Margin other)
        {
            double firm = Firm + other.Firm;
            var byChance = new Margin(firm + Hypotenuse(Size - Firm, other.Size - other.Firm), firm, ToLimit + other.ToLimit);
            Margin byLimit = ToLimit + other.Size < other.ToLimit + Size ? AtLimitPlus(other) : other.AtLimitPlus(this);
            return byLimit.Size < byChance.Size ? byLimit : byChance;
        }

        private Margin AtLimitPlus(Margin other) => new(ToLimit + other.Size, ToLimit + other.Firm, ToLimit + other.ToLimit);
    }
}
