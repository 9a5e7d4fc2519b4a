using System.Runtime.CompilerServices;

namespace SkimSketch.Planning.Trees;

/// <summary>
/// What passes inward along a link: for each key, the rows that the tables behind the link join to. They are counted exactly
/// while the keys fit. After that, dense keys are counted apart and the rest share cells, so every key still has a ceiling.
/// </summary>
internal sealed class LinkWeights(long memory, Coins coins)
{
    private const int Ahead = 12;

    // How much more often a key is let into the dense table than it could stay there. Found by experiment.
    private const int Churn = 4;

    private WeightTable _dense = new(memory);
    private CellRow? _sparse;
    private double _untilAdmission;
    private bool _sparseHasNegative;

    /// <summary>Whether the weights that were added were themselves only ceilings.</summary>
    public bool HoldsCeilings { get; init; }

    public bool IsExact => _sparse is null && !HoldsCeilings;

    public bool IsEmpty => _sparse is null && _dense.Count == 0;

    /// <summary>Whether <see cref="Read"/> gives estimates without bias.</summary>
    public bool IsUnbiased => !HoldsCeilings && !_sparseHasNegative;

    /// <summary>The variance of one key's estimate.</summary>
    public double Noise() => _sparse?.Variance() ?? 0;

    /// <summary>A key's weight if these are exact, and otherwise a number that its magnitude cannot exceed.</summary>
    public double Ceiling(ulong key) => IsExact ? _dense[key] : Math.Abs(_dense[key]) + (_sparse?[key] ?? 0);

    [MethodImpl(Hot.Loop)]
    public void Add(ReadOnlySpan<ulong> keys, ReadOnlySpan<double> weights)
    {
        for (int row = 0; row < keys.Length; row++)
        {
            Prefetch(keys, row);
            double weight = HoldsCeilings ? Math.Abs(weights[row]) : weights[row];
            if (weight == 0 || _dense.AddIfPresent(keys[row], weight))
            {
                continue;
            }

            // Chance admits a key, in proportion to its weight. Were it up to the key's cell, the readings would be biased.
            _untilAdmission -= Math.Abs(weight);
            if (_untilAdmission < 0)
            {
                Admit(keys[row], weight);
            }
            else
            {
                AddSparse(keys[row], weight);
            }
        }
    }

    /// <summary>Each key's <see cref="Ceiling"/>, and its estimate: the same, less the mean noise of a cell.</summary>
    [MethodImpl(Hot.Loop)]
    public void Read(ReadOnlySpan<ulong> keys, Span<double> ceilings, Span<double> estimates)
    {
        // Of the total T in n cells, a key of weight w expects w + (T - w)/n in its own.
        double mean = _sparse is null ? 0 : _sparse.Total / _sparse.Count;
        double scale = _sparse is null ? 0 : _sparse.Count / (_sparse.Count - 1.0);
        bool isExact = IsExact;
        for (int row = 0; row < keys.Length; row++)
        {
            Prefetch(keys, row);
            double dense = _dense[keys[row]];
            double cell = _sparse is null ? 0 : _sparse[keys[row]];
            ceilings[row] = isExact ? dense : Math.Abs(dense) + cell;
            estimates[row] = dense + ((cell - mean) * scale);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Prefetch(ReadOnlySpan<ulong> keys, int row)
    {
        if (row + Ahead < keys.Length)
        {
            _dense.Prefetch(keys[row + Ahead]);
            _sparse?.Prefetch(keys[row + Ahead]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddSparse(ulong key, double weight)
    {
        _sparseHasNegative |= weight < 0;
        _sparse!.Add(key, Math.Abs(weight));
    }

    [MethodImpl(Hot.Loop)]
    private void Admit(ulong key, double weight)
    {
        if (_dense.Count == _dense.Capacity)
        {
            long denseBytes = memory / 8;
            _sparse ??= new CellRow(memory - denseBytes, coins.Next());
            _dense = _dense.Skim(denseBytes, AddSparse);
        }

        _dense.Add(key, weight);
        _untilAdmission = _sparse is null ? 0 : 2 * coins.Uniform() * _sparse.Total / (Churn * _dense.Capacity);
    }
}
