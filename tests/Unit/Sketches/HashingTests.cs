using SkimSketch.Sketches.Hashing;

namespace SkimSketch.Tests.Sketches;

public class HashingTests
{
    private const int Seeds = 16_000;

    // These four keys cancel under XOR and addition, which is where three-wise independent families fail.
    [Fact]
    public void Signs_of_four_related_keys_are_independent() =>
        AssertUniform(hashes => Enumerable.Range(0, 4).Sum(key => (int)(hashes.Signs.Of((ulong)key) & 1) << key));

    [Fact]
    public void Buckets_of_two_neighbours_are_independent() =>
        AssertUniform(hashes => (4 * hashes.Buckets[0].Bucket(8, 4)) + (int)(hashes.Buckets[0].Of(9) & 3));

    [Fact]
    public void Buckets_and_signs_of_different_tables_are_independent() =>
        AssertUniform(hashes =>
            (int)((hashes.Signs.Of(5) & 3) << 2) + (2 * hashes.Buckets[0].Bucket(5, 2)) + hashes.Buckets[1].Bucket(5, 2)
        );

    // Chi-squared over 16 outcomes, at the 0.1% level.
    private static void AssertUniform(Func<RowHashes, int> outcome)
    {
        ILookup<int, int> seeds = Enumerable.Range(0, Seeds).ToLookup(seed => outcome(new RowHashes(seed, 2)));
        Assert.InRange(
            Enumerable.Range(0, 16).Sum(value => Math.Pow(seeds[value].Count() - (Seeds / 16.0), 2) / (Seeds / 16.0)),
            0,
            37.7
        );
    }
}
