using static SkimSketch.Tests.Planning.TreeTests;

namespace SkimSketch.Tests.Planning;

/// <summary>Joins of three and more sketches on one key.</summary>
public class SketchStarTests
{
    [Fact]
    public void Exact_sketches_are_exact_after_merges_and_deletions()
    {
        Sketch web = Support.Of(["a", "a", "b"]).Merge(Support.Of(["a", "c", "d"]));
        web.Remove("a");
        web.Remove("c");

        JoinTree join = Join([web, Support.Of(["a", "b", "b", "c"]), Support.Of(["a", "a", "b", "c"])]);

        IsExactly((2 * 1 * 2) + (1 * 2 * 1), join.Estimate());
    }

    [Fact]
    public void Sketches_made_against_an_exact_one_are_exact_however_large()
    {
        Sketch staff = Support.Of(Enumerable.Range(0, 100));
        Sketch Log(int copies)
        {
            var log = new Sketch(Support.Tiny, staff);
            for (int row = 0; row < 20_000 * copies; row++)
            {
                log.Add(row % 20_000);
            }

            return log;
        }

        IsExactly(600, Join([Log(2), staff, Log(3)]).Estimate());
    }

    // The lists put the same keys into each cell, so a plain product of their readings would be far too large.
    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    public void Equal_collisions_in_several_sketches_add_no_bias(int lists)
    {
        JoinEstimate[] answers =
        [
            .. Enumerable.Range(0, 12).Select(seed =>
            {
                Sketch list = Support.Of(Enumerable.Range(0, 10_000), Support.Tiny with { Seed = seed });
                Sketch staff = Support.Of(Enumerable.Range(7000, 6000), new SketchOptions { Seed = seed });
                return Join([staff, .. Enumerable.Repeat(list, lists)]).Estimate();
            }),
        ];

        Assert.InRange(answers.Average(answer => answer.Estimate!.Value), 2400, 3600);
        Assert.InRange(answers.Count(answer => answer.LowerBound <= 3000 && 3000 <= answer.UpperBound), 11, 12);
    }

    [Fact]
    public void Random_sketches_from_two_servers_with_deletions_are_close_and_within_their_bounds()
    {
        TreeTrials counts = new();
        TreeTrials values = new();
        for (int seed = 0; seed < 40; seed++)
        {
            Try(seed, rows: 40_000, memory: 64 << 10, counts, values);
        }

        Assert.InRange(counts.Count, 30, 40);
        counts.AssertClose();
        counts.AssertBoundsHold();
        values.AssertBoundsHold();
    }

    [Fact]
    public void Sketches_that_do_not_fit_together_or_cannot_be_exact_are_refused()
    {
        Sketch small = Support.Of(Enumerable.Range(0, 500));
        Sketch large = Support.Of(Enumerable.Range(0, 50_000), Support.Tiny);
        Sketch reseeded = Support.Of([1], new SketchOptions { Seed = 7 });
        Sketch agms = Support.Of([1], new SketchOptions { Algorithm = SketchAlgorithm.Agms });

        Support.Refused(SketchError.IncompatibleSketches, () => Join([small, small, reseeded]).Estimate());
        Support.Refused(SketchError.UnsupportedQuery, () => Join([agms, agms, agms]).Estimate());
        var exactly = new JoinTree([new Table(small), new Table(large), new Table(large)]) { Exact = true };
        Assert.Contains("exact", Assert.Throws<SketchException>(() => exactly.Estimate()).Message, StringComparison.Ordinal);
    }

    private static void Try(int seed, int rows, long memory, TreeTrials counts, TreeTrials values)
    {
        var random = new Random(seed);
        int domain = random.Next(rows / 4, rows);
        var options = new SketchOptions { Memory = memory, Seed = seed };
        double[] joined = [.. Enumerable.Repeat(1.0, domain)];
        List<Sketch> sketches = [];
        int tables = random.Next(3, 6);
        for (int table = 0; table < tables; table++)
        {
            int[] keys = Keys(random, domain, random.Next(rows / 2, 2 * rows));
            int removed = random.Next(2) * keys.Length / 4;
            Sketch[] servers = [new(options), new(options)];
            var net = new int[domain];
            foreach ((int row, int key) in keys.Index())
            {
                servers[row % 2].Add(key, 1, table == 0 ? ValueOf(key) : null);
                net[key] += row < removed ? 0 : 1;
            }

            foreach (int key in keys.Take(removed))
            {
                servers[0].Remove(key, 1, table == 0 ? ValueOf(key) : null);
            }

            sketches.Add(servers[0].Merge(servers[1]));
            joined = [.. joined.Zip(net, (product, count) => product * count)];
        }

        double sum = joined.Select((product, key) => product * ValueOf(key)).Sum();
        JoinTree join = Join(sketches);
        counts.Add(joined.Sum(), join.Estimate());
        values.Add(sum, join.Estimate(Asking(JoinAggregate.Sum)));
        values.Add(joined.Sum() == 0 ? null : sum / joined.Sum(), join.Estimate(Asking(JoinAggregate.Average)));

        static double ValueOf(int key) => 10 + (key % 37) + (1000 / (key + 10));
    }

    // A list of some of the keys, or a log that is flat or skewed, with its own heavy keys or those of the others.
    private static int[] Keys(Random random, int domain, int rows)
    {
        double power = 1 - (random.Next(6) * 0.23);
        double share = Math.Pow(10, -1.5 * random.NextDouble());
        int shift = random.Next(3) == 0 ? random.Next(domain) : 0;
        int[] keys =
            random.Next(5) == 0
                ? [.. Enumerable.Range(0, domain).Where(_ => random.NextDouble() < share)]
                : [.. Enumerable.Range(0, rows).Select(_ => (RankOf(random.NextDouble()) + shift) % domain)];
        random.Shuffle(keys);
        return keys;

        int RankOf(double luck) => (int)Math.Pow(1 + (luck * (Math.Pow(domain + 1, power) - 1)), 1 / power) - 1;
    }

    private static JoinTree Join(IEnumerable<Sketch> sketches) => new(sketches.Select(sketch => new Table(sketch)));
}
