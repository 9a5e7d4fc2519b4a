using System.Text;
using SkimSketch.Keys;
using SkimSketch.Sources.Csv;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Logs;

/// <summary>Parses W3C extended logs and Zeek logs. Their columns may change at any line.</summary>
internal sealed class LogParser(LogDialect dialect, RowBatch batch) : BlockParser(batch)
{
    private static readonly string[] GluedDirectives = ["#Software:", "#Version:", "#Fields:", "#Date:", "#separator "];

    // IIS writes what clients send, stray quotes included, so quotes may join fields within a line but never lines.
    private readonly FieldIndex _index = new(dialect.Delimiter, hasQuotes: false),
        _quotedRow = new(dialect.Delimiter, hasQuotes: true);
    private readonly byte[] _unset = Encoding.UTF8.GetBytes(dialect.Unset),
        _empty = Encoding.UTF8.GetBytes(dialect.Empty);
    private readonly ByteBuffer _row = new();
    private (ParserState State, ColumnMap Map, bool[] IsSet)? _columns;

    public static bool IsFieldsLine(string line) =>
        line.StartsWith("#Fields", StringComparison.OrdinalIgnoreCase) && line.Length > 7 && !char.IsLetterOrDigit(line[7]);

    public static string[] NamesIn(string fieldsLine, LogDialect dialect) =>
        fieldsLine.Length == 0
            ? []
            :
            [
                .. fieldsLine
                    .Substring(8)
                    .Split(dialect.IsZeek || dialect.Delimiter == ',' ? [(char)dialect.Delimiter] : [' ', '\t'])
                    .Select(name => name.Trim())
                    .Where(name => name.Length > 0),
            ];

    public override int Parse(byte[] data, int length, bool isFinal, ref ParserState state)
    {
        int consumed = _index.Build(data, length, isFinal);
        (ColumnMap map, bool[] isSet) = ColumnsOf(state);
        for (int row = 0; row < _index.RowCount; row++)
        {
            int first = _index.RowEnds[row],
                count = _index.RowEnds[row + 1] - first,
                end = _index.Ends[first + count];
            int start = SkipNuls(data, _index.StartOf(first), end);
            start += data.AsSpan(start, end - start).StartsWith("\uFEFF"u8) ? 3 : 0;
            if (start < end && data[start] == '#')
            {
                string line = LegacyText.Decode(data.AsSpan(start, end - start));
                state =
                    IsFieldsLine(line) ? new ParserState(line)
                    : line.StartsWith("#types", StringComparison.Ordinal) ? state with { Types = line }
                    : state;
                ColumnMap above = map;
                (map, isSet) = ColumnsOf(state);
                map.WarnOfLost(above, Batch, start);
            }
            else if (start < end && (data[start] > ' ' || !Utf8Text.Trim(data.AsSpan(start, end - start)).IsEmpty))
            {
                ReadOnlySpan<byte> line = data.AsSpan(start, end - start);
                if (!IsBareHeader(line, map.Names) && !TryParseRow(data, first, count, start, map, isSet))
                {
                    state = Reject(line, start, count, map.Names.Length) ?? state;
                    (map, isSet) = ColumnsOf(state);
                }
            }
        }

        return consumed;
    }

    private (ColumnMap, bool[]) ColumnsOf(ParserState state)
    {
        if (_columns?.State != state)
        {
            string[] names = NamesIn(state.Fields, dialect),
                types = state.Types.Split((char)dialect.Delimiter);
            bool[] isSet = [.. names.Select((_, i) => i + 1 < types.Length && types[i + 1].Contains('['))];
            _columns = (
                state,
                new ColumnMap(names.Length <= FieldSlots.MostColumns ? names : throw FieldSlots.TooManyColumns(), Batch),
                isSet
            );
        }

        return (_columns.Value.Map.DeclareTo(Batch), _columns.Value.IsSet);
    }

    // Exchange writes the names once more, without the #Fields in front, above or below the directives.
    private bool IsBareHeader(ReadOnlySpan<byte> line, string[] names)
    {
        names = names.Length > 0 ? names : dialect.FirstNames;
        if (
            names.Length < 2
            || line[0] != names[0][0]
            || line.Length <= names[0].Length
            || line[names[0].Length] != dialect.Delimiter
        )
        {
            return false;
        }

        string[] cells = LegacyText.Decode(line).Split((char)dialect.Delimiter);
        return cells[0] == names[0] && 2 * cells.Intersect(names).Count() > Math.Min(cells.Length, names.Length);
    }

    // Returns the new state if the row ends in a #Fields line.
    private ParserState? Reject(ReadOnlySpan<byte> row, int position, int count, int columns)
    {
        string line = LegacyText.Decode(row);
        int glued = GluedDirectives.Select(directive => line.IndexOf(directive, StringComparison.Ordinal)).Max();
        string cause =
            glued > 0 ? "It ends in a directive: two files were run together with no line end between them."
            : count < columns ? "It may have been cut short."
            : count >= (2 * columns) - 1 ? "It may have been run together with the next, with no line end between them."
            : "A field may hold the delimiter.";
        string message =
            columns == 0
                ? "No #Fields line comes before this row. Check -Format."
                : $"The row has {count} fields and #Fields names {columns}: {Utf8Text.Quote(row)}. {cause}";
        Batch.Reject(position, BadRow(message));
        return glued > 0 && IsFieldsLine(line.Substring(glued)) ? new ParserState(line.Substring(glued)) : null;
    }

    private bool TryParseRow(byte[] data, int first, int count, int start, ColumnMap map, bool[] isSet)
    {
        int[] ends = _index.Ends;
        int shift = 0,
            end = ends[first + count],
            columns = map.Names.Length;
        if (!Fits(ends, first, count, columns) && !dialect.IsZeek && TrySplitQuoted(data.AsSpan(start, end - start)))
        {
            (ends, first, count, shift) = (_quotedRow.Ends, 0, _quotedRow.RowEnds[1], start);
        }

        if (!Fits(ends, first, count, columns))
        {
            return false;
        }

        foreach ((int column, int slot) in map.Wanted)
        {
            int from = Math.Max(start, shift + ends[first + column] + 1),
                to = shift + ends[first + column + 1];
            ReadOnlySpan<byte> text = data.AsSpan(from, Math.Max(0, to - from));
            if (
                text.IsEmpty
                || text.SequenceEqual(_unset)
                || (dialect.IsZeek ? text.SequenceEqual(_empty) : text.SequenceEqual("\"-\""u8))
            )
            {
                Batch.AddEmpty(slot);
            }
            else if (dialect.IsZeek && (isSet[column] || text.IndexOf((byte)'\\') >= 0))
            {
                AddZeekField(slot, text, isSet[column]);
            }
            else if (!dialect.IsZeek && text[0] == '"' && text[text.Length - 1] == '"')
            {
                Batch.Add(slot, CsvField.Read(Batch, from, to));
            }
            else
            {
                Batch.AddSource(slot, from, text.Length);
            }
        }

        Batch.EndRow(start);
        return true;
    }

    // A delimiter at the end of the row is no field.
    private static bool Fits(int[] ends, int first, int count, int columns) =>
        count == columns || (count == columns + 1 && ends[first + count] == ends[first + columns] + 1);

    private bool TrySplitQuoted(ReadOnlySpan<byte> row)
    {
        _row.Clear();
        _row.Append(row);
        _row.Append((byte)'\n');
        _row.Reserve(Padding);
        return _quotedRow.Build(_row.Bytes, _row.Length, isFinal: false) > 0;
    }

    private void AddZeekField(int slot, ReadOnlySpan<byte> text, bool isSet)
    {
        for (int separator = 0; separator >= 0; text = text.Slice(separator + 1))
        {
            separator = isSet ? text.IndexOf(dialect.SetSeparator) : -1;
            ReadOnlySpan<byte> element = separator < 0 ? text : text.Slice(0, separator);
            int from = Batch.Scratch.Length;
            bool isEmpty = element.SequenceEqual(_unset) || element.SequenceEqual(_empty);
            Escapes.Undo(isEmpty ? default : element, Batch.Scratch);
            Batch.AddScratch(slot, from);
        }
    }
}
