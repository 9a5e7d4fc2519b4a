using System.Runtime.CompilerServices;

namespace SkimSketch.Planning.Trees;

/// <summary>
/// The rows of a table that has branches whose keys did not fit. Their ceilings say how much a row can matter, and so how
/// likely it is to be sampled. Those branches are then read again, for the keys of the sample alone, and sampled in turn.
/// </summary>
internal sealed class SampledTable
{
    private readonly TreeReader _reader;
    private readonly WeighedBranch[] _open;

    // The table's keys that an entry of the sample has.
    private readonly int[] _keys;
    private readonly RowSample _sample;
    private readonly List<(WeighedBranch Branch, WeightTable Weights, SampledTable Table)> _sampledBranches = [];

    // For each entry, the product of the weights that the open branches turned out to have.
    private double[] _factors = [];

    /// <param name="reader">Reads the branches again.</param>
    /// <param name="branches">The table's branches.</param>
    /// <param name="isRoot">Whether it has no key that leads inward.</param>
    /// <param name="hasDivisor">Whether rows have a second amount.</param>
    /// <param name="previous">The slice before this one, if any.</param>
    public SampledTable(
        TreeReader reader,
        IReadOnlyList<WeighedBranch> branches,
        bool isRoot,
        bool hasDivisor,
        SampledTable? previous
    )
    {
        _reader = reader;

        // Leaves come first. They are counted exactly, which shows the other branches better what matters.
        _open = [.. branches.Where(branch => !branch.IsExact).OrderBy(branch => branch.Unsettled.Count())];
        _keys = [.. Enumerable.Repeat(0, isRoot ? 0 : 1).Concat(_open.Select(branch => branch.Key)).Distinct()];
        _sample = new RowSample(_keys.Length, hasDivisor, reader.Memory * Math.Max(1, _keys.Length), reader.Coins)
        {
            SliceStart = reader.TakesSlices ? previous?._sample.SliceEnd + 1 ?? 0 : null,
        };
    }

    /// <summary>Whether rows were left for another slice.</summary>
    public bool HasMore => _sample.SliceEnd < ulong.MaxValue;

    /// <summary>The most that chance can have hidden in one piece, here and behind. Zero if nothing was left to it.</summary>
    public double Grain => _sample.Threshold + _sampledBranches.Sum(behind => behind.Table.Grain);

    /// <summary>Once settled: the total of the magnitudes of all terms of the answer.</summary>
    public double Magnitude { get; private set; }

    /// <param name="rows">Rows of the table.</param>
    /// <param name="masses">The most that each can add to the answer.</param>
    /// <param name="amounts">What each adds, but for the open branches.</param>
    [MethodImpl(Hot.Loop)]
    public void Add(JoinedRows rows, ReadOnlySpan<double> masses, ReadOnlySpan<double> amounts)
    {
        Span<ulong> keys = stackalloc ulong[_keys.Length];
        for (int row = 0; row < masses.Length; row++)
        {
            if (!Numbers.IsFinite(masses[row] * masses[row]))
            {
                throw new SketchException(SketchError.CountOverflow, "The join is beyond 1e150, too large to be computed.");
            }

            if (_sample.Takes(masses[row]))
            {
                for (int key = 0; key < keys.Length; key++)
                {
                    keys[key] = rows.Keys(_keys[key])[row];
                }

                _sample.Add(keys, masses[row], amounts[row], rows.Weights[row]);
            }
        }
    }

    /// <summary>Reads the open branches again, for the keys of the sample.</summary>
    [MethodImpl(Hot.Loop)]
    public void Settle()
    {
        double[] masses = [.. Enumerable.Range(0, _sample.Count).Select(_sample.MassOf)];
        _factors = [.. masses.Select(_ => 1.0)];
        foreach (WeighedBranch branch in _open)
        {
            int key = Array.IndexOf(_keys, branch.Key);
            var stakes = WeightTable.ForKeys(masses.Length);
            for (int entry = 0; entry < masses.Length; entry++)
            {
                if (masses[entry] > 0)
                {
                    masses[entry] /= branch.Weights.Ceiling(_sample.KeyOf(entry, key));
                    stakes.Add(_sample.KeyOf(entry, key), masses[entry]);
                }
            }

            WeightTable weights = ReadAgain(branch, stakes);
            for (int entry = 0; entry < masses.Length; entry++)
            {
                double weight = weights[_sample.KeyOf(entry, key)];
                masses[entry] *= Math.Abs(weight);
                _factors[entry] *= weight;
            }
        }

        Magnitude = masses.Sum();
    }

    public double Total(Mix mix) => Enumerable.Range(0, _factors.Length).Sum(entry => TermOf(entry, mix));

    /// <summary>Estimates the variance of <see cref="Total"/>.</summary>
    public double Variance(Mix mix) => Variance(mix, _ => 1);

    private double TermOf(int entry, Mix mix) => _factors[entry] * _sample.Total(entry, mix);

    // The answer is linear in each sample. An entry's variance counts with the square of the answer's slope in that entry.
    private double Variance(Mix mix, Func<int, double> slopeOf)
    {
        IEnumerable<int> entries = Enumerable.Range(0, _factors.Length).Where(entry => _factors[entry] != 0);
        double variance = entries.Sum(entry => Numbers.Square(slopeOf(entry) * _factors[entry]) * _sample.Variance(entry, mix));
        foreach ((WeighedBranch branch, WeightTable weights, SampledTable table) in _sampledBranches)
        {
            var slopes = WeightTable.ForKeys(weights.Count);
            int keyIndex = Array.IndexOf(_keys, branch.Key);
            foreach (int entry in entries)
            {
                ulong key = _sample.KeyOf(entry, keyIndex);
                slopes.Add(key, slopeOf(entry) * TermOf(entry, mix) / weights[key]);
            }

            variance += table.Variance(Mix.Amount, entry => slopes[table._sample.KeyOf(entry, 0)]);
        }

        return variance;
    }

    // A key's stake is the most that one unit of its weight can add to the answer.
    private WeightTable ReadAgain(WeighedBranch branch, WeightTable stakes)
    {
        var weights = WeightTable.ForKeys(stakes.Count);
        if (stakes.Count == 0)
        {
            return weights;
        }

        if (branch.Behind.All(behind => behind.IsExact))
        {
            _reader.Scan(branch.Node, branch.Behind, rows => Count(rows, stakes, weights));
            return weights;
        }

        SampledTable? table = null;
        do
        {
            table = new SampledTable(_reader, branch.Behind, isRoot: false, hasDivisor: false, table);
            _reader.Scan(branch.Node, branch.Behind, rows => table.Add(rows, MassesOf(rows, stakes), rows.Weights));
            table.Settle();
            for (int entry = 0; entry < table._sample.Count; entry++)
            {
                weights.Add(table._sample.KeyOf(entry, 0), table.TermOf(entry, Mix.Amount));
            }
        } while (table.HasMore);

        if (table.Grain > 0)
        {
            _sampledBranches.Add((branch, weights, table));
        }

        return weights;
    }

    [MethodImpl(Hot.Loop)]
    private static void Count(JoinedRows rows, WeightTable stakes, WeightTable weights)
    {
        ReadOnlySpan<ulong> keys = rows.Keys(0);
        for (int row = 0; row < keys.Length; row++)
        {
            if (stakes[keys[row]] > 0)
            {
                weights.Add(keys[row], rows.Weights[row]);
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    private static Span<double> MassesOf(JoinedRows rows, WeightTable stakes)
    {
        ReadOnlySpan<ulong> keys = rows.Keys(0);
        Span<double> masses = rows.Ceilings;
        for (int row = 0; row < keys.Length; row++)
        {
            masses[row] *= stakes[keys[row]] * Math.Abs(rows.Weights[row]);
        }

        return masses;
    }
}
