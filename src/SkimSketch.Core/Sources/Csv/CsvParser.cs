using SkimSketch.Keys;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Csv;

/// <summary>How one file of delimited text is laid out.</summary>
/// <param name="Delimiter">The byte between fields.</param>
/// <param name="Names">The columns.</param>
/// <param name="HasHeader">
/// Whether the names come from the file, which may then repeat them and must not have more fields.
/// </param>
internal sealed record CsvLayout(byte Delimiter, string[] Names, bool HasHeader);

/// <summary>Parses the rows of delimited text, after its header.</summary>
internal sealed class CsvParser : BlockParser
{
    private readonly CsvLayout _layout;
    private readonly FieldIndex _index;
    private readonly RegularRows _regular;
    private readonly ColumnMap _original;

    public CsvParser(CsvLayout layout, RowBatch batch)
        : base(batch)
    {
        _layout = layout;
        _index = new FieldIndex(layout.Delimiter, hasQuotes: true);
        _regular = new RegularRows(_index, batch);
        _original = new ColumnMap(layout.Names, batch);

        // In a single column, a row that reads like the header may well be data.
        if (layout.HasHeader && layout.Names.Length > 1)
        {
            Array.ForEach(layout.Names, _regular.Watch);
        }
    }

    public static bool IsPreamble(string line) =>
        line.StartsWith("#TYPE ", StringComparison.Ordinal)
        || (line.Trim('"') is { Length: 5 } hint && hint.StartsWith("sep=", StringComparison.OrdinalIgnoreCase));

    public override int Parse(byte[] data, int length, bool isFinal, ref ParserState state)
    {
        int consumed = _index.Build(data, length, isFinal);
        ColumnMap map = state.Fields.Length == 0 ? _original : new ColumnMap(state.Fields.Split('\0'), Batch);
        map.DeclareTo(Batch);
        int row = _regular.Add(data, 0, map);
        while (row < _index.RowCount)
        {
            ParseIrregularRow(data, row, ref map, ref state);
            row = _regular.Add(data, row + 1, map);
        }

        return consumed;
    }

    private void ParseIrregularRow(byte[] data, int row, ref ColumnMap map, ref ParserState state)
    {
        int first = _index.RowEnds[row];
        int count = _index.RowEnds[row + 1] - first;
        if (HoldsNoData(_index.Span(data, first, count)))
        {
            return;
        }

        if (AsHeader(data, first, count) is not { } names)
        {
            ParseRow(data, first, count, map);
        }
        else if (!names.SequenceEqual(map.Names, StringComparer.OrdinalIgnoreCase))
        {
            map = new ColumnMap(names, Batch);
            state = new ParserState(string.Join("\0", names));
            Batch.Findings.AddDoubt(
                "ReorderedHeader",
                _index.StartOf(first),
                "a row has the column names in another order, and was taken for a new header. "
                    + "If it is data, pipe the file from Import-Csv."
            );
        }
    }

    private void ParseRow(byte[] data, int first, int count, ColumnMap map)
    {
        int position = _index.StartOf(first);
        if (count > map.Names.Length && _layout.HasHeader && Names(data, first, count).Length > map.Names.Length)
        {
            Batch.Reject(
                position,
                BadRow(
                    $"The row has {count} fields and the header {map.Names.Length}: "
                        + $"{Utf8Text.Quote(_index.Span(data, first, count))}. "
                        + "Put quotes around a field that holds the delimiter."
                )
            );
            return;
        }

        foreach ((int column, int slot) in map.Wanted)
        {
            if (column < count)
            {
                int end = _index.Ends[first + column + 1];
                Batch.Add(slot, CsvField.Read(Batch, _index.StartOf(first + column), end));
            }
        }

        Batch.EndRow(position);
    }

    private bool HoldsNoData(ReadOnlySpan<byte> row)
    {
        foreach (byte value in row)
        {
            if (value > ' ' && value != _layout.Delimiter)
            {
                return (value is (byte)'#' or 0xEF || row.Length <= 7) && IsPreambleRow(Utf8Text.Trim(row));
            }
        }

        return true;

        static bool IsPreambleRow(ReadOnlySpan<byte> text) =>
            text.IsEmpty || ((text.StartsWith("#TYPE "u8) || text.IndexOf("sep="u8) >= 0) && IsPreamble(Utf8Text.Decode(text)));
    }

    // The names in a row that repeats the header, in whatever order.
    private string[]? AsHeader(byte[] data, int first, int count)
    {
        ReadOnlySpan<byte> probe = default;
        for (int field = first; field < first + Math.Min(count, 2) && probe.IsEmpty; field++)
        {
            probe = Utf8Text.Trim(_index.Span(data, field));
            probe = probe.Length >= 2 && probe[0] == '"' ? Utf8Text.Trim(probe.Slice(1, probe.Length - 2)) : probe;
        }

        if (
            probe.IsEmpty
            || !_layout.HasHeader
            || _layout.Names.Length < 2
            || (Utf8Text.IsValid(probe) && !_regular.MayBeWatched(probe))
        )
        {
            return null;
        }

        string[] names = CsvSniffer.Padded(Names(data, first, count), _layout.Names.Length);
        return Sorted(names).SequenceEqual(Sorted(_layout.Names), StringComparer.OrdinalIgnoreCase) ? names : null;

        static IEnumerable<string> Sorted(string[] names) => names.OrderBy(name => name, StringComparer.OrdinalIgnoreCase);
    }

    private string[] Names(byte[] data, int first, int count) => CsvSniffer.Cells(_index, data, first, count);
}
