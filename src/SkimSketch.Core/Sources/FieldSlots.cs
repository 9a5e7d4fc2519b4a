namespace SkimSketch.Sources;

/// <summary>Numbers the columns of a <see cref="RowBatch"/>: first those that are asked for, then any that turn up.</summary>
internal sealed class FieldSlots
{
    public const int MostColumns = 16_384;

    private const int MostNoted = 1000;

    private readonly Dictionary<string, int> _slots = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> _names;
    private readonly Dictionary<int, string> _spellings = [];

    // The named slots that may lead into another column.
    private readonly int[] _paths;

    public FieldSlots(WantedColumns wanted)
    {
        _names = [.. wanted.Fields];
        Wanted = wanted;
        Named = _names.Count;
        _paths = [.. Enumerable.Range(0, Named).Where(slot => _names[slot].IndexOfAny(['.', '[']) > 0)];
        for (int slot = 0; slot < Named; slot++)
        {
            ListAsCarrier(slot);
            _slots[_names[slot].Trim()] = slot;
        }
    }

    public WantedColumns Wanted { get; }

    /// <summary>How many slots were asked for by name.</summary>
    public int Named { get; }

    public bool TakesAll => Wanted.TakesAll;

    /// <summary>The slot for a row that is a single value, or -1 if such a row has no key.</summary>
    public int SelfSlot => Of(Wanted.ScalarField);

    public IReadOnlyList<string> Names => _names;

    /// <summary>The column names that were met, for the message when a wanted one never is.</summary>
    public HashSet<string> Noted { get; } = [];

    /// <summary>The named slots whose path leads into a column, each with the slot that this column was given.</summary>
    public List<(int Slot, int Carrier)> Carriers { get; } = [];

    public static SketchException TooManyColumns() =>
        new(
            SketchError.LimitExceeded,
            $"There are more than {Display.Number(MostColumns)} columns. Check -Delimiter, or name the key with -Property."
        );

    /// <summary>A column's name as its source writes it, which may differ in case from the name that was asked for.</summary>
    public string SpellingOf(int slot) => _spellings.TryGetValue(slot, out string? spelling) ? spelling : _names[slot].Trim();

    /// <summary>The slot for a column, or -1 if it is not wanted.</summary>
    public int Of(string column)
    {
        column = column.Trim();
        if (_slots.TryGetValue(column, out int slot))
        {
            if (column != _names[slot].Trim())
            {
                _spellings[slot] = column;
            }

            return slot;
        }

        Note(column);
        if (!TakesAll && !Array.Exists(_paths, path => DottedPath.IsInside(_names[path], column)))
        {
            return -1;
        }

        slot = _names.Count;
        _names.Add(slot - Named < MostColumns ? column : throw TooManyColumns());
        _slots[column] = slot;
        ListAsCarrier(slot);
        return slot;
    }

    /// <summary>Whether a column was asked for by name.</summary>
    public bool IsNamed(string column) => _slots.TryGetValue(column.Trim(), out int slot) && slot < Named;

    public void Note(string column)
    {
        if (Noted.Count < MostNoted && column != WantedColumns.Self)
        {
            Noted.Add(column);
        }
    }

    private void ListAsCarrier(int slot)
    {
        foreach (int path in _paths)
        {
            if (DottedPath.IsInside(_names[path], _names[slot]))
            {
                Carriers.Add((path, slot));
            }
        }
    }
}
