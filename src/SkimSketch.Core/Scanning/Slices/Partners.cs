using System.Runtime.CompilerServices;
using SkimSketch.Sketches;
using SkimSketch.Sketches.Counters;

namespace SkimSketch.Scanning.Slices;

/// <summary>Tells which keys of a pass over the left side of a join are on the right side.</summary>
internal abstract class Partners
{
    /// <summary>Called for each batch in turn.</summary>
    /// <param name="keys">The keys of the batch.</param>
    /// <param name="found">Gets the answer for each.</param>
    public abstract void Find(ReadOnlySpan<ulong> keys, Span<bool> found);
}

/// <summary>The keys of an exact sketch.</summary>
internal sealed class SketchPartners(KeyTable table) : Partners
{
    [MethodImpl(Hot.Loop)]
    public override void Find(ReadOnlySpan<ulong> keys, Span<bool> found)
    {
        for (int row = 0; row < keys.Length; row++)
        {
            found[row] = table.Get(keys[row]).Count > 0;
        }
    }
}

/// <summary>
/// The keys of a slice, and of the slices before it. All that is left of those is a bit for each left key, which keeps the
/// rows in their order however many of them differ.
/// </summary>
internal sealed class SlicePartners(KeySlice slice) : Partners
{
    private const int PageBits = 19;

    private readonly List<ulong[]> _pages = [];
    private bool[] _found = [];
    private long _position;

    /// <summary>Before each pass.</summary>
    public void Rewind() => _position = 0;

    /// <summary>Notes which keys of the next batch are in the slice, before that moves on.</summary>
    [MethodImpl(Hot.Loop)]
    public void Note(KeyBatch batch)
    {
        long first = _position;
        _found = _found.Length < batch.Count ? new bool[2 * batch.Count] : _found;
        Find(batch.Keys, _found);
        while ((long)_pages.Count << PageBits < _position)
        {
            _pages.Add(new ulong[(1 << PageBits) / 64]);
        }

        for (int row = 0; row < batch.Count; row++)
        {
            WordOf(first + row) |= (_found[row] ? 1UL : 0) << (int)((first + row) & 63);
        }
    }

    [MethodImpl(Hot.Loop)]
    public override void Find(ReadOnlySpan<ulong> keys, Span<bool> found)
    {
        long noted = (long)_pages.Count << PageBits;
        for (int row = 0; row < keys.Length; row++)
        {
            slice.PrefetchAhead(keys, row);
            long position = _position + row;
            found[row] = slice.Covers(keys[row])
                ? slice.SlotOf(keys[row]) is var slot and >= 0 && slice.Own(slot).Count > 0
                : position < noted && ((WordOf(position) >> (int)(position & 63)) & 1) != 0;
        }

        _position += keys.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref ulong WordOf(long position) => ref _pages[(int)(position >> PageBits)][(position & ((1 << PageBits) - 1)) / 64];
}
