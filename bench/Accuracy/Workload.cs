using System.Runtime.InteropServices;

namespace SkimSketch.Bench.Accuracy;

/// <summary>Two streams of integer keys, and how they reach their sketches.</summary>
internal sealed record Workload(string Name, uint[] Left, uint[] Right, long Memory)
{
    private static readonly string[] Names =
    [
        "Zipf 1.0, right side shifted by 100",
        "Zipf 0.8, no shift",
        "Uniform",
        "Two lists, 1% in common",
        "Zipf 1.0 against its list",
        "The same against 70% of the list",
        "Zipf 1.0, unrelated ranks, sorted",
        "lahman on playerID",
        "lahman on playerID, yearID",
        "words",
        "zeek on uid",
    ];

    /// <summary>Which of the reference workloads it is, from 1.</summary>
    public int Number { get; init; }

    public long? RightMemory { get; init; }

    /// <summary>Every other row is deleted again, after all have been added.</summary>
    public bool DeletesHalf { get; init; }

    /// <summary>The deleted rows are sketched apart, and that sketch is subtracted.</summary>
    public bool DeletesApart { get; init; }

    /// <summary>The streams are cut into this many parts, which are sketched apart and merged.</summary>
    public int Parts { get; init; } = 1;

    /// <summary>A value for each left row.</summary>
    public double[]? Values { get; init; }

    public bool IsReal => Memory < 1 << 20;

    public static IEnumerable<int> Numbers => Enumerable.Range(1, Names.Length);

    public static Workload Load(string folder, int number)
    {
        return new Workload($"{number}. {Names[number - 1]}", Read("l"), Read("r"), number <= 7 ? 1 << 20 : 64 << 10)
        {
            Number = number,
        };

        uint[] Read(string side) =>
            MemoryMarshal.Cast<byte, uint>(File.ReadAllBytes(Path.Combine(folder, $"{number}.{side}"))).ToArray();
    }

    public static uint[] Zipf(double skew, int keys, int rows, int seed)
    {
        var cumulative = new double[keys];
        for (int rank = 0; rank < keys; rank++)
        {
            cumulative[rank] = (rank == 0 ? 0 : cumulative[rank - 1]) + Math.Pow(rank + 1, -skew);
        }

        var random = new Random(seed);
        return
        [
            .. Enumerable
                .Range(0, rows)
                .Select(_ => Array.BinarySearch(cumulative, random.NextDouble() * cumulative[^1]))
                .Select(found => (uint)(found < 0 ? ~found : found)),
        ];
    }

    public static (uint[] Left, uint[] Right) ShiftedZipf(double skew, int shift)
    {
        const int Keys = 1 << 18,
            Rows = 4_000_000;
        return (Zipf(skew, Keys, Rows, 1), Array.ConvertAll(Zipf(skew, Keys, Rows, 2), key => (uint)((key + shift) % Keys)));
    }

    /// <summary>Pareto values of index 1.5, whose variance is infinite. One in ten is negative and one in twenty empty.</summary>
    public Workload WithValues(int seed = 7)
    {
        var random = new Random(seed);
        return this with
        {
            Values = Array.ConvertAll(Left, _ => random.Next(20) switch
                {
                    0 => double.NaN,
                    1 or 2 => -Draw(),
                    _ => Draw(),
                })
        };

        double Draw() => Math.Round(10 / Math.Pow(1 - random.NextDouble(), 1 / 1.5), 2);
    }

    /// <summary>The left side's heaviest key is taken off the right side.</summary>
    public Workload WithOrphan()
    {
        uint heaviest = Left.CountBy(key => key).MaxBy(key => key.Value).Key;
        return this with { Name = Name + ", top key unmatched", Right = [.. Right.Where(key => key != heaviest)] };
    }

    public Workload Ordered(string order, Func<uint[], uint[]> arrange) =>
        this with
        {
            Name = $"{Name}, {order}",
            Left = arrange(Left),
            Right = arrange(Right),
        };

    /// <summary>The keys that both sides have, and those of the left side.</summary>
    public (double Matched, double Distinct) KeyTruth()
    {
        HashSet<uint> left = [.. Left.Where((_, row) => !DeletesHalf || row % 2 == 0)];
        return (Right.Where((_, row) => !DeletesHalf || row % 2 == 0).Distinct().Count(left.Contains), left.Count);
    }

    /// <summary>The exact answer, from plain arrays of counts.</summary>
    public double Truth(JoinQuery query)
    {
        int keys = (int)Math.Max(Left.Max(), Right.Max()) + 1,
            step = DeletesHalf ? 2 : 1;
        double[] f = new double[keys],
            g = new double[keys],
            sums = new double[keys],
            valued = new double[keys];
        for (int row = 0; row < Left.Length; row += step)
        {
            f[Left[row]]++;
            if (Values is not null && !double.IsNaN(Values[row]))
            {
                sums[Left[row]] += Values[row];
                valued[Left[row]]++;
            }
        }

        for (int row = 0; row < Right.Length; row += step)
        {
            g[Right[row]]++;
        }

        return query.Aggregate switch
        {
            JoinAggregate.Count => Total(f),
            JoinAggregate.Sum => Total(sums),
            _ => Total(sums) / Total(valued),
        };

        double Total(double[] left) =>
            Enumerable
                .Range(0, keys)
                .Sum(k =>
                    query.JoinType switch
                    {
                        JoinType.Inner => left[k] * g[k],
                        JoinType.Left => left[k] * Math.Max(1, g[k]),
                        JoinType.Right => Math.Max(1, f[k]) * g[k],
                        JoinType.Full => f[k] * g[k] > 0 ? f[k] * g[k] : f[k] + g[k],
                        JoinType.Semi => g[k] > 0 ? left[k] : 0,
                        _ => g[k] > 0 ? 0 : left[k],
                    }
                );
    }
}
