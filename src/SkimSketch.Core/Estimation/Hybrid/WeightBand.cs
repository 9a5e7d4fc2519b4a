using System.Runtime.CompilerServices;

namespace SkimSketch.Estimation.Hybrid;

/// <summary>Running sums over observations x with weights w.</summary>
internal struct Moments
{
    private double _weightSquares,
        _weighted;

    public int Count { get; private set; }

    public double Weight { get; private set; }

    public double Sum { get; private set; }

    public double Squares { get; private set; }

    public readonly double WeightedMean => _weighted / Weight;

    /// <summary>As many equally weighted observations would make the mean as certain.</summary>
    public readonly double EffectiveCount => Weight * Weight / _weightSquares;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double weight, double x)
    {
        Count++;
        Weight += weight;
        Sum += x;
        Squares += x * x;
        _weightSquares += weight * weight;
        _weighted += weight * x;
    }
}

/// <summary>Dense keys whose weights are within a factor of two, and what the other side's sparse part holds for them.</summary>
internal sealed class WeightBand
{
    /// <summary>The sampled keys, whose share on the other side is known.</summary>
    public Moments Peers;

    /// <summary>The other keys, with their readings from the hash sketch.</summary>
    public Moments Unknown;

    /// <summary>The share that the peers suggest for an unknown key.</summary>
    public double Expected { get; set; }

    /// <summary>The variance among keys.</summary>
    public double Spread { get; set; }

    /// <summary>From 0 to 1: how much of the band's estimate is the expected share and not the readings.</summary>
    public double Pull { get; set; }
}
