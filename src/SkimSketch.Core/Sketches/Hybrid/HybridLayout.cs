using SkimSketch.Sketches.Counters;
using SkimSketch.Sketches.Pages;

namespace SkimSketch.Sketches.Hybrid;

/// <summary>How a Hybrid sketch spends its memory. Part of the saved format.</summary>
/// <param name="Memory">The bytes to spend.</param>
/// <param name="HasValues">Whether tallies have sums.</param>
/// <param name="IsWide">Whether a count in a table takes eight bytes.</param>
/// <param name="IsSigned">
/// Whether any of its rows came from format 1. Those cannot grow finer, so their room goes to the tables, which hold all
/// that they held in that format.
/// </param>
internal readonly record struct HybridLayout(long Memory, bool HasValues, bool IsWide, bool IsSigned = false)
{
    private const int ObjectOverhead = 1280;
    private const int MemoryPerPage = 4096;

    public int ExactHomes => KeyTable.HomesWithin(Memory - ObjectOverhead, HasValues, IsWide);

    /// <summary>The most distinct keys that are counted exactly.</summary>
    public int ExactKeys => (int)(ExactHomes * 0.85);

    public int DenseBuckets => (int)(DenseBytes / DenseTable.BucketBytes(HasValues, IsWide));

    public int SampleHomes => KeyTable.HomesWithin(SampleBytes, HasValues, IsWide);

    public int SampleKeys => (int)(SampleHomes * 0.9);

    public Grid CountGrid => new(Bits.Log2(Memory / MemoryPerPage) - (IsSigned ? 1 : 0), IsSigned);

    /// <summary>The counts take all that is left. Each page also has a length.</summary>
    public int PageBytes => (int)((Spendable - DenseBytes - SampleBytes - ValueBytes) / CountGrid.Pages) - sizeof(ushort);

    /// <summary>The cells of the row of sums: at most a quarter of the memory.</summary>
    public Grid SumGrid => new(Bits.Log2(Memory / (IsSigned ? 96 : 32)), IsSigned);

    /// <summary>The cells of the row that counts empty values, which only averages need.</summary>
    public Grid BlankGrid => SumGrid with { PageBits = SumGrid.PageBits - (IsSigned ? 0 : 2) };

    private long Spendable => Memory - ObjectOverhead;

    private long DenseBytes => Spendable * (IsSigned ? (HasValues ? 5 : 6) : (HasValues ? 3 : 2)) / 16;

    private long SampleBytes => Spendable * (IsSigned ? 7 : 3) / 16;

    private long ValueBytes => HasValues ? ((long)SumGrid.Pages + BlankGrid.Pages) * sizeof(double) : 0;
}
