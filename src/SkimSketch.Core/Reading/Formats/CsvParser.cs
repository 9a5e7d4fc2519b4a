using System.Runtime.CompilerServices;
using System.Text;
using SkimSketch.Keys;
using SkimSketch.Reading.Rows;

namespace SkimSketch.Reading.Formats;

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
    private const int FilterBits = 1 << 14;

    private readonly CsvLayout _layout;
    private readonly FieldIndex _index;
    private readonly ColumnMap _original;

    // A cheap filter for the column names, so that a header repeated in mid-file is noticed at almost no cost to other rows.
    private readonly bool[] _mayBeName = new bool[FilterBits];

    public CsvParser(CsvLayout layout, RowMapper rows)
        : base(rows)
    {
        (_layout, _index, _original) = (
            layout,
            new FieldIndex(layout.Delimiter, hasQuotes: true),
            new ColumnMap(layout.Names, rows)
        );

        // In a single column, a row that reads like the header may well be data.
        foreach (string name in layout.HasHeader && layout.Names.Length > 1 ? layout.Names.Where(name => name.Length > 0) : [])
        {
            _mayBeName[FilterIndex(Encoding.UTF8.GetBytes(name))] = true;
        }
    }

    public static bool IsPreamble(string line) =>
        line.StartsWith("#TYPE ", StringComparison.Ordinal)
        || (line.Trim('"') is { Length: 5 } hint && hint.StartsWith("sep=", StringComparison.OrdinalIgnoreCase));

    public override int Parse(byte[] data, int length, bool isFinal, ref ParserState state)
    {
        int consumed = _index.Build(data, length, isFinal);
        ColumnMap map = (state.Fields.Length == 0 ? _original : new ColumnMap(state.Fields.Split('\0'), Rows)).DeclareTo(Rows);
        for (
            int row = 0;
            (row = Rows.IsPlain && map.Wanted.Length == 1 ? ParsePlainRows(data, row, map) : row) < _index.RowCount;
            row++
        )
        {
            int first = _index.RowEnds[row],
                count = _index.RowEnds[row + 1] - first;
            if (HoldsNoData(_index.Span(data, first, count)))
            {
                continue;
            }

            if (AsHeader(data, first, count) is not { } names)
            {
                ParseRow(data, first, count, map);
            }
            else if (!names.SequenceEqual(map.Names, StringComparer.OrdinalIgnoreCase))
            {
                (map, state) = (new ColumnMap(names, Rows), new ParserState(string.Join("\0", names)));
            }
        }

        return consumed;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int FilterIndex(ReadOnlySpan<byte> text) =>
        (((text[0] | 0x20) * 509) + ((text[text.Length - 1] | 0x20) * 7919) + (text.Length * 131)) & (FilterBits - 1);

    // The hot loop: returns the first row from here on that needs a closer look.
    [MethodImpl(Hot.Loop)]
    private int ParsePlainRows(byte[] data, int row, ColumnMap map)
    {
        int[] ends = _index.Ends,
            rowEnds = _index.RowEnds;
        int column = map.Wanted[0].Column,
            columns = map.Names.Length;
        RowMapper rows = Rows;
        for (int rowCount = _index.RowCount; row < rowCount; row++)
        {
            int first = rowEnds[row],
                last = rowEnds[row + 1];
            if (ends[last] == ends[first] + 1)
            {
                continue;
            }

            if (last - first != columns && (last - first != columns + 1 || ends[last] != ends[last - 1] + 1))
            {
                break;
            }

            int start = ends[first + column] + 1,
                length = ends[first + column + 1] - start;
            if (length > 2 && data[start] == '"' && data.AsSpan(start + 1, length - 1).IndexOf((byte)'"') == length - 2)
            {
                (start, length) = (start + 1, length - 2);
            }

            if (
                length == 0
                || data[start] is (byte)'"' or (byte)'#'
                || _mayBeName[FilterIndex(data.AsSpan(start, length))]
                || !rows.TryAcceptPlain(data, start, length)
            )
            {
                break;
            }
        }

        return row;
    }

    private void ParseRow(byte[] data, int first, int count, ColumnMap map)
    {
        int position = _index.StartOf(first);
        if (count > map.Names.Length && _layout.HasHeader && Names(data, first, count).Length > map.Names.Length)
        {
            Rows.Reject(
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
                CsvField.AddTo(Rows.Record, slot, SkipNuls(data, _index.StartOf(first + column), end), end);
            }
        }

        Rows.Accept(position);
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
            || (Utf8Text.IsValid(probe) && !_mayBeName[FilterIndex(probe)])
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
