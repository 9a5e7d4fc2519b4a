using SkimSketch.Estimation;
using SkimSketch.Estimation.Published;
using SkimSketch.Sketches.Hashing;

namespace SkimSketch.Bench.Accuracy;

/// <summary>The peer without skimming: five tables of 4-byte counters, and the median of their inner products.</summary>
internal static class PlainHashSketch
{
    private const int Depth = 5;

    public static double Error(Workload workload, int seeds)
    {
        int width = (int)(workload.Memory / Depth / sizeof(int));
        KeyValuePair<uint, int>[] left = [.. workload.Left.CountBy(key => key)],
            right = [.. workload.Right.CountBy(key => key)];
        return Trials.Error(
            workload,
            Enumerable
                .Range(1, seeds)
                .AsParallel()
                .Select(seed =>
                    Statistics.Median(
                        PublishedEngine.RowProducts(Counters(left, width, seed), Counters(right, width, seed), width)
                    )
                )
        );
    }

    private static double[] Counters(KeyValuePair<uint, int>[] counts, int width, int seed)
    {
        var hashes = new RowHashes(seed, Depth);
        var counters = new double[Depth * width];
        foreach ((uint key, int count) in counts)
        {
            ulong fingerprint = Trials.Fingerprint(key, seed),
                signs = hashes.Signs.Of(fingerprint);
            for (int row = 0; row < Depth; row++)
            {
                counters[(row * width) + hashes.Buckets[row].Bucket(fingerprint, width)] +=
                    FourWiseSigns.Sign(signs, row) * count;
            }
        }

        return counters;
    }
}
