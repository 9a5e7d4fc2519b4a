using System.Runtime.CompilerServices;
using SkimSketch.Keys;
using SkimSketch.Sketches;

namespace SkimSketch.Scanning.Slices;

/// <summary>
/// Spares a sketch the rows of rare keys, when slices give the answer and the sketch only the totals and the hints. Hints look at
/// the heavy keys and at those of lowest fingerprint, and both get through. The other rows are added at the end, under one key
/// that has no name, so such a sketch must never be asked for an answer.
/// </summary>
/// <param name="sideNumber">Keeps that key from matching the other side's.</param>
internal sealed class KeySieve(int sideNumber)
{
    private const int FreeRows = 1 << 18;
    private const ulong Sampled = KeyEncoder.Vacant / 32;
    private const int Slots = 1 << 14;

    // A key gets through when it is met again before another has taken its slot, and from then on as a repeated one.
    private readonly ulong[] _recent = new ulong[Slots];
    private readonly ulong[] _repeated = new ulong[Slots];
    private int[] _kept = [];
    private long _seen;
    private long _withheld;

    /// <summary>Takes rows out of a batch that is on its way into the sink.</summary>
    public void Thin(KeyBatch batch, SketchSink sink)
    {
        _seen += batch.Count;
        if (_seen > FreeRows && batch.UnitWeight == 1 && !sink.CountsSomeKeysExactly)
        {
            _kept = _kept.Length < batch.Count ? new int[2 * batch.Count] : _kept;
            int count = Choose(batch.Keys);
            _withheld += batch.Count - count;
            batch.KeepUnitRows(_kept.AsSpan(0, count));
        }
    }

    /// <summary>Makes the totals of the finished sketch true.</summary>
    public void Restore(Sketch sketch)
    {
        if (_withheld > 0)
        {
            sketch.Write(KeyEncoder.Vacant - 1 - (ulong)sideNumber, (state, key) => state.Add(key, _withheld));
        }
    }

    [MethodImpl(Hot.Loop)]
    private int Choose(ReadOnlySpan<ulong> keys)
    {
        int count = 0;
        for (int row = 0; row < keys.Length; row++)
        {
            ulong key = keys[row];
            int slot = (int)key & (Slots - 1);
            if (_recent[slot] == key)
            {
                _repeated[slot] = key;
            }

            _recent[slot] = key;
            _kept[count] = row;
            count += (key < Sampled) | (_repeated[slot] == key) ? 1 : 0;
        }

        return count;
    }
}
