namespace SkimSketch.Sources.Json;

/// <summary>
/// A place in JSON records, which has a dotted name. The places met so far form a tree, so that a known name costs no string.
/// </summary>
internal sealed class JsonPath
{
    // Records that use ids as property names would otherwise grow the tree, and the search in it, without end.
    private const int MostChildren = 256;
    private const int MostPaths = 20_000;
    private const int LongestPath = 1024;

    private readonly FieldSlots _fields;
    private readonly JsonPath _root;
    private readonly List<(byte[] Name, JsonPath Path)> _children = [];
    private int _expected;
    private int _paths;
    private int? _slot;

    /// <param name="fields">The columns of the batch.</param>
    /// <param name="name">What the names of the record's fields start with, if anything.</param>
    public JsonPath(FieldSlots fields, string? name)
        : this(fields, null, name, 0) { }

    private JsonPath(FieldSlots fields, JsonPath? root, string? name, int depth)
    {
        _fields = fields;
        _root = root ?? this;
        Name = name;
        Depth = depth;
        IsNamed = name is not null && !fields.TakesAll && fields.IsNamed(name);
    }

    public string? Name { get; }

    /// <summary>The names that lead here.</summary>
    public int Depth { get; }

    /// <summary>Whether the tree keeps it, so that it is met again.</summary>
    public bool IsKept { get; private init; } = true;

    /// <summary>Whether the spec asks for this very path.</summary>
    public bool IsNamed { get; }

    /// <summary>The slot for values at this path, or -1.</summary>
    public int Slot => _slot ??= Name is null ? _fields.SelfSlot : _fields.Of(Name);

    /// <summary>The slots whose path goes on from here with an index.</summary>
    public int[] IndexedSlots => field ??= [.. Enumerable.Range(0, _fields.Named).Where(IsIndexedBy)];

    /// <summary>The elements of an array here. They have its name.</summary>
    public JsonPath Element => field ??= new JsonPath(_fields, _root, Name, Depth) { IsKept = IsKept };

    /// <summary>Whether any name in the tree has a dot of its own, so that two places may have one name.</summary>
    public bool HasDottedNames { get; private set; }

    /// <summary>The text that has followed a scalar here; for a root, the text that records have begun with.</summary>
    public JsonStep? Steps { get; set; }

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

        bool isKept = IsKept && _children.Count < MostChildren && name.Length <= LongestPath && _root._paths < MostPaths;
        JsonPath child = NewChild(LegacyText.Decode(name.Slice(0, Math.Min(name.Length, LongestPath))), isKept);
        if (isKept)
        {
            _root._paths++;
            _children.Add((name.ToArray(), child));
        }

        return child;
    }

    /// <summary>A child that the caller keeps.</summary>
    public JsonPath NewChild(string name, bool isKept = true)
    {
        _root.HasDottedNames |= name.Contains('.');
        string path = Display.Cut(Name is null ? name : $"{Name}.{name}", LongestPath);
        return new JsonPath(_fields, _root, path, Depth + 1) { IsKept = isKept };
    }

    private bool IsIndexedBy(int slot)
    {
        string path = _fields.Names[slot];
        return DottedPath.AfterIndex(path, Name is null ? 0 : DottedPath.AfterName(path, 0, Name), out _) != DottedPath.Off;
    }
}
