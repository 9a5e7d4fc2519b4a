using ExcelDataReader;
using SkimSketch.Keys;
using SkimSketch.Sources.Unpacking;

namespace SkimSketch.Sources.Excel;

/// <summary>
/// A worksheet as CSV, so that titles, headers and totals are found as they are in any export. Text is always in quotes, and
/// the invariant text of a number or date never is. It takes over a reader that is at the start of the sheet.
/// </summary>
internal sealed class SheetText(string path, IExcelDataReader reader, ulong hash, SheetDates dates) : Member(path, reader.Name)
{
    private readonly string _sheet = reader.Name;
    private readonly ByteBuffer _row = new();

    // For each row with a line break in a cell: its first line and its last.
    private readonly List<(long First, long Last)> _tallRows = [];
    private long _lines;
    private int _given;

    public override string Kind => "worksheet";

    public override ulong Hash => hash;

    /// <summary>An estimate from the rows so far, for showing progress.</summary>
    public override long Length => Math.Max(Position, Position / Math.Max(1, _lines) * reader.RowCount);

    public override string NameLine(long line)
    {
        lock (_tallRows)
        {
            return $"row {line - _tallRows.Where(row => row.First < line).Sum(row => Math.Min(row.Last, line) - row.First)}";
        }
    }

    protected override void Rewind()
    {
        Workbook.Restart(reader, _sheet);
        _row.Clear();
        _tallRows.Clear();
        _lines = 0;
        _given = 0;
    }

    protected override int ReadOn(byte[] buffer, int offset, int count)
    {
        if (_given == _row.Length && !Damage.Guard(Workbook.Kind, WriteNextRow))
        {
            return 0;
        }

        count = Math.Min(count, _row.Length - _given);
        Array.Copy(_row.Bytes, _given, buffer, offset, count);
        _given += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            reader.Dispose();
        }

        base.Dispose(disposing);
    }

    private bool WriteNextRow()
    {
        if (!reader.Read())
        {
            return false;
        }

        _row.Clear();
        _given = 0;
        for (int column = 0; column < reader.FieldCount; column++)
        {
            _row.Append(column == 0 ? "" : ",");
            _row.Append(
                reader.GetValue(column) switch
                {
                    null => "",
                    string text => $"\"{text.Replace("\"", "\"\"")}\"",
                    DateTime date => dates.TextOf(date, column),
                    double number => dates.TextOf(number, column) ?? InvariantText.Of(number),
                    var other => InvariantText.Of(other),
                }
            );
        }

        _row.Append((byte)'\n');
        int lines = _row.Span.Count((byte)'\n');
        if (lines > 1)
        {
            lock (_tallRows)
            {
                _tallRows.Add((_lines + 1, _lines + lines));
            }
        }

        _lines += lines;
        return true;
    }
}
