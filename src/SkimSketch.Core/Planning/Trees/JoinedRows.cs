using System.Runtime.CompilerServices;
using SkimSketch.Rows;
using SkimSketch.Sketches;

namespace SkimSketch.Planning.Trees;

/// <summary>
/// The rows of a batch that have all their keys, each weighted by the tables behind it. A row with arrays stands once for each
/// combination of their elements.
/// </summary>
internal sealed class JoinedRows(int keyCount, IReadOnlyList<WeighedBranch> branches)
{
    private readonly ulong[][] _keys = new ulong[keyCount][];
    private readonly double[][] _estimates = new double[branches.Count][];
    private double[] _weights = [];
    private double[] _values = [];
    private double[] _ceilings = [];
    private double[] _readings = [];

    public int Count { get; private set; }

    /// <summary>Each row's own weight, times those of its exact branches.</summary>
    public Span<double> Weights => _weights.AsSpan(0, Count);

    /// <summary>For each row, the product of the ceilings of its other branches.</summary>
    public Span<double> Ceilings => _ceilings.AsSpan(0, Count);

    /// <summary>An empty value is NaN.</summary>
    public ReadOnlySpan<double> Values => _values.AsSpan(0, Count);

    /// <summary>The magnitude of the negative <see cref="Weights"/>, added up.</summary>
    public double Removed { get; private set; }

    /// <summary>Of the keys and weights. Those of two passes over the same rows add up to the same.</summary>
    public ulong Checksum { get; private set; }

    /// <summary>For each branch, whether any row may have a partner there.</summary>
    public bool[] HasPartners { get; } = new bool[branches.Count];

    public ReadOnlySpan<ulong> Keys(int key) => _keys[key].AsSpan(0, Count);

    /// <summary>For each row, one branch's estimate of its weight.</summary>
    public ReadOnlySpan<double> Estimates(int branch) => _estimates[branch].AsSpan(0, Count);

    public void Fill(KeyedRows rows)
    {
        Count = 0;
        Reserve(Math.Max(1, rows.Kept.Count));
        if (rows.Keys.All(key => HasOneForEachRow(key, rows)))
        {
            Copy(rows);
        }
        else
        {
            Combine(rows);
        }

        Ceilings.Fill(1);
        for (int branch = 0; branch < branches.Count; branch++)
        {
            Weigh(branch);
        }

        Summarize();
    }

    private static bool HasOneForEachRow(KeyColumn key, KeyedRows rows) =>
        key.Batch.Count == rows.Kept.Count && key.EmptyRows.Count == 0 && key.SkippedRows.Count == 0;

    [MethodImpl(Hot.Loop)]
    private void Summarize()
    {
        double removed = 0;
        ulong checksum = 0;
        foreach (double weight in Weights)
        {
            checksum += (ulong)BitConverter.DoubleToInt64Bits(weight);
            if (weight < 0)
            {
                removed -= weight;
            }
        }

        for (int key = 0; key < keyCount; key++)
        {
            foreach (ulong fingerprint in Keys(key))
            {
                checksum += fingerprint;
            }
        }

        Removed = removed;
        Checksum = checksum;
    }

    [MethodImpl(Hot.Loop)]
    private void Weigh(int branch)
    {
        LinkWeights link = branches[branch].Weights;
        Span<double> readings = _readings.AsSpan(0, Count);
        link.Read(Keys(branches[branch].Key), readings, _estimates[branch]);
        Span<double> products = link.IsExact ? Weights : Ceilings;
        bool hasPartners = false;
        for (int row = 0; row < readings.Length; row++)
        {
            products[row] *= readings[row];
            hasPartners |= readings[row] != 0;
        }

        HasPartners[branch] = hasPartners;
    }

    [MethodImpl(Hot.Loop)]
    private void Copy(KeyedRows rows)
    {
        Count = rows.Kept.Count;
        for (int key = 0; key < keyCount; key++)
        {
            rows.Keys[key].Batch.Keys.CopyTo(_keys[key]);
        }

        KeyBatch first = rows.Keys[0].Batch;
        if (first.UnitWeight != 0)
        {
            Weights.Fill(first.UnitWeight);
            _values.AsSpan(0, Count).Fill(double.NaN);
            return;
        }

        for (int row = 0; row < Count; row++)
        {
            (long weight, double value) = first.AmountOf(row);
            _weights[row] = weight;
            _values[row] = value;
        }
    }

    [MethodImpl(Hot.Loop)]
    private void Combine(KeyedRows rows)
    {
        KeyBatch[] batches = [.. rows.Keys.Select(key => key.Batch)];
        var starts = new int[keyCount];
        var ends = new int[keyCount];
        foreach (int row in rows.Kept.Rows)
        {
            double combinations = 1;
            for (int key = 0; key < keyCount; key++)
            {
                starts[key] = ends[key];
                while (ends[key] < batches[key].Count && batches[key].SourceRowOf(ends[key]) == row)
                {
                    ends[key]++;
                }

                combinations *= ends[key] - starts[key];
            }

            Reserve(Count + combinations);
            (long weight, double value) = rows.Amounts[row];
            for (int combination = 0; combination < combinations; combination++)
            {
                int rest = combination;
                for (int key = 0; key < keyCount; key++)
                {
                    int element = 0;
                    if (rest > 0)
                    {
                        rest = Math.DivRem(rest, ends[key] - starts[key], out element);
                    }

                    _keys[key][Count] = batches[key].Keys[starts[key] + element];
                }

                _weights[Count] = weight;
                _values[Count] = value;
                Count++;
            }
        }
    }

    private void Reserve(double rows)
    {
        const int MostRows = 1 << 22;
        if (rows <= _weights.Length)
        {
            return;
        }

        if (rows > MostRows)
        {
            throw new SketchException(
                SketchError.LimitExceeded,
                "The arrays in the linked columns have millions of combinations. Link the table by at most one array."
            );
        }

        int length = (int)Math.Max(rows * 1.125, 2 * _weights.Length);
        for (int key = 0; key < keyCount; key++)
        {
            Array.Resize(ref _keys[key], length);
        }

        for (int branch = 0; branch < _estimates.Length; branch++)
        {
            _estimates[branch] = new double[length];
        }

        Array.Resize(ref _weights, length);
        Array.Resize(ref _values, length);
        _ceilings = new double[length];
        _readings = new double[length];
    }
}
