using System.Runtime.CompilerServices;
using SkimSketch.Sketches;
using SkimSketch.Sketches.Counters;

namespace SkimSketch.Estimation.Hybrid;

/// <summary>The sparse × sparse sub-join from the keys that both sides have sampled, each standing for many.</summary>
/// <remarks>
/// The totals of f and g in the cells are known. So for any a and b, Σ f·g = a · Σ f + b · Σ g + Σ (f·g − a·f − b·g), and only
/// the last sum has to come from the sample. Where most keys match, least squares makes its terms small.
/// </remarks>
internal sealed class SampledProduct
{
    private readonly Sampled _f;
    private readonly Sampled _g;
    private readonly Level _level;
    private readonly List<(double F, double G)> _pairs;
    private readonly double _rate;
    private readonly double _unsampled;

    private SampledProduct(Sampled f, Sampled g, Level level)
    {
        _f = f;
        _g = g;
        _level = level;
        _pairs = Pairs(f, g);
        _rate = Math.Min(f.Side.Rate, g.Side.Rate);
        _unsampled = 1 - Math.Max(f.Side.Rate, g.Side.Rate);
    }

    /// <summary>How many keys in the cells a sampled one stands for.</summary>
    private double Stands => _unsampled / _rate;

    public static Part Of(Side left, Plane f, Side right, Plane g, Level level)
    {
        var product = new SampledProduct(new Sampled(left, f), new Sampled(right, g), level);
        Part plain = product.Around(default);
        if (!f.IsCount || !g.IsCount)
        {
            return plain;
        }

        Part fitted = product.Around(product.LeastSquares());
        return fitted.Variance < plain.Variance / 2 ? fitted : plain;
    }

    [MethodImpl(Hot.Loop)]
    private static List<(double F, double G)> Pairs(Sampled f, Sampled g)
    {
        ulong limit = Math.Min(f.Side.Limit, g.Side.Limit);
        var pairs = new List<(double, double)>(Math.Max(f.Sample.Count, g.Sample.Count));
        foreach ((ulong key, Tally tally) in f.Sample)
        {
            if (key < limit)
            {
                pairs.Add((f.Plane.Measure.Of(tally), g.Plane.Measure.Of(g.Sample.Get(key))));
            }
        }

        foreach ((ulong key, Tally tally) in g.Sample)
        {
            if (key < limit && !f.Sample.TryGet(key, out _))
            {
                pairs.Add((0, g.Plane.Measure.Of(tally)));
            }
        }

        return pairs;
    }

    // The sums of squares start at one, as if each side had one more row without a partner. Then they can always be inverted.
    [MethodImpl(Hot.Loop)]
    private Fit LeastSquares()
    {
        double ff = 1;
        double gg = 1;
        double fg = 0;
        double ffg = 0;
        double fgg = 0;
        foreach ((double f, double g) in _pairs)
        {
            ff += f * f;
            gg += g * g;
            fg += f * g;
            ffg += f * f * g;
            fgg += f * g * g;
        }

        double determinant = (ff * gg) - (fg * fg);
        if (determinant <= 1e-12 * ff * gg)
        {
            return default;
        }

        double a = ((gg * ffg) - (fg * fgg)) / determinant;
        double b = ((ff * fgg) - (fg * ffg)) / determinant;
        return new Fit(a, b, gg / determinant, -fg / determinant, ff / determinant);
    }

    [MethodImpl(Hot.Loop)]
    private Part Around(Fit fit)
    {
        double sum = 0;
        double squares = 0;
        foreach ((double f, double g) in _pairs)
        {
            // A key's residual would be this much larger, had it not been among those that the fit was made for.
            double residual = (f * g) - (fit.A * f) - (fit.B * g);
            sum += residual;
            squares += Numbers.Square(residual / Math.Max(1e-6, 1 - fit.Leverage(f, g)));
        }

        double centre = (Stands * sum) + (fit.A * _f.TotalOf(_unsampled)) + (fit.B * _g.TotalOf(_unsampled));
        double variance = Stands * (Stands + 1) * squares;
        variance += (fit.A * fit.A * _f.VarianceOfTotal(_unsampled)) + (fit.B * fit.B * _g.VarianceOfTotal(_unsampled));

        // The sample may have missed keys with a large product, which add, and large keys without a partner, which take away.
        double unseenF = _f.Plane.UnseenScale(_rate, _level);
        double unseenG = _g.Plane.UnseenScale(_rate, _level);
        double matched = (Stands + 1) * Math.Min(unseenF * _g.Plane.Scale, _f.Plane.Scale * unseenG);
        double unmatched = (Stands + 1) * Math.Max(Math.Abs(fit.A) * unseenF, Math.Abs(fit.B) * unseenG);
        double above = _level.Unseen(variance, Math.Max(matched, unmatched));
        double below = _f.Plane.OnlyAdds && _g.Plane.OnlyAdds ? _level.Unseen(variance, unmatched) : above;

        // A sample that holds no match is not sure of that: it may be one typical match short.
        return new Part(centre, below, above, variance + (Stands * Stands * _f.MeanSquare * _g.MeanSquare));
    }

    /// <summary>The coefficients of f and g, and the inverse of the matrix that they were solved from.</summary>
    private readonly record struct Fit(double A, double B, double OfFf, double OfFg, double OfGg)
    {
        public double Leverage(double f, double g) => (OfFf * f * f) + (2 * OfFg * f * g) + (OfGg * g * g);
    }

    private sealed record Sampled(Side Side, Plane Plane)
    {
        public KeyTable Sample => Side.Skimmed!.Residue.Sample;

        public double MeanSquare => Plane.Squares * Side.Rate / InCells / Math.Max(1, Sample.Count);

        private double InCells => Math.Max(1e-9, 1 - Side.Rate);

        /// <summary>The total of a share of all keys, which is less than the cells' if the other side samples more.</summary>
        public double TotalOf(double share) => Plane.Total * share / InCells;

        public double VarianceOfTotal(double share) => Plane.Squares * Math.Max(0, InCells - share) / InCells;
    }
}
