using System.Runtime.CompilerServices;
using System.Text;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Csv;

/// <summary>
/// The hot loop of delimited text. It finds a run of rows that are plainly data, with as many fields as the header, and moves
/// them into a batch a column at a time. Any other row ends the run, and is the parser's to look at.
/// </summary>
internal sealed class RegularRows(FieldIndex index, RowBatch batch)
{
    private const int Characters = 64;
    private const int Lengths = 16;

    // A cheap filter for fields that call for a look, so that a repeated header costs the other rows almost nothing. For each
    // first and last character it has a bit for each length. A hash would now and then send a whole column the slow way.
    private readonly ushort[] _watched = new ushort[Characters * Characters];

    // The first field of each row in the run, and where the row starts.
    private int[] _firsts = [];
    private int[] _starts = [];

    /// <summary>Makes every row that starts or ends with this field, in any case, end a run.</summary>
    public void Watch(string field)
    {
        if (field.Length > 0)
        {
            byte[] text = Encoding.UTF8.GetBytes(field);
            _watched[FilterIndex(text[0], text[^1])] |= (ushort)(1 << (text.Length % Lengths));
        }
    }

    /// <summary>True for every watched field, and for few others.</summary>
    public bool MayBeWatched(ReadOnlySpan<byte> field) => MayBeWatched(field[0], field[field.Length - 1], field.Length);

    /// <summary>Adds the run that starts at a row, and returns the row after it.</summary>
    /// <param name="data">The block.</param>
    /// <param name="row">The row.</param>
    /// <param name="map">The columns in force.</param>
    /// <param name="valueColumn">A column of numbers or dates, in which a name gives a header away; or -1.</param>
    [MethodImpl(Hot.Step)]
    public int Add(byte[] data, int row, ColumnMap map, int valueColumn)
    {
        if (_firsts.Length < index.RowCount)
        {
            _firsts = new int[Math.Max(index.RowCount, 2 * _firsts.Length)];
            _starts = new int[_firsts.Length];
        }

        int count = FindRun(data, ref row, map.Names.Length, valueColumn);
        if (count > 0)
        {
            foreach ((int column, int slot) in map.Wanted)
            {
                Fill(data, column, batch.Extend(slot, count));
            }

            _starts.AsSpan(0, count).CopyTo(batch.EndRows(count));
        }

        return row;
    }

    /// <summary>The first byte of a field, inside any quotes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static byte Initial(byte[] data, int start) => data[start] == '"' ? data[start + 1] : data[start];

    // Six bits of each: without the one for case, and without the highest.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int FilterIndex(byte first, byte last)
    {
        int both = ((first & 0x1F) << 6) | (last & 0x1F);
        return both | ((first & 0x40) << 5) | ((last & 0x40) >> 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MayBeWatched(byte first, byte last, int length) =>
        ((_watched[FilterIndex(first, last)] >> (length & (Lengths - 1))) & 1) != 0;

    [MethodImpl(Hot.Loop)]
    private int FindRun(byte[] data, ref int next, int columns, int valueColumn)
    {
        int[] ends = index.Ends;
        int[] rowEnds = index.RowEnds;
        int[] firsts = _firsts;
        int[] starts = _starts;
        int rowCount = index.RowCount;
        int count = 0;
        int row = next;
        for (; row < rowCount; row++)
        {
            int first = rowEnds[row];
            int last = rowEnds[row + 1];
            int start = ends[first] + 1;
            if (ends[last] == start)
            {
                continue;
            }

            // A delimiter at the end of the row is no field.
            bool hasColumns = last - first == columns || (last - first == columns + 1 && ends[last] == ends[last - 1] + 1);
            if (!hasColumns || !StartsAsData(data, start, ends[first + 1]))
            {
                break;
            }

            // The header of a later export may have another name for the first column.
            if (
                valueColumn < 0
                    ? EndsAsHeader(data, ends[last - 1] + 1, ends[last])
                    : Initial(data, ends[first + valueColumn] + 1) > '@'
            )
            {
                break;
            }

            firsts[count] = first;
            starts[count] = start;
            count++;
        }

        next = row;
        return count;
    }

    // Blank rows, comments, preambles, rules, footers and headers all show in the first field.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool StartsAsData(byte[] data, int start, int end)
    {
        if (data[start] == '"')
        {
            start++;
            end--;
        }

        if (end <= start)
        {
            return false;
        }

        byte first = data[start];
        byte last = data[end - 1];
        return first is > (byte)'(' and not (0xEF or (byte)'=')
            && last is > (byte)'"' and not (byte)'-'
            && !MayBeWatched(first, last, end - start)
            && !(first == 's' && end - start <= 5 && data.AsSpan(start).StartsWith("sep="u8));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool EndsAsHeader(byte[] data, int start, int end)
    {
        int quotes = data[end - 1] == '"' ? 1 : 0;
        int length = end - start - (2 * quotes);
        return length > 0 && MayBeWatched(data[start + quotes], data[end - 1 - quotes], length);
    }

    [MethodImpl(Hot.Loop)]
    private void Fill(byte[] data, int column, Span<Cell> cells)
    {
        int row = index.HasPlainQuotes && batch.IsSourceValid ? FillPlain(data, column, cells) : 0;
        for (; row < cells.Length; row++)
        {
            int field = _firsts[row] + column;
            int start = index.StartOf(field);
            int end = index.Ends[field + 1];
            cells[row] =
                data[start] is > (byte)'"' and < 0x80 ? batch.SourceCell(start, end - start) : CsvField.Read(batch, start, end);
        }
    }

    // Fills cells up to the first field that starts with padding, and returns their number.
    [MethodImpl(Hot.Loop)]
    private int FillPlain(byte[] data, int column, Span<Cell> cells)
    {
        int[] ends = index.Ends;
        ReadOnlySpan<int> firsts = _firsts.AsSpan(0, cells.Length);
        for (int row = 0; row < firsts.Length; row++)
        {
            int field = firsts[row] + column;
            int start = ends[field] + 1;
            int length = ends[field + 1] - start;
            if (data[start] <= '"' && length > 0)
            {
                if (data[start] == 0)
                {
                    return row;
                }

                int quotes = data[start] == '"' ? 1 : 0;
                start += quotes;
                length -= 2 * quotes;
            }

            cells[row] = new Cell(CellKind.InSource, start, length);
        }

        return cells.Length;
    }
}
