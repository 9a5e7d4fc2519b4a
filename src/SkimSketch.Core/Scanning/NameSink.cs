using System.Runtime.CompilerServices;
using SkimSketch.Rows;
using SkimSketch.Sketches;

namespace SkimSketch.Scanning;

/// <summary>Finds the text of some keys, as first written, and stops when it has them all.</summary>
internal sealed class NameSink : RowSink
{
    private readonly HashSet<ulong> _sought;

    // By a key's low bits, whether it may be sought. Few are, and this is much quicker than the set.
    private readonly bool[] _screen = new bool[1 << 14];

    /// <param name="spec">What to take from each row, with one key.</param>
    /// <param name="fingerprints">The keys to find.</param>
    public NameSink(RowSpec spec, IEnumerable<ulong> fingerprints)
    {
        Spec = spec;
        _sought = [.. fingerprints];
        foreach (ulong key in _sought)
        {
            Screen(key) = true;
        }
    }

    public override RowSpec Spec { get; }

    public Dictionary<ulong, string> Names { get; } = [];

    [MethodImpl(Hot.Loop)]
    public override bool Feed(KeyedRows rows)
    {
        KeyBatch batch = rows.Keys[0].Batch;
        ReadOnlySpan<ulong> keys = batch.Keys;
        for (int row = 0; row < keys.Length; row++)
        {
            if (Screen(keys[row]) && _sought.Remove(keys[row]))
            {
                Names.Add(keys[row], KeyNames.Shorten(batch.NameOf(row)));
            }
        }

        return _sought.Count > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref bool Screen(ulong key) => ref _screen[(int)key & (_screen.Length - 1)];
}
