namespace SkimSketch.Sources.Json;

/// <summary>A dotted path into JSON records. The paths met so far form a tree, so that a known name costs no string.</summary>
internal sealed class JsonPath
{
    // Records that use ids as property names would otherwise grow the tree, and the search in it, without end.
    private const int MostChildren = 256;
    private const int MostPaths = 20_000;
    private const int LongestPath = 1024;

    private readonly FieldSlots _fields;
    private readonly JsonPath _root;
    private readonly List<(byte[] Name, JsonPath Path)> _children = [];
    private readonly string? _name;
    private int _expected,
        _paths;
    private int? _slot;

    public JsonPath(FieldSlots fields) => (_fields, _root) = (fields, this);

    private JsonPath(JsonPath parent, string name)
    {
        (_fields, _root, Depth) = (parent._fields, parent._root, parent.Depth + 1);
        _name = Display.Cut(parent._name is null ? name : $"{parent._name}.{name}", LongestPath);
        IsNamed = _fields.Names.Take(_fields.Named).Contains(_name.Trim(), StringComparer.OrdinalIgnoreCase);
    }

    public int Depth { get; }

    /// <summary>Whether the spec asks for this very path.</summary>
    public bool IsNamed { get; }

    /// <summary>The slot for values at this path, or -1.</summary>
    public int Slot => _slot ??= _fields.Of(_name ?? WantedColumns.Self);

    /// <summary>Records mostly list their properties in one order, so the search starts after the last hit.</summary>
    public JsonPath Child(ReadOnlySpan<byte> name)
    {
        for (int tried = 0; tried < _children.Count; tried++)
        {
            _expected = _expected < _children.Count ? _expected : 0;
            (byte[] known, JsonPath path) = _children[_expected++];
            if (name.SequenceEqual(known))
            {
                return path;
            }
        }

        var child = new JsonPath(this, LegacyText.Decode(name.Slice(0, Math.Min(name.Length, LongestPath))));
        if (_children.Count < MostChildren && name.Length <= LongestPath && _root._paths < MostPaths)
        {
            _root._paths++;
            _children.Add((name.ToArray(), child));
        }

        return child;
    }
}
