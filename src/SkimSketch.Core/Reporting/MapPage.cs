using System.Xml.Linq;
using SkimSketch.Estimation;
using static SkimSketch.Reporting.Html;

namespace SkimSketch.Reporting;

/// <summary>The report on how tables link up.</summary>
internal static class MapPage
{
    private const int WideLayers = 8;

    // A drawing of more lines cannot be read, and takes long to lay out.
    private const int MostDrawnLinks = 300;

    public static byte[] Write(IReadOnlyList<JoinCandidate> links)
    {
        JoinCandidate[] drawn = [.. links.Take(MostDrawnLinks)];
        (string Name, string Source)[] ends = [.. links.Select(MapLayout.LeftOf), .. links.Select(MapLayout.RightOf)];
        string tables = Wording.Count(ends.Distinct().Count(), "table");
        return Page(
            "map",
            links.Count == 1
                ? $"One link joins {tables}: {links[0].Link}."
                : $"{Wording.Count(links.Count, "link")} join {tables}, starting with {links[0].Link}.",
            Tag(
                "p",
                "A solid line ends in a dot at a column whose keys are unique. A dashed line joins columns whose keys both "
                    + "repeat, which multiplies rows. The links are inferred from values and names, so check one before you "
                    + "rely on it."
            ),
            Warnings(links.Select(link => link.Heard).Distinct().SelectMany(heard => heard)),
            drawn.Length < links.Count ? Tag("p", $"The diagram shows the first {drawn.Length} links, and the list all.") : null,
            MapDiagram.Draw(new MapLayout(drawn, WideLayers), "wide"),
            MapDiagram.Draw(new MapLayout(drawn, mostLayers: 1), "narrow"),
            Links(links),
            Tables(ends, links.Select(link => link.Tables).Distinct().SelectMany(tables => tables))
        );
    }

    private static XElement Links(IReadOnlyList<JoinCandidate> links) =>
        Section(
            "links",
            "Links",
            Tag("p", Figures.Legend(links.All(IsExact), links[0].Inner.Confidence)),
            Table<JoinCandidate>(
                links,
                new("Link", link => link.Link, "text"),
                new("Relationship", link => Relationship(link.Relationship)),
                new("Shared keys", link => Figures.Range(SharedKeys(link.Inner))),
                new("Left rows matched", link => Figures.Percent(link.LeftCoverageBounds)),
                new("Right rows matched", link => Figures.Percent(link.RightCoverageBounds)),
                new("Rows in the join", link => Figures.Range(link.Inner.Bounds!.Value))
            )
        );

    private static XElement Tables((string Name, string Source)[] ends, IEnumerable<(string Name, string Source)> read)
    {
        ILookup<(string, string), string> linked = ends.ToLookup(end => end, end => end.Name);
        return Section(
            "tables",
            "Tables",
            Table<(string Name, string Source)>(
                ends.Union(read.Where(table => table.Name.Length > 0))
                    .OrderBy(table => table.Name, StringComparer.OrdinalIgnoreCase),
                new("Table", table => table.Name, "text"),
                new("Read from", table => table.Source.Length == 0 ? "sketches" : table.Source, "text"),
                new("Links", table => linked.Contains(table) ? Wording.Number(linked[table].Count()) : "none")
            )
        );
    }

    private static bool IsExact(JoinCandidate link) =>
        link is { IsExact: true, LeftCoverageBounds.IsExact: true, RightCoverageBounds.IsExact: true };

    private static Interval SharedKeys(JoinEstimate inner)
    {
        double keys = inner.MatchedKeys ?? 0;
        double below = keys - (inner.MatchedKeysLowerBound ?? 0);
        double above = (inner.MatchedKeysUpperBound ?? 0) - keys;
        return new Interval(keys, below, above, below == 0 && above == 0);
    }

    private static string Relationship(JoinRelationship relationship) =>
        relationship switch
        {
            JoinRelationship.OneToOne => "one to one",
            JoinRelationship.ManyToOne => "many to one",
            JoinRelationship.OneToMany => "one to many",
            _ => "many to many",
        };
}
