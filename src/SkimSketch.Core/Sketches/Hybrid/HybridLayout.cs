using SkimSketch.Sketches.Counters;

namespace SkimSketch.Sketches.Hybrid;

/// <summary>How a Hybrid sketch spends its memory.</summary>
internal readonly record struct HybridLayout(long Memory, bool HasValues, bool IsWide)
{
    private const int ObjectOverhead = 1280;

    public int ExactHomes => KeyTable.HomesWithin(Memory - ObjectOverhead, HasValues, IsWide);

    /// <summary>The most distinct keys that are counted exactly.</summary>
    public int ExactKeys => (int)(ExactHomes * 0.85);

    /// <summary>
    /// The bytes of one row of counts. With values, half of a row's share goes to sums and a quarter to their counts.
    /// </summary>
    public int CountRowBytes => RowBytes / (HasValues ? 4 : 1);

    public int SumWidth => RowBytes / 2 / sizeof(double);

    public int DenseBuckets => (int)(TableBytes * 2 / 5 / DenseTable.BucketBytes(HasValues, IsWide));

    public int SampleHomes => KeyTable.HomesWithin(TableBytes * 3 / 5, HasValues, IsWide);

    public int SampleKeys => (int)(SampleHomes * 0.9);

    // Three eighths of a memory that is a power of two, and from a quarter to a half of any other.
    private int RowBytes => Bits.FloorPowerOfTwo(Memory / (2 * SignedRows.Depth));

    // A sixteenth on top of the rows is their side table.
    private long TableBytes => Memory - ObjectOverhead - (RowBytes * SignedRows.Depth * 17L / 16);
}
