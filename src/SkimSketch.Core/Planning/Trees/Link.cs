using SkimSketch.Sources;

namespace SkimSketch.Planning.Trees;

/// <summary>One end of a link: a table, by its place in the list, and the fields of its key.</summary>
internal sealed record LinkEnd(int Table, IReadOnlyList<string> Key)
{
    public bool Is(LinkEnd other) => Table == other.Table && Key.SequenceEqual(other.Key, StringComparer.OrdinalIgnoreCase);

    /// <summary>As in <c>a.x</c> or <c>a.(x, y)</c>; only the table, if its key has no name.</summary>
    public string Spell(IReadOnlyList<string> names) =>
        Key switch
        {
            [] or [WantedColumns.Self] => names[Table],
            [string only] => $"{names[Table]}.{only}",
            _ => $"{names[Table]}.({string.Join(", ", Key)})",
        };
}

/// <summary>Two tables whose keys must be equal.</summary>
internal sealed record Link(LinkEnd First, LinkEnd Second)
{
    private const string Example = "Write it as 'orders.customer = customers.id'.";

    /// <summary>Reads links such as <c>a.x = b.y</c>. Those between the same two tables make one composite key.</summary>
    public static List<Link> Parse(IEnumerable<string> texts, IReadOnlyList<string> names) =>
        [
            .. texts
                .Select(text => Parse(text, names))
                .GroupBy(link => (link.First.Table, link.Second.Table))
                .Select(parts => new Link(
                    Composite(parts.Select(link => link.First)),
                    Composite(parts.Select(link => link.Second))
                )),
        ];

    /// <summary>The place of the table that has a name.</summary>
    /// <param name="name">The name.</param>
    /// <param name="names">The names of all tables.</param>
    /// <param name="subject">What gave the name, for a message.</param>
    public static int PlaceOf(string name, IReadOnlyList<string> names, string subject)
    {
        int[] places =
        [
            .. Enumerable.Range(0, names.Count).Where(i => names[i].Equals(name, StringComparison.OrdinalIgnoreCase)),
        ];
        return places switch
        {
            [int only] => only,
            [] => throw SketchException.InvalidOption(
                $"{subject} names the table {Display.Quote(name)}, and there is none. "
                    + $"Choose from: {Display.List(MissingProperty.NearestFirst(name, names))}."
            ),
            _ => throw SketchException.InvalidOption(
                $"{subject} names the table {Display.Quote(name)}, and there are {places.Length}. "
                    + "Give each a name of its own: @{ Path = 'staff.csv'; Name = 'boss' }."
            ),
        };
    }

    public string Spell(IReadOnlyList<string> names) => $"{First.Spell(names)} = {Second.Spell(names)}";

    private static LinkEnd Composite(IEnumerable<LinkEnd> parts) =>
        new(parts.First().Table, [.. parts.Select(end => end.Key[0])]);

    private static Link Parse(string text, IReadOnlyList<string> names)
    {
        string subject = $"The link {Display.Quote(text)}";
        if (PartsOf(text, '=') is not [string left, string right])
        {
            throw SketchException.InvalidOption($"{subject} must have one '='. {Example} Part several links by commas.");
        }

        LinkEnd first = EndOf(left.Trim(), names, subject);
        LinkEnd second = EndOf(right.Trim(), names, subject);
        if (first.Table == second.Table)
        {
            throw SketchException.InvalidOption(
                $"{subject} has {Display.Quote(names[first.Table])} at both ends. To join a table with itself, "
                    + "list it twice under two names: @{ Path = 'staff.csv'; Name = 'boss' }."
            );
        }

        return first.Table < second.Table ? new Link(first, second) : new Link(second, first);
    }

    // Tables and columns may both have dots in their names. The longest table name that fits is taken.
    private static LinkEnd EndOf(string text, IReadOnlyList<string> names, string subject)
    {
        List<string> parts = PartsOf(text, '.');
        int length = parts.Count - 1;
        while (length > 1 && !names.Contains(NameOf(parts.Take(length)), StringComparer.OrdinalIgnoreCase))
        {
            length--;
        }

        string column = NameOf(parts.Skip(length));
        return length > 0 && column.Length > 0
            ? new LinkEnd(PlaceOf(NameOf(parts.Take(length)), names, subject), [column])
            : throw SketchException.InvalidOption($"{subject} needs a table and a column on each side. {Example}");
    }

    private static string NameOf(IEnumerable<string> parts)
    {
        string name = string.Join(".", parts).Trim();
        return name.Length > 1 && name[0] == '[' && name[^1] == ']' ? name.Substring(1, name.Length - 2) : name;
    }

    // Splits at a character, but not within brackets.
    private static List<string> PartsOf(string text, char separator)
    {
        List<string> parts = [];
        int start = 0;
        bool isBracketed = false;
        for (int i = 0; i < text.Length; i++)
        {
            isBracketed = text[i] == '[' || (isBracketed && text[i] != ']');
            if (text[i] == separator && !isBracketed)
            {
                parts.Add(text.Substring(start, i - start));
                start = i + 1;
            }
        }

        return [.. parts, text.Substring(start)];
    }
}
