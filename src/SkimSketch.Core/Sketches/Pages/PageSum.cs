using System.Runtime.CompilerServices;

namespace SkimSketch.Sketches.Pages;

/// <summary>Adds up many pages. Crowded ones have few cells, and are added in a plain array.</summary>
internal sealed class PageSum
{
    private const int MostPlainBits = 16;

    private readonly Cells _cells = new();
    private readonly long[] _plain = new long[1 << MostPlainBits];

    private bool IsPlain => _cells.Bits <= MostPlainBits;

    /// <summary>Starts a sum at a resolution that no term is below.</summary>
    public void Reset(int bits)
    {
        _cells.Reset(bits);
        Array.Clear(_plain, 0, IsPlain ? 1 << bits : 0);
    }

    [MethodImpl(Hot.Loop)]
    public void Add(Cells term, int sign)
    {
        if (!IsPlain)
        {
            _cells.Add(term, sign);
            return;
        }

        ReadOnlySpan<uint> positions = term.Positions;
        ReadOnlySpan<long> counts = term.Counts;
        long[] plain = _plain;
        int droppedBits = term.Bits - _cells.Bits;
        for (int i = 0; i < positions.Length; i++)
        {
            plain[positions[i] >> droppedBits] += sign * counts[i];
        }
    }

    /// <summary>Ends the sum. The cells are good until the next.</summary>
    [MethodImpl(Hot.Loop)]
    public Cells Result()
    {
        if (IsPlain)
        {
            _cells.Reserve(1 << _cells.Bits, out Span<uint> positions, out Span<long> counts);
            int written = 0;
            for (int i = 0; i < positions.Length; i++)
            {
                positions[written] = (uint)i;
                counts[written] = _plain[i];
                written += _plain[i] != 0 ? 1 : 0;
            }

            _cells.Grow(written);
        }

        return _cells;
    }
}
