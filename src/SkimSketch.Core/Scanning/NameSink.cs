using SkimSketch.Rows;
using SkimSketch.Sketches;

namespace SkimSketch.Scanning;

/// <summary>Finds the text of some keys, as first written, and stops when it has them all.</summary>
/// <param name="spec">What to take from each row, with one key.</param>
/// <param name="fingerprints">The keys to find.</param>
internal sealed class NameSink(RowSpec spec, IEnumerable<ulong> fingerprints) : RowSink
{
    private readonly HashSet<ulong> _sought = [.. fingerprints];

    public override RowSpec Spec => spec;

    public Dictionary<ulong, string> Names { get; } = [];

    public override bool Feed(KeyedRows rows)
    {
        KeyBatch batch = rows.Keys[0].Batch;
        ReadOnlySpan<ulong> keys = batch.Keys;
        for (int row = 0; row < keys.Length; row++)
        {
            if (_sought.Remove(keys[row]))
            {
                Names.Add(keys[row], KeyNames.Shorten(batch.NameOf(row)));
            }
        }

        return _sought.Count > 0;
    }
}
