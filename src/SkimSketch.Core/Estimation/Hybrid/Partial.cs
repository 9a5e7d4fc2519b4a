namespace SkimSketch.Estimation.Hybrid;

/// <summary>One estimated sub-join.</summary>
/// <param name="Value">The estimate if every key is like its peers.</param>
/// <param name="Variance">Its variance.</param>
/// <param name="IsExact">Whether nothing had to be estimated.</param>
internal readonly record struct Partial(double Value, double Variance, bool IsExact)
{
    /// <summary>
    /// Variances are themselves estimated, from data with long tails, and so come out low more often than high.
    /// </summary>
    public const double Caution = 1.2;

    public static Partial Zero => new(0, 0, IsExact: true);

    /// <summary>The part of the value that was read from hash sketches.</summary>
    public double Hashed { get; init; }

    /// <summary>
    /// The third cumulant of a sampling error. A sample that misses a few large keys is both low and overconfident.
    /// </summary>
    public double Skew { get; init; }

    /// <summary>The ways in which one heavy key might be unlike its peers.</summary>
    public IReadOnlyList<Surprise> Surprises { get; init; } = [];

    /// <summary>The estimate, allowing for each surprise by its probability.</summary>
    public double Expected => Value + Surprises.Sum(surprise => surprise.Probability * surprise.Shift);
}

/// <summary>A heavy key having no partner though its peers do, or the reverse.</summary>
/// <param name="Shift">What that would do to the sub-join.</param>
/// <param name="Probability">How likely it is, given the key's reading.</param>
/// <param name="Deviations">How far the key's reading is from what it would then be.</param>
/// <param name="OwnVariance">The part of the sub-join's variance that this would settle.</param>
/// <param name="Novelty">From 0 to 1: how far it lies outside the scatter of the peers, which the variance already has.</param>
internal readonly record struct Surprise(double Shift, double Probability, double Deviations, double OwnVariance, double Novelty);
