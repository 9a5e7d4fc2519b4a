namespace SkimSketch.Estimation.Hybrid;

/// <summary>A confidence level, and the margins that it asks for.</summary>
internal sealed class Level(double confidence)
{
    /// <summary>The chance of lying beyond one bound.</summary>
    public double Risk { get; } = (1 - confidence) / 2;

    public double Z { get; } = Statistics.TwoSidedQuantile(confidence);

    public double Normal(double variance) => Z * Math.Sqrt(variance);

    /// <summary>
    /// The margin on a side to which the noise may jump. This is Bernstein's bound with z in place of √(2 ln 1/risk), so it
    /// is the normal margin when the jumps are small. Cantelli's inequality, which holds for any noise, caps it.
    /// </summary>
    public double Tail(Noise noise)
    {
        double lean = Z * Z * Math.Sqrt(noise.SquaredJump) / 6;
        double bernstein = lean + Math.Sqrt((lean * lean) + (Z * Z * noise.Variance));
        return Math.Min(bernstein, Math.Sqrt(noise.Variance * (1 - Risk) / Risk));
    }

    /// <summary>
    /// The margin of a sum over a sample, which may have missed keys that would each add <paramref name="step"/>. This is the
    /// score interval of a Poisson count: a sample that saw none still allows for z² of them.
    /// </summary>
    public double Unseen(double variance, double step)
    {
        double lean = Z * Z * step / 2;
        return lean + Math.Sqrt((lean * lean) + (Z * Z * variance));
    }
}

/// <summary>A sum of independent errors.</summary>
internal struct Noise
{
    public double Variance { get; private set; }

    /// <summary>The fourth cumulant over the variance: the squared size of the jumps that the variance comes from.</summary>
    public double SquaredJump { get; private set; }

    public void Add(double variance, double jump)
    {
        if (variance > 0)
        {
            Variance += variance;
            SquaredJump += ((jump * jump) - SquaredJump) * (variance / Variance);
        }
    }
}
