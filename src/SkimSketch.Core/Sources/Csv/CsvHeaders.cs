using SkimSketch.Sources.Detection;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Csv;

/// <summary>Keeps track of the header in force, which a later one in the file replaces.</summary>
internal sealed class CsvHeaders
{
    private readonly CsvLayout _layout;
    private readonly RowBatch _batch;
    private readonly Action<string> _watch;
    private readonly ColumnMap _original;

    /// <param name="layout">The file's layout.</param>
    /// <param name="batch">Gets the columns and the doubts.</param>
    /// <param name="watch">Is told each name by which a header may be known.</param>
    public CsvHeaders(CsvLayout layout, RowBatch batch, Action<string> watch)
    {
        _layout = layout;
        _batch = batch;
        _watch = watch;
        Map = _original = new ColumnMap(layout.Names, batch);
        if (HasLaterHeaders)
        {
            Array.ForEach([.. layout.Names, .. layout.Header!, .. layout.SecondCells ?? []], watch);
        }
    }

    /// <summary>The columns in force.</summary>
    public ColumnMap Map { get; private set; }

    /// <summary>The first of them that holds numbers or dates, or -1.</summary>
    public int ValueColumn { get; private set; }

    public ParserState State => Map == _original ? ParserState.Initial : new ParserState(string.Join("\0", Map.Names));

    // In a single column, a row that reads like the header may well be data.
    private bool HasLaterHeaders => _layout is { Header: not null, Names.Length: > 1 };

    public void Restore(ParserState state) => Use(state.Fields.Length == 0 ? _layout.Names : state.Fields.Split('\0'));

    /// <summary>Whether a row is a header or part of one. If it is, the rows below are read by it.</summary>
    public bool TryTake(string[] cells, int position)
    {
        if (!HasLaterHeaders)
        {
            return false;
        }

        if (cells.SequenceEqual(_layout.Header!, StringComparer.OrdinalIgnoreCase))
        {
            Use(_layout.Names);
            return true;
        }

        if (_layout.SecondCells is { } second && cells.SequenceEqual(second))
        {
            if (_layout.Second != SecondRow.Header)
            {
                _batch.Findings.AddDoubt(
                    nameof(SecondRow),
                    position,
                    $"the row {Display.List(cells, 5)} has text over numbers, like the lower line of a header. "
                        + (_layout.Second == SecondRow.LikelyHeader
                            ? "It was skipped. If it is data, pipe the file from Import-Csv."
                            : "It was read as data. If it is not, take it out of the file.")
                );
            }

            return _layout.Second >= SecondRow.LikelyHeader;
        }

        LaterRow kind = LaterHeaders.Judge(cells, Map.Names, _layout);
        if (kind is LaterRow.Reordered or LaterRow.LikelyData)
        {
            _batch.Findings.AddDoubt(
                $"{kind}Header",
                position,
                kind == LaterRow.Reordered
                    ? "a row has the column names in another order, and was taken for a new header. "
                        + "If it is data, pipe the file from Import-Csv."
                    : $"the row {Display.List(cells, 5)} looks like column names, and was read as data. "
                        + "If it is the header of another export, split the file there."
            );
        }

        if (kind >= LaterRow.Reordered)
        {
            Follow(cells, position);
        }

        return kind >= LaterRow.Reordered;
    }

    public void Follow(string[] names, int position)
    {
        if (names.Length > FieldSlots.MostColumns)
        {
            throw new BlockException(position, FieldSlots.TooManyColumns());
        }

        // Columns without a name may be left out at the end of each header, as they were in the first.
        int unnamed = _layout.Names.Length - 1 - Array.FindLastIndex(_layout.Names, name => name.Length > 0);
        Use([.. names, .. Enumerable.Repeat("", unnamed)]);
        Map.WarnOfLost(_original, _batch, position);
    }

    private void Use(string[] names)
    {
        Map = names.SequenceEqual(_layout.Names) ? _original : new ColumnMap(names, _batch);
        Map.DeclareTo(_batch);
        ValueColumn = Array.FindIndex(names, name => _layout.ValueColumns.Contains(name));
        if (Map != _original)
        {
            Array.ForEach(names, _watch);
        }
    }
}
