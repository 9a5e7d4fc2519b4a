using System.Text.RegularExpressions;

namespace SkimSketch.Sources.Tables;

/// <summary>
/// Columns with blanks between them. A database's client draws dashes as wide as each column, but Format-Table only as wide as
/// its name, and then a value starts where they start or ends where they end.
/// </summary>
internal sealed class BlankGrid(TableRule rule, IReadOnlyCollection<string> leftAligned) : TableGrid(rule)
{
    private readonly (int Start, int End)[] _runs = rule.Runs;

    /// <summary>Where one line of dashes is under all names, two blanks part these.</summary>
    public static TableRule Divided(TableRule rule, string header) =>
        rule.Runs.Length == 1 && Regex.Matches(header, @"\S+( \S+)*") is { Count: > 1 } names
            ? rule with
            {
                Runs = [.. names.Cast<Match>().Select(name => (name.Index, name.Index + name.Length))],
            }
            : rule;

    /// <summary>The columns in which some value lines up with the start of the name only, and none with its end only.</summary>
    public string[] LeftAlignedIn(IEnumerable<string> lines)
    {
        PlacedLine[] rows =
        [
            .. lines.Select(PlacedLine.Readings).Where(readings => readings.Length == 1).Select(readings => readings[0]),
        ];
        return
        [
            .. Names.Where(
                (_, column) =>
                    rows.Any(row => StartsAt(row, column) && !EndsAt(row, column))
                    && !rows.Any(row => EndsAt(row, column) && !StartsAt(row, column))
            ),
        ];
    }

    /// <summary>Of several readings, that is taken in which most values line up with their names.</summary>
    public override string[]? Cut(string line)
    {
        string[]? best = null;
        int most = -1;
        foreach (PlacedLine placed in PlacedLine.Readings(line))
        {
            int aligned = 0;
            for (int column = 0; column < _runs.Length; column++)
            {
                aligned += StartsAt(placed, column) || EndsAt(placed, column) ? 1 : 0;
            }

            if (aligned > most && Cut(placed) is { } cells)
            {
                best = cells;
                most = aligned;
            }
        }

        return best;
    }

    /// <summary>Whether a row has only words that found no room in the row above, as with Format-Table -Wrap.</summary>
    public bool MayBeWrapped(string[] cells, string[] above)
    {
        const int NarrowestConsole = 79;
        return cells[0].Length == 0
            && above[0].Length > 0
            && Enumerable.Range(0, cells.Length).All(column => cells[column].Length == 0 || IsOverflow(column));

        bool IsOverflow(int column)
        {
            int room = (column + 1 < _runs.Length ? _runs[column + 1].Start : NarrowestConsole) - _runs[column].Start - 1;
            return above[column].Length >= 10 && above[column].Length + cells[column].Split(' ')[0].Length >= room;
        }
    }

    private bool StartsAt(PlacedLine line, int column) =>
        line[_runs[column].Start] != ' ' && line[_runs[column].Start - 1] == ' ';

    private bool EndsAt(PlacedLine line, int column) => line[_runs[column].End - 1] != ' ' && line[_runs[column].End] == ' ';

    private string[]? Cut(PlacedLine line)
    {
        var cells = new string[_runs.Length];
        int start = 0;
        for (int column = 0; column < cells.Length; column++)
        {
            int end = column + 1 < cells.Length ? BlankBefore(line, column + 1) : int.MaxValue;
            if (end < 0)
            {
                return null;
            }

            cells[column] = line.Between(start, end);
            start = end;
        }

        return cells;
    }

    // The place of the blank that parts a column from the one before it, or -1.
    private int BlankBefore(PlacedLine line, int column)
    {
        int last = _runs[column].Start - 1;
        bool isLeftAligned = column < Names.Length && leftAligned.Contains(Names[column]);
        if (isLeftAligned || !EndsAt(line, column))
        {
            return line[last] == ' ' ? last : -1;
        }

        // The value may reach to the left, and have blanks in it: the widest gap is the one between the columns. Of equal ones
        // it is the last, since numbers have none, unless the value before ends under its name and a date follows.
        int best = -1;
        int widest = 0;
        int first = _runs[column - 1].End;
        for (int place = first; place <= last; place++)
        {
            int from = place;
            while (from > 0 && line[place] == ' ' && line[from - 1] == ' ')
            {
                from--;
            }

            int to = place;
            while (line[to] == ' ')
            {
                to++;
            }

            bool isBeforeDate = best >= 0 && char.IsDigit(line[best + widest]) && IsDateAt(line, best + widest);
            if (to - from > widest || (to - from == widest && widest > 0 && !isBeforeDate))
            {
                best = from;
                widest = to - from;
            }

            place = to;
        }

        return best < 0 ? -1 : Math.Max(best, first);
    }

    private static bool IsDateAt(PlacedLine line, int place)
    {
        int marks = 0;
        for (; line[place] != ' '; place++)
        {
            marks += line[place] is '/' or '-' or '.' or ':' ? 1 : 0;
        }

        return marks == 2;
    }
}
