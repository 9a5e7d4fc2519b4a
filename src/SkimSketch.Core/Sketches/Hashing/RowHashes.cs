namespace SkimSketch.Sketches.Hashing;

/// <summary>The bucket function and the sign family of each table of a hash sketch.</summary>
internal sealed class RowHashes
{
    /// <summary>The tables of one sketch take their signs from one polynomial.</summary>
    public const int MostRows = FourWiseSigns.Families;

    public RowHashes(long seed, int depth)
    {
        var buckets = new SeedSequence(seed, SeedSequence.Purpose.Buckets);
        Buckets = [.. Enumerable.Range(0, depth).Select(_ => new PairwiseHash(buckets))];
        Signs = new FourWiseSigns(new SeedSequence(seed, SeedSequence.Purpose.Signs));
    }

    public PairwiseHash[] Buckets { get; }

    public FourWiseSigns Signs { get; }
}
