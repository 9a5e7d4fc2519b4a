using SkimSketch.Sources;

namespace SkimSketch.Planning.Trees;

/// <summary>Checks that links make a tree of the tables, and decides the order of reading. It reads only headers.</summary>
internal sealed class TreePlanner
{
    public const string SketchesHaveOneKey =
        "Sketches can be joined on one key only. A sketch counts the values of its own column, and does not record "
        + "which values of another column stood in the same row, so a chain of links needs the files.";

    private readonly IReadOnlyList<Table> _tables;

    // Each link, once in each direction.
    private readonly List<Link> _links = [];

    /// <param name="tables">The tables.</param>
    /// <param name="links">Their links, as text. With none, all tables join on one key.</param>
    public TreePlanner(IReadOnlyList<Table> tables, IReadOnlyList<string> links)
    {
        if (tables.Count < 2)
        {
            throw SketchException.InvalidOption(
                "-Table needs two or more tables, and a wildcard is one. Part them by commas: -Table a.csv, b.csv, c.csv"
            );
        }

        _tables = tables;
        Names = [.. tables.Select(NameOf)];
        foreach (Link link in links.Count == 0 ? LinksOnOneKey() : ParseLinks(links))
        {
            if (PathBetween(link.First.Table, link.Second.Table) is { } path)
            {
                throw SketchException.Unsupported(
                    $"The links make a cycle: {string.Join(" - ", path.Append(path[0]).Select(i => Display.Quote(Names[i])))}. "
                        + "Only chains, stars and trees can be joined. Leave out one of these links."
                );
            }

            _links.Add(link);
            _links.Add(new Link(link.Second, link.First));
        }

        int anchor = _links[0].First.Table;
        string[] apart = [.. Names.Where((_, table) => PathBetween(anchor, table) is null)];
        if (apart.Length > 0)
        {
            throw SketchException.InvalidOption(
                $"No link leads from {Display.Quote(Names[anchor])} to {Display.List(apart)}. Add a -Link, or leave that out."
            );
        }
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>The links in words, as in <c>a.x = b.y and b.z = c.z</c>.</summary>
    public string Links =>
        string.Join(" and ", _links.Where(link => link.First.Table < link.Second.Table).Select(link => link.Spell(Names)));

    /// <summary>Each table with its key, if every table has only one; else null.</summary>
    public IReadOnlyList<Table>? OnOneKey =>
        Places.All(table => EndsOf(table).Count == 1)
            ? [.. Places.Select(table => _tables[table] with { Key = EndsOf(table)[0].Key is [_, ..] key ? key : null })]
            : null;

    private IEnumerable<int> Places => Enumerable.Range(0, _tables.Count);

    /// <summary>
    /// The root is read last and once, and needs no memory for its keys. So it is a table that cannot be read again, or else
    /// the largest of those that are nearest to all others.
    /// </summary>
    /// <param name="valued">The table whose values are added up, if any. It is the root, so that only counts pass inward.</param>
    /// <param name="value">Its value column.</param>
    public TreeNode Plan(int? valued, string? value)
    {
        if (valued is { } root)
        {
            return NodeOf(root, inward: null) with { Table = _tables[root] with { Value = value } };
        }

        return Places
            .Select(table => NodeOf(table, inward: null))
            .OrderBy(node => node.Table.CanReadAgain)
            .ThenBy(node => node.Depth)
            .ThenByDescending(node => BytesOf(node.Table))
            .First();
    }

    /// <summary>What links call a table that has no name of its own: its file's name, without the extension.</summary>
    public static string BaseName(string path)
    {
        string[] parts = path.Split('/', '\\')[^1].Split('.');
        bool isPacked = parts.Length > 2 && parts[^1].ToUpperInvariant() is "GZ" or "ZIP" or "BZ2" or "XZ" or "ZST";
        return string.Join(".", parts.Take(Math.Max(1, parts.Length - (isPacked ? 2 : 1))));
    }

    private static long BytesOf(Table table) => table.Inputs.Sum(input => input.Bytes);

    private static string NameOf(Table table) =>
        table.Name ?? (table.IsSketched ? table.Sketches[0].Name : BaseName(table.Inputs[0].Name));

    private List<Link> ParseLinks(IReadOnlyList<string> links)
    {
        if (Places.Where(table => _tables[table].Key is not null).Select(table => Names[table]).FirstOrDefault() is { } keyed)
        {
            throw SketchException.InvalidOption(
                $"-Link names the keys, and {Display.Quote(keyed)} has one already, from -On or Property. Use one or the other."
            );
        }

        try
        {
            return Link.Parse(links, Names);
        }
        catch (SketchException error) when (_tables.Any(table => table.IsSketched))
        {
            // Mending the link would often only lead to this refusal.
            throw SketchException.InvalidOption($"{error.Message} {SketchesHaveOneKey}");
        }
    }

    private List<Link> LinksOnOneKey()
    {
        IReadOnlyList<string>?[] keys = [.. _tables.Select(OwnKeyOf)];
        IReadOnlyList<string>? common = keys.Contains(null) ? CommonColumn(keys) : null;
        LinkEnd[] ends = [.. keys.Select((key, table) => new LinkEnd(table, key ?? common!))];
        if (ends.Select(end => end.Key.Count).Where(parts => parts > 0).Distinct().Count() > 1)
        {
            throw SketchException.InvalidOption("The tables' keys have different numbers of columns. Give all as many.");
        }

        return [.. ends.Skip(1).Select(end => new Link(ends[0], end))];

        // A single sketch needs no name for its key.
        static IReadOnlyList<string>? OwnKeyOf(Table table) =>
            table.Key ?? (table.Sketches.Count == 1 ? [] : table.PeekColumns() is [string only] ? [only] : null);
    }

    private string[] CommonColumn(IReadOnlyList<string>?[] keys)
    {
        IEnumerable<IEnumerable<string>> offered = _tables
            .Where((_, table) => keys[table] is null)
            .Select(table => table.PeekColumns().Distinct());
        string[] common = [.. offered.Aggregate((a, b) => a.Intersect(b, StringComparer.OrdinalIgnoreCase))];
        const string Advice = "Name the key with -On, or the links with -Link 'a.x = b.y', 'b.z = c.z'.";
        return common switch
        {
            [_] => common,
            [] => throw new SketchException(SketchError.NoCommonColumn, $"The tables have no column name in common. {Advice}"),
            _ => throw new SketchException(
                SketchError.PropertyRequired,
                $"The tables could be joined on any of {Display.List(common)}. {Advice}"
            ),
        };
    }

    private List<int>? PathBetween(int from, int to, int previous = -1) =>
        from == to
            ? [to]
            : _links
                .Where(link => link.First.Table == from && link.Second.Table != previous)
                .Select(link => PathBetween(link.Second.Table, to, from)?.Prepend(from).ToList())
                .FirstOrDefault(path => path is not null);

    private List<LinkEnd> EndsOf(int table)
    {
        List<LinkEnd> ends = [];
        foreach (LinkEnd end in _links.Select(link => link.First).Where(end => end.Table == table && !ends.Exists(end.Is)))
        {
            ends.Add(end);
        }

        return ends;
    }

    // Equality is transitive: in a.x = b.x and b.x = c.x, both b and c are branches of a.
    private IEnumerable<LinkEnd> EqualTo(LinkEnd end, int previous = -1) =>
        _links
            .Where(link => link.First.Is(end) && link.Second.Table != previous)
            .SelectMany(link => EqualTo(link.Second, end.Table).Prepend(link.Second));

    private TreeNode NodeOf(int table, LinkEnd? inward)
    {
        List<LinkEnd> ends = [.. EndsOf(table).OrderByDescending(end => inward?.Is(end) == true)];
        IEnumerable<Branch> branches = ends.SelectMany((end, key) =>
            inward?.Is(end) == true ? [] : EqualTo(end).Select(other => new Branch(key, NodeOf(other.Table, other)))
        );

        // Small tables first: if their keys fit, those that follow on the same key need count no others.
        return new TreeNode(
            Names[table],
            _tables[table] with { Key = ends[0].Key is [WantedColumns.Self] ? null : ends[0].Key, Value = null },
            [.. ends.Select(end => end.Key)],
            [.. branches.OrderBy(branch => BytesOf(branch.Node.Table))]
        );
    }
}
