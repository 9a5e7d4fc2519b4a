namespace SkimSketch.Sources;

/// <summary>Numbers the columns of a <see cref="RowBatch"/>: first those that are asked for, then any that turn up.</summary>
internal sealed class FieldSlots
{
    public const int MostColumns = 16_384;

    private const int MostNoted = 1000;

    private readonly Dictionary<string, int> _slots = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> _names;
    private readonly Dictionary<int, string> _spellings = [];

    public FieldSlots(WantedColumns wanted)
    {
        _names = [.. wanted.Fields];
        Wanted = wanted;
        Named = _names.Count;
        for (int slot = 0; slot < Named; slot++)
        {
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

        if (Noted.Count < MostNoted && column != WantedColumns.Self)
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
