namespace SkimSketch.Reading.Rows;

/// <summary>Numbers the fields of a <see cref="Record"/>: first those that the spec names, then any that turn up.</summary>
internal sealed class FieldSlots
{
    public const int MostColumns = 16_384;

    private const int MostNoted = 1000;

    private readonly Dictionary<string, int> _slots = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> _names;

    public FieldSlots(RowSpec spec)
    {
        _names = [.. spec.Fields];
        (Named, TakesAll) = (_names.Count, spec.IsEveryColumn || spec.Computed is not null);
        for (int slot = 0; slot < Named; slot++)
        {
            _slots[_names[slot].Trim()] = slot;
        }
    }

    /// <summary>How many slots the spec names.</summary>
    public int Named { get; }

    public bool TakesAll { get; }

    public IReadOnlyList<string> Names => _names;

    /// <summary>The column names that were met, for the message when a wanted one never is.</summary>
    public HashSet<string> Noted { get; } = [];

    public static SketchException TooManyColumns() =>
        new(
            SketchError.LimitExceeded,
            $"There are more than {Display.Number(MostColumns)} columns. Check -Delimiter, or name the key with -Property."
        );

    /// <summary>The slot for a column, or -1 if it is not wanted.</summary>
    public int Of(string column)
    {
        if (_slots.TryGetValue(column = column.Trim(), out int slot))
        {
            return slot;
        }

        if (Noted.Count < MostNoted && column != RowSpec.Self)
        {
            Noted.Add(column);
        }

        if (!TakesAll)
        {
            return -1;
        }

        _names.Add(_names.Count - Named < MostColumns ? column : throw TooManyColumns());
        return _slots[column] = _names.Count - 1;
    }
}
