using System.Buffers;
using System.Runtime.CompilerServices;
using SkimSketch.Keys;

namespace SkimSketch.Estimation.Hybrid;

/// <summary>
/// Estimates Σ a·b over the unsampled sparse keys from the sampled ones. Each side's total is known, so the part of a·b that
/// is linear in a and b needs no sampling: only the residual a·b − βa·a − βb·b is scaled up. For a foreign key it is zero.
/// Keys in the other side's dense table are unlike the rest and seldom sampled, so they are left out of a and b as regressors.
/// </summary>
internal sealed class SampleRegression : IDisposable
{
    private const int FewestForRegression = 50;

    // A sample without a match still allows a few: two imagined ones put the 95% bound near Poisson's three.
    private const double ImaginedMatches = 2;

    private readonly Side _left,
        _right;
    private readonly double _rate;

    // Rented: at megabytes a query, fresh arrays would cost more in page faults and collections than the arithmetic.
    private readonly (double A, double B, double Product)[] _rented;
    private readonly int _count;

    [MethodImpl(Hot.Loop)]
    public SampleRegression(Side left, Side right, ulong limit)
    {
        (_left, _right, _rate) = (left, right, (double)limit / KeyEncoder.Vacant);
        List<(ulong Key, double Weight)> first = left.Sample,
            second = right.Sample;
        _rented = ArrayPool<(double, double, double)>.Shared.Rent(first.Count + second.Count);
        bool knowsLeftTotal = left.Rows is not null,
            knowsRightTotal = right.Rows is not null;
        for (int i = 0, j = 0; ;)
        {
            ulong x = i < first.Count ? first[i].Key : limit,
                y = j < second.Count ? second[j].Key : limit,
                key = Math.Min(x, y);
            if (key >= limit)
            {
                break;
            }

            double a = x == key ? first[i++].Weight : 0,
                b = y == key ? second[j++].Weight : 0;
            Known += a * b;
            _rented[_count++] = (
                a != 0 && knowsLeftTotal && !right.IsDense(key) ? a : 0,
                b != 0 && knowsRightTotal && !left.IsDense(key) ? b : 0,
                a * b
            );
        }
    }

    /// <summary>The sum over the sampled keys.</summary>
    public double Known { get; }

    private ReadOnlySpan<(double A, double B, double Product)> Keys => _rented.AsSpan(0, _count);

    public void Dispose() => ArrayPool<(double, double, double)>.Shared.Return(_rented);

    [MethodImpl(Hot.Loop)]
    public Partial EstimateRest((double Total, double Variance) leftCovered, (double Total, double Variance) rightCovered)
    {
        (double betaA, double betaB) = _count < FewestForRegression ? (0, 0) : Fit();
        double sumA = 0,
            sumB = 0,
            residuals = 0,
            squares = 0,
            cubes = 0;
        foreach ((double a, double b, double product) in Keys)
        {
            double residual = product - (betaA * a) - (betaB * b),
                square = residual * residual;
            (sumA, sumB, residuals, squares, cubes) = (
                sumA + a,
                sumB + b,
                residuals + residual,
                squares + square,
                cubes + (square * residual)
            );
        }

        SparseProfile x = _left.Profile,
            y = _right.Profile;
        double scale = (1 - _rate) / _rate;
        double value = residuals * scale,
            variance = (squares + (ImaginedMatches * x.MeanSquare * y.MeanSquare)) * scale / _rate;
        AddLinearPart(betaA, _left, sumA, leftCovered);
        AddLinearPart(betaB, _right, sumB, rightCovered);

        // Large shares that the sample missed meet typical ones on the other side or, at worst, each other. The linear part
        // has them in full, so only the scatter of their partners about the slope is in doubt.
        variance +=
            (x.UnseenSquares * PartnerScatter(ofLeft: true, betaA, y.MeanSquare))
            + (y.UnseenSquares * PartnerScatter(ofLeft: false, betaB, x.MeanSquare))
            + (x.UnseenSquares * y.UnseenSquares);
        return new Partial(value, variance, IsExact: false) { Skew = cubes * scale * scale * scale };

        void AddLinearPart(double beta, Side side, double sampled, (double Total, double Variance) covered)
        {
            if (beta != 0)
            {
                value += beta * (side.SparseTotal - covered.Total - sampled);
                variance += beta * beta * covered.Variance;
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    private double PartnerScatter(bool ofLeft, double slope, double typicalSquare)
    {
        if ((ofLeft ? _left : _right).Profile.UnseenSquares == 0)
        {
            return 0;
        }

        double squares = ImaginedMatches * typicalSquare,
            count = ImaginedMatches;
        foreach ((double a, double b, double product) in Keys)
        {
            if ((ofLeft ? a : b) is var share and not 0)
            {
                (squares, count) = (squares + Numbers.Square((product / share) - slope), count + 1);
            }
        }

        // A few keys hold most of the unseen squares, so their error is far from normal: hence the margin.
        return Math.Min(typicalSquare, 8 * squares / count);
    }

    // Least squares, with large keys weighted down: one outlier would otherwise set the slope for all. Any slope keeps the
    // estimate unbiased; a good one only makes it steadier.
    [MethodImpl(Hot.Loop)]
    private (double A, double B) Fit()
    {
        double perA = Inverse(3 * _left.Profile.MeanSize),
            perB = Inverse(3 * _right.Profile.MeanSize);
        double aa = 0,
            ab = 0,
            bb = 0,
            ay = 0,
            by = 0;
        foreach ((double a, double b, double product) in Keys)
        {
            double weight = 1 / (1 + Numbers.Square(a * perA) + Numbers.Square(b * perB)),
                wa = weight * a,
                wb = weight * b;
            (aa, ab, bb, ay, by) = (aa + (wa * a), ab + (wa * b), bb + (wb * b), ay + (wa * product), by + (wb * product));
        }

        // A little ridge copes with a self-join, where a is b.
        double onA = ab * Inverse(aa),
            onB = ab * Inverse(bb),
            alone = ay * Inverse(aa),
            other = by * Inverse(bb),
            determinant = 1 + 1e-6 - (onA * onB);
        return ((alone - (onA * other)) / determinant, (other - (onB * alone)) / determinant);

        static double Inverse(double value) => value > 0 ? 1 / value : 0;
    }
}
