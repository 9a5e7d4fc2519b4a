using System.Buffers.Text;
using System.Text;
using SkimSketch.Keys;
using SkimSketch.Sources.Csv;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Logs;

/// <summary>The conventions of a log whose columns are named by a <c>#Fields</c> line.</summary>
internal sealed record LogDialect(byte Delimiter, bool IsZeek)
{
    public string Unset { get; init; } = "-";

    public string Empty { get; init; } = "(empty)";

    public byte SetSeparator { get; init; } = (byte)',';

    /// <summary>Reads the directives at the start of a log.</summary>
    public static LogDialect Of(FileHead head, bool isZeek, char? delimiter)
    {
        string[] lines = [.. head.Lines.Select(line => line.Text).Where(line => line.Length > 0).Take(100)];
        if (!isZeek)
        {
            // IIS separates fields by spaces, CloudFront by tabs, and Exchange by commas.
            string fields = lines.FirstOrDefault(LogParser.IsFieldsLine) ?? "",
                row = lines.FirstOrDefault(line => line[0] != '#') ?? "";
            return new LogDialect(
                ReadOptions.AsByte(
                    delimiter
                        ?? (
                            row.Contains('\t') ? '\t'
                            : fields.Contains(',') ? ','
                            : ' '
                        )
                ),
                IsZeek: false
            );
        }

        string separator = Directive("#separator") ?? @"\x09";
        var unescaped = new ByteBuffer();
        LogParser.Unescape(Encoding.UTF8.GetBytes(separator), unescaped);
        var dialect = new LogDialect(delimiter is { } given ? ReadOptions.AsByte(given) : unescaped.Bytes[0], IsZeek: true);
        return dialect with
        {
            Unset = Directive("#unset_field") ?? dialect.Unset,
            Empty = Directive("#empty_field") ?? dialect.Empty,
            SetSeparator = (byte)(Directive("#set_separator") ?? ",")[0],
        };

        string? Directive(string name) =>
            lines
                .FirstOrDefault(line => line.Length > name.Length + 1 && line.StartsWith(name, StringComparison.Ordinal))
                ?.Substring(name.Length + 1);
    }
}

/// <summary>Parses W3C extended logs and Zeek logs. Their columns may change at any line.</summary>
internal sealed class LogParser(LogDialect dialect, RowBatch batch) : BlockParser(batch)
{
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

    /// <summary>Zeek writes a byte that would confuse as \xNN, and a backslash as two.</summary>
    public static void Unescape(ReadOnlySpan<byte> text, ByteBuffer target)
    {
        for (int i = 0; i < text.Length; i++)
        {
            bool isEscape = text[i] == '\\' && i + 1 < text.Length;
            if (
                isEscape
                && text[i + 1] == 'x'
                && i + 3 < text.Length
                && Utf8Parser.TryParse(text.Slice(i + 2, 2), out byte value, out int used, 'X')
                && used == 2
            )
            {
                target.Append(value);
                i += 3;
            }
            else
            {
                target.Append(text[i]);
                i += isEscape && text[i + 1] == '\\' ? 1 : 0;
            }
        }
    }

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
                (map, isSet) = ColumnsOf(state);
            }
            else if (start < end && (data[start] > ' ' || !Utf8Text.Trim(data.AsSpan(start, end - start)).IsEmpty))
            {
                ParseRow(data, first, count, start, map, isSet);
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

    private void ParseRow(byte[] data, int first, int count, int start, ColumnMap map, bool[] isSet)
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
            Batch.Reject(
                start,
                BadRow(
                    columns == 0
                        ? "No #Fields line comes before this row. Check -Format."
                        : $"The row has {count} fields and #Fields names {columns}: "
                            + $"{Utf8Text.Quote(data.AsSpan(start, end - start))}. It may have been cut short."
                )
            );
            return;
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
            Unescape(element.SequenceEqual(_unset) ? default : element, Batch.Scratch);
            Batch.AddScratch(slot, from);
        }
    }
}
