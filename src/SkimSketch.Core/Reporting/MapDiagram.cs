using System.Text;
using System.Xml.Linq;
using static SkimSketch.Reporting.Html;

namespace SkimSketch.Reporting;

/// <summary>Draws a <see cref="MapLayout"/>.</summary>
internal sealed class MapDiagram
{
    // The advance of a letter in the style's 12px monospace font, at its widest.
    private const double LetterWidth = 7.3;
    private const int LongestLabel = 24;
    private const int Padding = 8;
    private const int LayerGap = 70;
    private const int LoopRoom = 150;

    private readonly MapLayout _layout;
    private readonly double[] _widths;

    private MapDiagram(MapLayout layout)
    {
        _layout = layout;
        _widths = new double[layout.Boxes.Max(box => box.Layer) + 1];
        foreach (MapBox box in layout.Boxes)
        {
            int letters = Math.Min(LongestLabel, box.Columns.Append(box.Name).Max(Labels.Width));
            _widths[box.Layer] = Math.Max(_widths[box.Layer], (letters * LetterWidth) + (2 * Padding));
        }
    }

    public static XElement Draw(MapLayout layout, string kind) => new MapDiagram(layout).Draw(kind);

    private XElement Draw(string kind)
    {
        int last = _widths.Length - 1;
        bool endsInLoops = _layout.Routes.Any(route => route.Stops.All(stop => stop.Box.Layer == last));
        double width = Math.Ceiling(Right(last) + (endsInLoops ? Room(last) : 0) + Padding);
        double height = Math.Ceiling(_layout.Height);
        return Tag(
            "svg",
            ("class", $"diagram {kind}"),
            ("width", width),
            ("height", height),
            ("viewBox", FormattableString.Invariant($"0 0 {width} {height}")),
            ("role", "img"),
            ("aria-label", "The tables and their links, which are also listed below."),
            _layout.Boxes.Select(Box),
            _layout.Routes.Select(route => Route(route.Link, route.Stops))
        );
    }

    private double Left(int layer) => Padding + _widths.Take(layer).Sum(width => width + LayerGap);

    private double Right(int layer) => Left(layer) + _widths[layer];

    private double Room(int layer) => layer == _widths.Length - 1 ? LoopRoom : LayerGap - Padding;

    private XElement Box(MapBox box)
    {
        double width = _widths[box.Layer];
        return Tag(
            "g",
            Tag("title", box.Name),
            Rectangle("box", box.Height),
            Rectangle("head", MapBox.RowHeight),
            Text("name", box.Name, box.Top + (MapBox.RowHeight / 2)),
            box.Columns.Select(column => Text("column", column, box.Level(column)))
        );

        XElement Rectangle(string kind, double height) =>
            Tag("rect", ("class", kind), ("x", Left(box.Layer)), ("y", box.Top), ("width", width), ("height", height));

        XElement Text(string kind, string text, double level) =>
            Tag("text", ("class", kind), ("x", Left(box.Layer) + Padding), ("y", level + 4), Labels.Fit(text, LongestLabel));
    }

    private XElement Route(JoinCandidate link, List<MapStop> stops)
    {
        int direction = Math.Sign(stops[^1].Box.Layer - stops[0].Box.Layer);
        var path = new StringBuilder(FormattableString.Invariant($"M{Exit(stops[0]):0.#} {stops[0].Level:0.#}"));
        for (int i = 1; i < stops.Count; i++)
        {
            MapStop from = stops[i - 1];
            MapStop to = stops[i];

            // Within a layer the line loops out to the right, the further the longer it is.
            double length = Math.Abs(to.Level - from.Level);
            double loop = Room(to.Box.Layer) * (0.15 + (1.15 * length / (length + 400)));
            double bend = direction == 0 ? Exit(from) + loop : (Exit(from) + Entry(to)) / 2;
            path.Append(FormattableString.Invariant($"H{Exit(from):0.#}C{bend:0.#} {from.Level:0.#} "));
            path.Append(FormattableString.Invariant($"{bend:0.#} {to.Level:0.#} {Entry(to):0.#} {to.Level:0.#}"));
        }

        return Tag(
            "g",
            Tag("title", $"{stops[0].Box.Name}.{link.LeftProperty} = {stops[^1].Box.Name}.{link.RightProperty}"),
            Tag("path", ("class", link.Relationship == JoinRelationship.ManyToMany ? "link many" : "link"), ("d", $"{path}")),
            link.Relationship is JoinRelationship.OneToOne or JoinRelationship.OneToMany ? Dot(Exit(stops[0]), stops[0]) : null,
            link.Relationship is JoinRelationship.OneToOne or JoinRelationship.ManyToOne ? Dot(Entry(stops[^1]), stops[^1]) : null
        );

        double Exit(MapStop stop) => direction < 0 ? Left(stop.Box.Layer) : Right(stop.Box.Layer);

        double Entry(MapStop stop) => direction > 0 ? Left(stop.Box.Layer) : Right(stop.Box.Layer);

        static XElement Dot(double x, MapStop stop) =>
            Tag("circle", ("class", "main"), ("cx", x), ("cy", stop.Level), ("r", 3.5));
    }
}
