using System.Text.RegularExpressions;
using SkimSketch.Sources.Detection;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Tables;

/// <summary>
/// Parses the rows of an aligned table, after its rule. The header may come again, with other widths or columns: then the state
/// has it and its rule. The state also says what the last line was, since a new header stands under a gap.
/// </summary>
internal sealed class TableParser(TableGrid? first, string[] leftAligned, RowBatch batch) : BlockParser(batch)
{
    private const string AfterRow = "";
    private const string AfterRule = "rule";
    private const string AfterGap = "gap";

    private readonly TableGrid? _first = first;
    private readonly ColumnMap _original = new(first?.Names ?? [], batch);
    private readonly List<(int Start, string Text)> _lines = [];
    private TableGrid _grid = first!;
    private ColumnMap _map = new([], batch);
    private string[]? _above;

    /// <summary>A line without padding, a byte-order mark or a terminal's colours.</summary>
    public static string Plain(string line) =>
        (line.Contains('\u001B') ? Regex.Replace(line, @"\e\[[0-9;]*m", "") : line).TrimStart('\0', '\uFEFF');

    public static bool IsFooter(string line) => ReportLines.IsFooter(line.Trim(), mayBeValue: line.Contains("  "));

    public override int Parse(byte[] data, int length, bool isFinal, ref ParserState state)
    {
        int consumed = Split(data.AsSpan(0, length), isFinal);
        if (_first is null)
        {
            return consumed;
        }

        Use(
            state.Fields.Split('\n') is [var header, var rule] ? TableGrid.Of(header, TableRule.Of(rule)!, leftAligned)! : _first
        );
        _above = null;
        int line = 0;
        while (line < _lines.Count)
        {
            int taken = Take(line, isFinal, ref state);
            if (taken == 0)
            {
                return _lines[line].Start;
            }

            line += taken;
        }

        if (isFinal && _above is not null && Batch.Count > 0)
        {
            TotalsRow.Check(Batch, _above, isLast: true);
        }

        return consumed;
    }

    // What Format-Table writes over each group, such as '    Directory: C:\Logs'.
    private static bool IsHeading(string line) => Regex.IsMatch(line, @"^ {3,4}\S+( \S+){0,3} ?: ?(\S|$)") && line.Contains(": ");

    private int Split(ReadOnlySpan<byte> text, bool isFinal)
    {
        _lines.Clear();
        int start = 0;
        while (start < text.Length)
        {
            int end = FileHead.EndOfLine(text, start);
            if (end == text.Length && !isFinal)
            {
                return start;
            }

            _lines.Add((start, Plain(LegacyText.Decode(text.Slice(start, end - start)))));
            start = end + (text.Slice(end).StartsWith("\r\n"u8) ? 2 : 1);
        }

        return text.Length;
    }

    private void Use(TableGrid grid)
    {
        _grid = grid;
        _map = (grid == _first ? _original : new ColumnMap(grid.Names, Batch)).DeclareTo(Batch);
    }

    // Returns the lines that were dealt with: none if that takes a line which has not come yet.
    private int Take(int line, bool isFinal, ref ParserState state)
    {
        (int position, string text) = _lines[line];
        if (string.IsNullOrWhiteSpace(text) || IsFooter(text))
        {
            state = state with { Types = AfterGap };
            return 1;
        }

        if (TableRule.Of(text) is { } rule)
        {
            if (state.Types == AfterRow && !rule.IsBoxed && !rule.Repeats(_grid.Rule) && rule.Runs.Length > 1)
            {
                throw new BlockException(position, OtherTable());
            }

            state = state with { Types = state.Types == AfterRow ? AfterRule : AfterGap };
            return 1;
        }

        bool isSetOff = state.Types == AfterGap;
        if (isSetOff || HasName(text))
        {
            if (line + 1 == _lines.Count && !isFinal)
            {
                return 0;
            }

            string next = line + 1 < _lines.Count ? _lines[line + 1].Text : "";
            if (
                TableRule.Of(next) is { } under
                && TableGrid.Of(text, under, leftAligned) is { } grid
                && (isSetOff || IsHeader(grid))
            )
            {
                Use(grid);
                _map.WarnOfLost(_original, Batch, position);
                state = new ParserState($"{text}\n{next}", AfterRow);
                return 2;
            }

            // Between tables with bars there may be prompts and titles.
            if (isSetOff && (_grid.Rule.HasBars ? !text.Any(TableRule.IsBar) : next.Trim().Length == 0 && IsHeading(text)))
            {
                return 1;
            }
        }

        int rows = Batch.Count;
        int taken = TakeRow(line, isFinal);
        if (taken > 0 && isSetOff && _grid is BlankGrid { Names.Length: > 1 } && Batch.Count > rows)
        {
            Batch.Findings.AddRowDoubt(
                nameof(AfterGap),
                rows,
                position,
                $"{Display.Quote(text.Trim())} stands apart from the table, and was read as a row. If it is none, take it out."
            );
        }

        state = taken > 0 ? state with { Types = AfterRow } : state;
        return taken;
    }

    private static SketchException OtherTable() =>
        new(
            SketchError.MalformedFile,
            "This rule belongs to a table with other columns, which has no empty line above it. Split the file there."
        );

    private bool HasName(string line) => Array.Exists(_grid.Names, name => name.Length > 0 && HasWord(line, name));

    private static bool HasWord(string line, string word) =>
        line.IndexOf(word, StringComparison.Ordinal) is var at and >= 0
        && (at == 0 || !char.IsLetterOrDigit(line[at - 1]))
        && (at + word.Length == line.Length || !char.IsLetterOrDigit(line[at + word.Length]));

    private bool IsHeader(TableGrid grid) =>
        grid.Names.SequenceEqual(_grid.Names) || (!grid.Rule.Repeats(_grid.Rule) && grid.Names.Intersect(_grid.Names).Any());

    private int TakeRow(int line, bool isFinal)
    {
        int last = line;
        while (_grid.Continued(_lines[last].Text) is not null)
        {
            if (last + 1 == _lines.Count)
            {
                if (isFinal)
                {
                    break;
                }

                return 0;
            }

            last++;
        }

        (int position, string text) = _lines[line];
        if ((last == line ? _grid.Cut(text) : Joined(line, last)) is { } cells)
        {
            AddRow(cells, position);
        }
        else
        {
            Batch.Reject(
                position,
                BadRow($"The line does not keep to the columns: {Display.Quote(text)}. If it is a row, export the table as CSV.")
            );
        }

        return last - line + 1;
    }

    private string[]? Joined(int line, int last)
    {
        List<string>[] parts = [.. _grid.Names.Select(_ => new List<string>())];
        for (; line <= last; line++)
        {
            if (_grid.Cut(_lines[line].Text) is not { } cells)
            {
                return null;
            }

            bool[]? marks = _grid.Continued(_lines[line].Text);
            for (int i = 0; i < cells.Length; i++)
            {
                parts[i].Add(marks?[i] == true && cells[i] is [.. var part, '+'] ? $"{part.TrimEnd()}\n" : cells[i]);
            }
        }

        return [.. parts.Select(cell => string.Concat(cell))];
    }

    private void AddRow(string[] cells, int position)
    {
        foreach ((int column, int slot) in _map.Wanted)
        {
            string cell = cells[column];
            Batch.AddText(slot, cell);
            if (!_grid.Rule.HasBars && cell is [_, .., '\u2026'] or [_, .., '.', '.', '.'])
            {
                Batch.Findings.AddDoubt(
                    "CutShort",
                    position,
                    $"the value {Display.Quote(cell)} seems to have been cut to the width of its column, and then matches "
                        + "nothing. Write the table again with Export-Csv."
                );
            }
        }

        Batch.EndRow(position);
        if (_above is not null && _grid is BlankGrid grid && _above.Length == cells.Length && grid.MayBeWrapped(cells, _above))
        {
            Batch.Findings.AddDoubt(
                nameof(grid.MayBeWrapped),
                position,
                "the line was read as a row, but may be the rest of the row above it, as Format-Table -Wrap writes. If so, write "
                    + "the table again with Export-Csv."
            );
        }

        _above = cells;
    }
}
