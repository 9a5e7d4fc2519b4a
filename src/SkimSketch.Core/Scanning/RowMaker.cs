using SkimSketch.Keys;
using SkimSketch.Rows;
using SkimSketch.Sources;

namespace SkimSketch.Scanning;

/// <summary>
/// Turns a batch's cells back into whole rows, for any source. A field is its text, an array of texts, or null if the row
/// lacks it.
/// </summary>
internal sealed class RowMaker(RowSpec spec, Action<string> warn)
{
    // Rows without a header get the columns of the rows around them, so that they can be exported as one table. Beyond this
    // many, the names are more likely data than columns.
    private const int MostSharedColumns = 256;

    private readonly List<string> _shared = [];
    private readonly HashSet<string> _isShared = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> _faulty = [];
    private (string Name, int Slot)[] _columns = [];
    private bool _hasHeader;

    /// <summary>Looks at the columns of a batch whose rows will be asked for.</summary>
    public void Begin(RowBatch batch)
    {
        _hasHeader = batch.Present.Any(slot => batch.Column(slot).IsDeclared);
        _columns = [.. batch.Present.Where(slot => IsOwn(batch, slot)).Select(slot => (batch.Fields.SpellingOf(slot), slot))];
        foreach ((string name, _) in _hasHeader ? [] : _columns)
        {
            if (_shared.Count < MostSharedColumns && name != WantedColumns.Self && _isShared.Add(name))
            {
                _shared.Add(name);
            }
        }
    }

    public Dictionary<string, object?> Make(RowBatch batch, int row)
    {
        var fields = new Dictionary<string, object?>(_columns.Length, StringComparer.OrdinalIgnoreCase);
        foreach (string name in _hasHeader ? [] : _shared)
        {
            fields[name] = null;
        }

        foreach ((string name, int slot) in _columns)
        {
            Cell cell = batch[slot, row];
            if (cell.Kind != CellKind.Missing || _hasHeader)
            {
                fields[name] = cell.Next == 0 ? TextOf(batch, cell, name) : Elements(batch, cell, name);
            }
        }

        return fields;
    }

    // A key may be computed, or lie within a cell; and a pattern's match says nothing that its line does not.
    private bool IsOwn(RowBatch batch, int slot)
    {
        string name = batch.Fields.Names[slot];
        bool isDerived = spec.Computed?.Computes(name) == true || (_hasHeader && !batch.Column(slot).IsDeclared);
        bool isMatch = spec.Pattern is not null && name is "0" or WantedColumns.Self;
        return !isMatch && !(isDerived && slot < batch.Fields.Named);
    }

    private string?[] Elements(RowBatch batch, Cell cell, string column)
    {
        List<string?> elements = [TextOf(batch, cell, column)];
        while (batch.TryGetNext(ref cell))
        {
            elements.Add(TextOf(batch, cell, column));
        }

        return [.. elements];
    }

    private string? TextOf(RowBatch batch, Cell cell, string column)
    {
        if (cell.Kind == CellKind.Fault && _faulty.Add(column))
        {
            warn($"{Display.Quote(column)} is left empty where it {Utf8Text.Decode(batch.TextOf(cell))}");
        }

        if (cell.Kind is CellKind.Missing or CellKind.Fault)
        {
            return null;
        }

        // As for Import-Csv, the blanks in front of a field without quotes are layout.
        string text = Utf8Text.Decode(batch.TextOf(cell));
        return _hasHeader && text is [' ' or '\t', ..] && IsUnquoted(batch, cell) ? text.TrimStart(' ', '\t') : text;
    }

    private static bool IsUnquoted(RowBatch batch, Cell cell) =>
        cell.Kind == CellKind.InSource && (cell.Start == 0 || batch.Source[cell.Start - 1] is not ((byte)'"' or (byte)'\''));
}
