namespace SkimSketch.Estimation.Investigation.Links;

/// <summary>The guess that one column refers to another, with its points from <see cref="LinkEvidence"/>.</summary>
internal readonly record struct Link(ColumnProfile From, ColumnProfile To, double SharedKeys, double Points);

/// <summary>Takes points from a link whose overlap a better link already explains.</summary>
internal sealed class Rivals
{
    // Fitted by hand, with the weights of the evidence.
    private const double Outdone = 4;
    private const double Detour = 4;
    private const double CopiedColumn = 2.5;

    private readonly Dictionary<ColumnProfile, Link> _best = [];
    private readonly HashSet<(SketchedTable From, SketchedTable To)> _linkedByKey = [];

    public void Add(Link link)
    {
        if (!_best.TryGetValue(link.From, out Link best) || link.Points > best.Points)
        {
            _best[link.From] = link;
        }

        if (LeadsToKey(link))
        {
            _linkedByKey.Add((link.From.Table, link.To.Table));
        }
    }

    public Link Discount(Link link)
    {
        // A column refers to one thing. Its other links lose as much again as they trail its best, and more if that is plain.
        Link best = _best[link.From];
        double loss = (best.Points - link.Points) * (LeadsToKey(best) ? Outdone : 1);

        // Two columns that both refer to a third table's key meet only by way of it.
        if (!link.To.Name.IsOwnKey && _best.TryGetValue(link.To, out Link onward) && LeadsToKey(onward))
        {
            loss += onward.To.Table == link.From.Table ? 0 : Detour;
        }

        // An invoice refers to its customer, and also holds a copy of the customer's address.
        if (!link.To.IsPrimary && _linkedByKey.Contains((link.From.Table, link.To.Table)))
        {
            loss += CopiedColumn;
        }

        return link with { Points = link.Points - loss };
    }

    private static bool LeadsToKey(Link link) => link.To.IsPrimary && link.Points >= LinkEvidence.Likely + 2;
}
