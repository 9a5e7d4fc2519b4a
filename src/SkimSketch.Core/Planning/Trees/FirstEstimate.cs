using System.Runtime.CompilerServices;
using SkimSketch.Estimation;

namespace SkimSketch.Planning.Trees;

/// <summary>
/// The answer after one read of each table: the root's rows, each times its branches' estimates. Their errors are
/// independent, so the product has no bias, whatever the columns have to do with each other.
/// </summary>
internal sealed class FirstEstimate(IReadOnlyList<WeighedBranch> branches)
{
    private const int Buckets = 1024;

    private readonly int[] _open = [.. Enumerable.Range(0, branches.Count).Where(branch => !branches[branch].IsExact)];

    // For each open branch, a signed sketch of the answer's slope in each key's weight. It keeps their sum of squares.
    private readonly double[][] _slopes = [.. branches.Select(_ => new double[Buckets])];
    private double[] _others = [];
    private double _total;

    /// <param name="rows">Rows of the root.</param>
    /// <param name="amounts">What each adds to the answer, but for the open branches.</param>
    [MethodImpl(Hot.Loop)]
    public void Add(JoinedRows rows, ReadOnlySpan<double> amounts)
    {
        _others = _others.Length < amounts.Length ? new double[2 * amounts.Length] : _others;
        Span<double> others = _others.AsSpan(0, amounts.Length);
        foreach (int branch in _open)
        {
            amounts.CopyTo(others);
            foreach (int other in _open)
            {
                ReadOnlySpan<double> factors = other == branch ? [] : rows.Estimates(other);
                for (int row = 0; row < factors.Length; row++)
                {
                    others[row] *= factors[row];
                }
            }

            ReadOnlySpan<ulong> keys = rows.Keys(branches[branch].Key);
            double[] slopes = _slopes[branch];
            for (int row = 0; row < keys.Length; row++)
            {
                slopes[(keys[row] >> 1) % Buckets] += (1 - (2 * (int)(keys[row] & 1))) * others[row];
            }
        }

        // Only the last branch is missing from the products now.
        _total += Statistics.Dot(others, rows.Estimates(_open[^1]));
    }

    /// <summary>
    /// A branch's error has a variance of at most 2 × its noise × Σ slope². One collision can make most of it, so the margin
    /// is Chebyshev's, which assumes no shape.
    /// </summary>
    public Interval Result(double confidence)
    {
        double variance = _open.Sum(branch => 2 * branches[branch].Weights.Noise() * _slopes[branch].Sum(Numbers.Square));
        return Interval.Around(_total, Math.Sqrt(variance / (1 - confidence)));
    }
}
