using System.Runtime.CompilerServices;
using SkimSketch.Sketches.Hashing;

namespace SkimSketch.Sketches.Pages;

/// <summary>
/// Gives each key its place: 64 bits, of which the first choose a page and the next a cell. They begin with the key's sign
/// and bucket in the first table of format 1, so that any row can be folded down to that table.
/// </summary>
internal readonly struct Places(long seed)
{
    private readonly PairwiseHash _bucket = new(new SeedSequence(seed, SeedSequence.Purpose.Buckets));
    private readonly FourWiseSigns _signs = new(new SeedSequence(seed, SeedSequence.Purpose.Signs));

    // Format 1 folded by dropping a bucket's high bits, and pages fold by dropping a place's low ones.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Of(ulong key) => (_signs.Of(key) << 63) | ((ulong)Bits.Reverse(_bucket.Of(key)) << 31) | (key & int.MaxValue);
}

/// <summary>How places are cut into pages.</summary>
/// <param name="PageBits">The bits of a place that choose its page.</param>
/// <param name="IsSigned">
/// Whether a place's first bit is the sign of its rows, and no part of its address. Only rows that come from format 1 are
/// signed. Their cells cancel, so they prove nothing.
/// </param>
internal readonly record struct Grid(int PageBits, bool IsSigned)
{
    public int Pages => 1 << PageBits;

    /// <summary>The finest grid that both can be folded to.</summary>
    public Grid Shared(Grid other)
    {
        if (IsSigned == other.IsSigned)
        {
            return new Grid(Math.Min(PageBits, other.PageBits), IsSigned);
        }

        return IsSigned ? Shared(new Grid(other.PageBits - 1, IsSigned: true)) : other.Shared(this);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SignOf(ulong place) => IsSigned ? 1 | (int)((long)place >> 63) : 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PageOf(ulong place) => (int)First(Address(place), PageBits);

    /// <summary>The cell within the page, when that has 2^<paramref name="bits"/> of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint PositionOf(ulong place, int bits) => First(Address(place) << PageBits, bits);

    // In two steps, as a shift by 64 would shift nothing.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint First(ulong value, int bits) => (uint)(value >> 1 >> (63 - bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Address(ulong place) => place << (IsSigned ? 1 : 0);
}
