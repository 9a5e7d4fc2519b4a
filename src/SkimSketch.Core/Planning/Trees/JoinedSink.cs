using SkimSketch.Rows;
using SkimSketch.Scanning;

namespace SkimSketch.Planning.Trees;

/// <summary>Weighs a table's rows by the tables behind it, on the workers, and hands them on in order.</summary>
/// <param name="spec">What to take from each row.</param>
/// <param name="branches">The weights behind its keys.</param>
/// <param name="feed">Takes the rows.</param>
internal sealed class JoinedSink(RowSpec spec, IReadOnlyList<WeighedBranch> branches, Action<JoinedRows> feed) : RowSink
{
    private readonly bool[] _hasPartners = new bool[branches.Count];
    private bool _hasRows;

    public override RowSpec Spec => spec;

    /// <summary>The branches that have rows, of which none is the partner of a row here.</summary>
    public IEnumerable<WeighedBranch> Unmatched =>
        branches.Where((branch, index) => _hasRows && !_hasPartners[index] && !branch.Weights.IsEmpty);

    public override void Prepare(KeyedRows rows)
    {
        var joined = (JoinedRows)(rows.SinkState ??= new JoinedRows(spec.Keys.Count, branches));
        joined.Fill(rows);
    }

    public override bool Feed(KeyedRows rows)
    {
        var joined = (JoinedRows)rows.SinkState!;
        _hasRows |= joined.Count > 0;
        for (int branch = 0; branch < branches.Count; branch++)
        {
            _hasPartners[branch] |= joined.HasPartners[branch];
        }

        feed(joined);
        return true;
    }
}
