namespace SkimSketch.Estimation.Investigation.Hints;

/// <summary>One side's named keys, in search of partners on the other side.</summary>
internal sealed class Search
{
    public Search(NamedSide from, NamedSide to, double rowsAtStake)
    {
        From = from;
        To = to;
        RowsAtStake = rowsAtStake;
        foreach (NamedKey key in from.Keys)
        {
            (to.Has(key.Key) ? Matched : Unmatched).Add(key);
        }
    }

    public NamedSide From { get; }

    public NamedSide To { get; }

    /// <summary>The rows that a gain is measured against.</summary>
    public double RowsAtStake { get; }

    public List<NamedKey> Matched { get; } = [];

    /// <summary>The keys that are not known to have a partner.</summary>
    public List<NamedKey> Unmatched { get; } = [];
}
