using System.Runtime.CompilerServices;
using SkimSketch.Sketches;

namespace SkimSketch.Scanning.Slices;

/// <summary>
/// A checksum of one pass's keys and amounts, in their order, which tells whether two passes saw the same rows.
/// </summary>
internal sealed class KeyDigest
{
    private ulong _factor = 1;

    public ulong Value { get; private set; }

    /// <summary>The net rows that have a key.</summary>
    public long Rows { get; private set; }

    [MethodImpl(Hot.Loop)]
    public void Add(KeyBatch batch)
    {
        ReadOnlySpan<ulong> keys = batch.Keys;
        ulong sum = Value;
        ulong factor = _factor;
        long rows = Rows;
        for (int row = 0; row < keys.Length; row++)
        {
            (long weight, double value) = batch.AmountOf(row);
            ulong amount = (ulong)weight + (double.IsNaN(value) ? 0 : (ulong)BitConverter.DoubleToInt64Bits(value));
            sum += (keys[row] ^ amount ^ (amount >> 32)) * factor;
            factor += 0x9E3779B97F4A7C16;
            rows += weight;
        }

        Value = sum;
        Rows = rows;
        _factor = factor;
    }
}
