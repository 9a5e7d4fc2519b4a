using System.Runtime.CompilerServices;

namespace SkimSketch.Planning.Trees;

/// <summary>What the root's rows add to a count, a sum or an average, and the limits that this sets on the answer.</summary>
internal sealed class RootAmounts(JoinAggregate aggregate)
{
    private double[] _amounts = [];
    private int _count;

    /// <summary>Of the last batch: each row's weight, times its value if values are added up.</summary>
    public ReadOnlySpan<double> Amounts => _amounts.AsSpan(0, _count);

    /// <summary>For an average: a typical value, which a row weighs in the sample for being counted, besides its own.</summary>
    public double CountScale { get; private set; }

    public double LeastValue { get; private set; } = double.PositiveInfinity;

    public double GreatestValue { get; private set; } = double.NegativeInfinity;

    /// <summary>A count or sum cannot be beyond this, on either side of zero.</summary>
    public double Ceiling { get; private set; }

    /// <summary>Takes a batch, and turns its ceilings into the most that each row can add to the answer.</summary>
    [MethodImpl(Hot.Loop)]
    public ReadOnlySpan<double> MassesOf(JoinedRows rows)
    {
        _count = rows.Count;
        _amounts = _amounts.Length < _count ? new double[2 * _count] : _amounts;
        Span<double> weights = rows.Weights;
        Span<double> masses = rows.Ceilings;
        if (aggregate == JoinAggregate.Count)
        {
            weights.CopyTo(_amounts);
        }
        else
        {
            TakeValues(weights, rows.Values);
        }

        double ceiling = 0;
        for (int row = 0; row < masses.Length; row++)
        {
            masses[row] *= Math.Abs(_amounts[row]) + (CountScale * Math.Abs(weights[row]));
            ceiling += masses[row];
        }

        Ceiling += ceiling;
        return masses;
    }

    [MethodImpl(Hot.Loop)]
    private void TakeValues(Span<double> weights, ReadOnlySpan<double> values)
    {
        double magnitude = 0;
        int valued = 0;
        for (int row = 0; row < weights.Length; row++)
        {
            if (weights[row] == 0 || double.IsNaN(values[row]))
            {
                weights[row] = 0;
                _amounts[row] = 0;
                continue;
            }

            _amounts[row] = weights[row] * values[row];
            LeastValue = Math.Min(LeastValue, values[row]);
            GreatestValue = Math.Max(GreatestValue, values[row]);
            magnitude += Math.Abs(values[row]);
            valued++;
        }

        if (aggregate == JoinAggregate.Average && CountScale == 0 && valued > 0)
        {
            CountScale = magnitude > 0 ? magnitude / valued : 1;
        }
    }
}
