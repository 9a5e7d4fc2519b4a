using SkimSketch.Sketches.Hashing;

namespace SkimSketch.Sketches.Published;

/// <summary>
/// The method's hash sketch H (its figure 3), at each level of the hierarchy of dyadic intervals (its figure 4). Level l counts
/// the intervals key &gt;&gt; l. Level 0 is the sketch of the keys themselves, and the only one that holds values.
/// </summary>
internal sealed class DyadicSketch(CounterGrid[] levels, RowHashes hashes, int domainBits) : Synopsis
{
    public IReadOnlyList<CounterGrid> Levels => levels;

    public int DomainBits => domainBits;

    public int Width => levels[0].Width;

    public int Depth => levels[0].Depth;

    public override long Bytes => levels.Sum(level => level.Bytes);

    /// <summary>
    /// The hierarchy ends where a level has no more intervals than a table has buckets: from there on all are tried.
    /// </summary>
    public static int LevelCount(int domainBits, int width) => Math.Max(0, domainBits - Bits.Log2(width)) + 1;

    public static DyadicSketch Create(int width, int depth, int domainBits, long seed, bool hasValues = false) =>
        new(
            [
                .. Enumerable
                    .Range(0, LevelCount(domainBits, width))
                    .Select(level => new CounterGrid(width, depth, hasValues && level == 0)),
            ],
            new RowHashes(seed, depth),
            domainBits
        );

    /// <summary>The counter H[p, h_p(u)] as an index into a level.</summary>
    public int Cell(int table, ulong value) => (table * Width) + hashes.Buckets[table].Bucket(value, Width);

    /// <summary>Bit p is ξ^p(u); see <see cref="FourWiseSigns.Sign"/>.</summary>
    public ulong SignBits(ulong value) => hashes.Signs.Of(value);

    public override long Add(ulong key, in Tally change)
    {
        for (int level = 0; level < levels.Length; level++)
        {
            ulong interval = key >> level,
                bits = SignBits(interval);
            for (int table = 0; table < hashes.Buckets.Length; table++)
            {
                levels[level].Add(Cell(table, interval), FourWiseSigns.Sign(bits, table), change);
            }
        }

        return Weigh(key);
    }

    // The least reading: a light key that collides with a heavy one must not claim a name.
    public override long Weigh(ulong key)
    {
        ulong bits = SignBits(key);
        long least = long.MaxValue;
        for (int table = 0; table < Depth; table++)
        {
            least = Math.Min(least, FourWiseSigns.Sign(bits, table) * levels[0].Counts[Cell(table, key)]);
        }

        return Math.Max(least, 1);
    }

    public override Synopsis Refit(SketchOptions options, bool hasValues) => Plus(null, 1, hasValues);

    public override Synopsis Merge(IEnumerable<(Synopsis Synopsis, int Sign)> others, SketchOptions options, bool hasValues) =>
        others.Aggregate(this, (sum, term) => sum.Plus((DyadicSketch)term.Synopsis, term.Sign, hasValues));

    public override Synopsis Clone() => Plus(null, 1, levels[0].HasValues);

    private DyadicSketch Plus(DyadicSketch? other, int sign, bool hasValues) =>
        new(
            [.. levels.Select((grid, level) => grid.Plus(other?.Levels[level], sign, hasValues && level == 0))],
            hashes,
            domainBits
        );
}
