namespace SkimSketch.Reporting;

/// <summary>A table in the diagram or, without columns, a gap that lets lines through a layer.</summary>
internal sealed class MapBox(string name)
{
    public const int RowHeight = 20;

    public string Name => name;

    /// <summary>The columns that have a link.</summary>
    public List<string> Columns { get; } = [];

    public int Layer { get; set; }

    public double Top { get; set; }

    public double Height => Columns.Count == 0 ? 0 : RowHeight * (Columns.Count + 1);

    /// <summary>The height at which lines meet a column.</summary>
    public double Level(string column) => Top + (Columns.Count == 0 ? 0 : RowHeight * (Columns.IndexOf(column) + 1.5));
}

/// <summary>A place that a link's line passes.</summary>
internal sealed record MapStop(MapBox Box, string Column)
{
    public double Level => Box.Level(Column);
}

/// <summary>
/// Places tables in layers after Sugiyama: each to the left of those that it refers to, and as nearly level with its
/// neighbours as the others in its layer allow.
/// </summary>
internal sealed class MapLayout
{
    private const int Sweeps = 12;
    private const int Gap = 14;

    private readonly Dictionary<(string Name, string Source), MapBox> _tables = [];
    private readonly Dictionary<(MapStop Target, int Layer), MapStop> _gaps = [];

    public MapLayout(IReadOnlyList<JoinCandidate> links, int mostLayers)
    {
        Routes = [.. links.Select(link => (link, EndsOf(link)))];
        Boxes = [.. _tables.Values];
        AssignLayers(mostLayers);
        foreach ((_, List<MapStop> stops) in Routes)
        {
            PassLayers(stops);
        }

        // Tables that no line connects are laid out apart, one part below the other.
        foreach (List<MapBox> part in ConnectedParts())
        {
            Arrange(part);
            double shift = Height + Gap - part.Min(box => box.Top);
            part.ForEach(box => box.Top += shift);
            Height = part.Max(box => box.Top + box.Height) + Gap;
        }
    }

    public IReadOnlyList<MapBox> Boxes { get; }

    /// <summary>Each link's stops, from its left column to its right one.</summary>
    public IReadOnlyList<(JoinCandidate Link, List<MapStop> Stops)> Routes { get; }

    public double Height { get; }

    private IEnumerable<(MapStop From, MapStop To)> Steps =>
        Routes.SelectMany(route => route.Stops.Zip(route.Stops.Skip(1), (from, to) => (from, to)));

    public static (string Name, string Source) LeftOf(JoinCandidate link) =>
        (link.LeftTable.Length == 0 ? "left" : link.LeftTable, link.LeftSource);

    public static (string Name, string Source) RightOf(JoinCandidate link) =>
        (link.RightTable.Length == 0 ? "right" : link.RightTable, link.RightSource);

    private List<MapStop> EndsOf(JoinCandidate link) =>
        [Stop(LeftOf(link), link.LeftProperty), Stop(RightOf(link), link.RightProperty)];

    private MapStop Stop((string Name, string Source) table, string column)
    {
        if (!_tables.TryGetValue(table, out MapBox? box))
        {
            box = new MapBox(table.Name);
            _tables[table] = box;
        }

        if (!box.Columns.Contains(column))
        {
            box.Columns.Add(column);
        }

        return new MapStop(box, column);
    }

    private void AssignLayers(int mostLayers)
    {
        // The best links are taken first, and one that would close a cycle is left to run backwards.
        Dictionary<MapBox, HashSet<MapBox>> parents = Boxes.ToDictionary(box => box, _ => new HashSet<MapBox>());
        foreach ((MapStop from, MapStop to) in Steps)
        {
            if (!Reach(to.Box, box => parents[box]).Contains(from.Box))
            {
                parents[from.Box].Add(to.Box);
            }
        }

        // A table reaches more tables than any of its parents does, so this order has every child before its parents.
        MapBox[] order = [.. Boxes.OrderByDescending(box => Reach(box, other => parents[other]).Count)];
        foreach (MapBox child in order)
        {
            foreach (MapBox parent in parents[child])
            {
                parent.Layer = Math.Max(parent.Layer, child.Layer + 1);
            }
        }

        foreach (MapBox box in Enumerable.Reverse(order))
        {
            bool hasMoreParents = parents[box].Count > Boxes.Count(child => parents[child].Contains(box));
            box.Layer = hasMoreParents ? parents[box].Min(parent => parent.Layer) - 1 : box.Layer;
        }

        // Lines within a layer are harder to follow, so the two neighbours with the fewest tables become one.
        for (int last = Boxes.Max(box => box.Layer); last >= mostLayers; last--)
        {
            ILookup<int, MapBox> layers = Boxes.ToLookup(box => box.Layer);
            int kept = Enumerable.Range(0, last).OrderBy(layer => layers[layer].Count() + layers[layer + 1].Count()).First();
            foreach (MapBox box in Boxes)
            {
                box.Layer -= box.Layer > kept ? 1 : 0;
            }
        }
    }

    // Lines to the same column share a gap, and so run together.
    private void PassLayers(List<MapStop> stops)
    {
        MapStop target = stops[1];
        int direction = Math.Sign(target.Box.Layer - stops[0].Box.Layer);
        for (int layer = stops[0].Box.Layer + direction; layer != target.Box.Layer; layer += direction)
        {
            if (!_gaps.TryGetValue((target, layer), out MapStop? gap))
            {
                gap = new MapStop(new MapBox("") { Layer = layer }, "");
                _gaps[(target, layer)] = gap;
            }

            stops.Insert(stops.Count - 1, gap);
        }
    }

    private IEnumerable<List<MapBox>> ConnectedParts()
    {
        ILookup<MapBox, (MapStop Here, MapStop There)> ends = Ends();
        HashSet<MapBox> placed = [];
        foreach (MapBox box in Boxes.Where(box => !placed.Contains(box)))
        {
            List<MapBox> part = Reach(box, other => ends[other].Select(end => end.There.Box));
            placed.UnionWith(part);
            yield return part;
        }
    }

    private ILookup<MapBox, (MapStop Here, MapStop There)> Ends() =>
        Steps.Distinct().SelectMany(step => new[] { step, (step.To, step.From) }).ToLookup(end => end.Item1.Box);

    private void Arrange(List<MapBox> part)
    {
        ILookup<MapBox, (MapStop Here, MapStop There)> ends = Ends();
        MapBox[][] layers = [.. part.GroupBy(box => box.Layer).OrderBy(layer => layer.Key).Select(layer => layer.ToArray())];
        foreach (MapBox[] layer in layers)
        {
            Stack(layer, _ => 0);
        }

        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            foreach (MapBox[] layer in sweep % 2 == 0 ? layers : Enumerable.Reverse(layers))
            {
                Dictionary<MapBox, double> wanted = layer.ToDictionary(
                    box => box,
                    box => box.Top + ends[box].Average(end => end.There.Level - end.Here.Level)
                );
                Stack([.. layer.OrderBy(box => wanted[box] + (box.Height / 2))], box => wanted[box]);
            }

            foreach (MapBox box in part)
            {
                ILookup<string, double> levels = ends[box].ToLookup(end => end.Here.Column, end => end.There.Level);
                string[] columns = [.. box.Columns.OrderBy(column => levels[column].Average())];
                box.Columns.Clear();
                box.Columns.AddRange(columns);
            }
        }
    }

    /// <summary>
    /// Puts boxes below each other, as near to where they are wanted as can be: midway between pushing them all down and
    /// pushing them all up.
    /// </summary>
    private static void Stack(MapBox[] boxes, Func<MapBox, double> wanted)
    {
        double floor = double.NegativeInfinity;
        foreach (MapBox box in boxes)
        {
            box.Top = Math.Max(floor, wanted(box));
            floor = box.Top + box.Height + Gap;
        }

        double ceiling = double.PositiveInfinity;
        foreach (MapBox box in Enumerable.Reverse(boxes))
        {
            ceiling = Math.Min(ceiling - box.Height - Gap, wanted(box));
            box.Top = (box.Top + ceiling) / 2;
        }
    }

    /// <summary>A box and all that can be reached from it, nearest first.</summary>
    private static List<MapBox> Reach(MapBox start, Func<MapBox, IEnumerable<MapBox>> next)
    {
        List<MapBox> reached = [start];
        HashSet<MapBox> seen = [start];
        for (int i = 0; i < reached.Count; i++)
        {
            reached.AddRange(next(reached[i]).Where(seen.Add));
        }

        return reached;
    }
}
