using System.IO.Hashing;
using SkimSketch.Estimation;
using SkimSketch.Sketches;

namespace SkimSketch.Bench.Accuracy;

/// <summary>How the answers to one query compare with the truth, over many seeds. Errors are percentages of the truth.</summary>
internal sealed class Score(double truth, IReadOnlyList<JoinEstimate> answers)
{
    public double Error => Relative(Math.Sqrt(answers.Average(answer => Math.Pow(answer.Estimate!.Value - truth, 2))));

    public double Bias => Relative(answers.Average(answer => answer.Estimate!.Value - truth));

    public double Coverage =>
        100.0 * answers.Count(answer => answer.LowerBound <= truth + Slack && truth - Slack <= answer.UpperBound) / answers.Count;

    /// <summary>The median half-width of the interval.</summary>
    public double Width =>
        Relative(Statistics.Median([.. answers.Select(answer => (answer.UpperBound - answer.LowerBound)!.Value / 2)]));

    // The truth is itself a floating-point sum.
    private double Slack => 1e-12 * Math.Abs(truth);

    // Where the truth is zero, errors are given in rows.
    private double Relative(double amount) => truth == 0 ? amount : 100 * amount / Math.Abs(truth);
}

/// <summary>Runs a workload under many seeds.</summary>
internal static class Trials
{
    public static Score[] Run(Workload workload, SketchAlgorithm algorithm, int seeds, params JoinQuery[] queries) =>
        Run(workload, new SketchOptions { Algorithm = algorithm, Memory = workload.Memory }, seeds, queries);

    public static Score[] Run(Workload workload, SketchOptions options, int seeds, params JoinQuery[] queries)
    {
        JoinEstimate[][] answers = Each(workload, options, seeds, (left, right) =>
            Array.ConvertAll(queries, query => new JoinCalculator(left, right, query).Estimate())
        );
        return [.. queries.Select((query, i) => new Score(workload.Truth(query), [.. answers.Select(row => row[i])]))];
    }

    /// <summary>The root-mean-square error of an estimator that has no interval.</summary>
    public static double Error(Workload workload, IEnumerable<double> estimates)
    {
        double truth = workload.Truth(new JoinQuery());
        return 100 * Math.Sqrt(estimates.Average(estimate => Math.Pow(estimate - truth, 2))) / truth;
    }

    public static T[] Each<T>(Workload workload, SketchOptions options, int seeds, Func<SketchState, SketchState, T> ask)
    {
        // The published sketches are linear: a key's rows can be added in one step, with the same result.
        bool isLinear = options.Algorithm != SketchAlgorithm.Hybrid && workload is { Values: null, DeletesHalf: false, Parts: 1 };
        KeyValuePair<uint, int>[][] grouped = isLinear
            ?
            [
                [.. workload.Left.CountBy(key => key)],
                [.. workload.Right.CountBy(key => key)],
            ]
            : [];
        return
        [
            .. Enumerable
                .Range(1, seeds)
                .AsParallel()
                .AsOrdered()
                .Select(seed =>
                {
                    SketchOptions seeded = options with { Seed = seed, NoKeyNames = true };
                    return isLinear
                        ? ask(FeedGrouped(grouped[0], seeded), FeedGrouped(grouped[1], seeded))
                        : ask(
                            Feed(workload, workload.Left, workload.Values, seeded),
                            Feed(workload, workload.Right, null, seeded)
                        );
                }),
        ];
    }

    public static ulong Fingerprint(uint key, long seed)
    {
        Span<byte> bytes = stackalloc byte[sizeof(uint)];
        BitConverter.TryWriteBytes(bytes, key);
        return XxHash3.HashToUInt64(bytes, seed);
    }

    private static SketchState FeedGrouped(KeyValuePair<uint, int>[] counts, SketchOptions options)
    {
        SketchState state = SketchState.Create(options);
        foreach ((uint key, int count) in counts)
        {
            state.Add(options.DomainBits is null ? Fingerprint(key, options.Seed) : key, count);
        }

        return state;
    }

    public static SketchState Feed(Workload workload, uint[] keys, double[]? values, SketchOptions options)
    {
        SketchState? whole = null;
        for (long part = 0; part < workload.Parts; part++)
        {
            SketchState state = SketchState.Create(options);
            state.Expect(1, values is not null);
            for (
                long row = part * keys.Length / workload.Parts, end = (part + 1) * keys.Length / workload.Parts;
                row < end;
                row++
            )
            {
                state.Add(Fingerprint(keys[row], options.Seed), 1, values?[row] ?? double.NaN);
            }

            whole = whole is null ? state : SketchRules.Merge(whole, state, 1);
        }

        SketchState deleted = workload.DeletesApart ? SketchState.Create(options) : whole!;
        deleted.Expect(1, values is not null);
        for (int row = 1; workload.DeletesHalf && row < keys.Length; row += 2)
        {
            deleted.Add(Fingerprint(keys[row], options.Seed), workload.DeletesApart ? 1 : -1, values?[row] ?? double.NaN);
        }

        return workload.DeletesApart ? SketchRules.Merge(whole!, deleted, -1) : whole!;
    }
}
