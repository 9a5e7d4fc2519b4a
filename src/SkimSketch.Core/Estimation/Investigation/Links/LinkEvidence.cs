namespace SkimSketch.Estimation.Investigation.Links;

/// <summary>
/// Weighs whether one column refers to another. Each kind of evidence adds points, as log-odds would. The weights are fitted
/// by hand to public sample databases whose foreign keys are known.
/// </summary>
internal static class LinkEvidence
{
    /// <summary>The points from which a link is more likely real than chance.</summary>
    public const double Likely = 5;

    // The part of a table's ids that a column must reach for a doubtful name to count in full. Fitted to invented schemas.
    private const double FullReach = 1.0 / 3;

    public static double Of(ColumnProfile child, ColumnProfile parent, double sharedKeys)
    {
        double pointing = parent.IsPrimary ? child.Name.PointsTo(parent.Name) : 0;
        double likeness = Math.Max(child.Name.Resembles(parent.Name), pointing);
        likeness *= TrustInName(child, parent, likeness);

        // Every table that refers to orders has an order_id, but only one is called orders.
        return OfNames(child, parent, likeness)
            + (pointing == 1 && child.Name.IsKey ? 1.5 : 0)
            + OfShape(child, parent, likeness)
            + OfValues(child, parent, sharedKeys, likeness);
    }

    /// <summary>Whether most of a column's texts are in the other, and more of them than a flag or a status has.</summary>
    public static bool SharesTexts(Link link) =>
        link.From is { Integers: null, IsMeasurement: false }
        && link.To.Integers is null
        && link.SharedKeys >= Math.Max(5, 0.7 * link.From.Distinct);

    // UpVotes holds the name of the table Votes, and its numbers are among that table's ids, but only among the lowest. So are
    // a smaller table's own ids, such as PurchaseOrderID beside Orders. Such a name counts as far as its numbers reach.
    private static double TrustInName(ColumnProfile child, ColumnProfile parent, double likeness)
    {
        bool areNamesakes = !parent.Name.IsKey && child.Name.Resembles(parent.Name) == 1;
        if (areNamesakes || child.Integers is not { } inner || parent.Integers is not { } outer)
        {
            return 1;
        }

        bool isDoubtful = child.Name.MayBeQuantity || (child.IsPrimary && child.Name.IsOwnKey && likeness < 1);
        double reach = Math.Max(0, inner.Greatest - outer.Least + 1) / outer.Width;
        return child.Name.IsQuantity ? 0
            : isDoubtful ? Math.Min(1, reach / FullReach)
            : 1;
    }

    // Many tables have a Name or a Year. A like name says most when it is a key's.
    private static double OfNames(ColumnProfile child, ColumnProfile parent, double likeness)
    {
        bool areKeys = parent.IsPrimary || (child.Name.IsKey && parent.Name.IsKey);
        return (likeness * (areKeys ? 4 : 0.5)) + (child.Name.IsKey && parent.IsPrimary ? 0.5 : 0);
    }

    // A reference leads to a unique column, as a rule the table's own key, and seldom starts from one.
    private static double OfShape(ColumnProfile child, ColumnProfile parent, double likeness)
    {
        // A handful of rows are unique in most of their columns.
        double ifUnique = parent.IsPrimary ? 4.5 : Math.Min(2.5, 0.5 * Math.Log(parent.Distinct));
        bool countsRows =
            child is { IsUnique: true, Integers: { } range } && (child.Name.IsOwnKey || range.Width < 1.2 * child.Distinct);
        return (Math.Pow(parent.Uniqueness, 3) * ifUnique) - (child.IsPrimary ? 1 : 0) - (countsRows ? 4 * (1 - likeness) : 0);
    }

    private static double OfValues(ColumnProfile child, ColumnProfile parent, double sharedKeys, double likeness)
    {
        // Exports of different days leave orphans, which like names make believable.
        double orphans = (4 - (2.5 * likeness)) * Math.Log(sharedKeys / child.Distinct);
        if (child.Integers is not { } inner || parent.Integers is not { } outer)
        {
            return orphans + ((child.IsMeasurement ? 0.25 : 0.7) * Math.Log(1 + sharedKeys));
        }

        // Any count or rank lies inside any list of row numbers. A reference spans the list, and ends where it does: by
        // chance it would come within g of the end of w numbers about g times in w.
        double spread = Math.Log(Math.Min(1, inner.Width / outer.Width));
        double end = Math.Min(4, Math.Max(0, Math.Log(outer.Width / (Math.Abs(outer.Greatest - inner.Greatest) + 1))));

        // Ids with gaps between them are not hit by chance.
        double gaps = Math.Min(2, (sharedKeys - 1) * Math.Log(Math.Max(1, outer.Width / parent.Distinct)) / 4);
        double namedAsCount = child.Name is { IsKnown: true, IsKey: false, IsRole: false } ? 1.5 : 0;
        return (1.5 * orphans)
            + (0.5 * end)
            + (sharedKeys >= 0.9 * child.Distinct ? gaps : 0)
            + ((1 - likeness) * (spread - namedAsCount));
    }
}
