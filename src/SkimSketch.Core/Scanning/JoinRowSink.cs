using System.Runtime.CompilerServices;
using SkimSketch.Rows;
using SkimSketch.Scanning.Slices;
using SkimSketch.Sketches;
using SkimSketch.Sources;

namespace SkimSketch.Scanning;

/// <summary>
/// Picks the rows of a semi or an anti join, in their order. A row with several keys has a partner if any has. As in SQL, a row
/// with an empty key has none.
/// </summary>
/// <param name="spec">What to take from each row, with one key.</param>
/// <param name="partners">The right side.</param>
/// <param name="unmatched">Whether the rows without a partner are wanted.</param>
/// <param name="take">Gets each batch with the rows that were picked. False stops.</param>
internal sealed class JoinRowSink(RowSpec spec, Partners partners, bool unmatched, Func<RowBatch, List<int>, bool> take) : RowSink
{
    private readonly List<int> _picked = [];
    private bool[] _found = [];

    public override RowSpec Spec => spec;

    [MethodImpl(Hot.Loop)]
    public override bool Feed(KeyedRows rows)
    {
        KeyBatch keys = rows.Keys[0].Batch;
        _found = _found.Length < keys.Count ? new bool[2 * keys.Count] : _found;
        partners.Find(keys.Keys, _found);
        _picked.Clear();
        bool hasPartner = false;
        for (int key = 0; key < keys.Count; key++)
        {
            hasPartner |= _found[key];
            int row = keys.SourceRowOf(key);
            if (key + 1 < keys.Count && keys.SourceRowOf(key + 1) == row)
            {
                continue;
            }

            if (hasPartner != unmatched)
            {
                _picked.Add(row);
            }

            hasPartner = false;
        }

        if (unmatched && rows.Keys[0].EmptyRows.Count > 0)
        {
            _picked.AddRange(rows.Keys[0].EmptyRows);
            _picked.Sort();
        }

        return take(rows.Batch, _picked);
    }
}
