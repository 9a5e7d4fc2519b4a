namespace SkimSketch.Sources.Tables;

/// <summary>A line of dashes, which shows where the columns of a table are.</summary>
/// <param name="Runs">The places of each run of dashes.</param>
/// <param name="HasBars">Whether bars stand between the columns, and not blanks alone.</param>
/// <param name="IsBoxed">Whether a bar begins and ends each line too.</param>
internal sealed record TableRule((int Start, int End)[] Runs, bool HasBars, bool IsBoxed)
{
    /// <summary>Null if the line is no rule.</summary>
    public static TableRule? Of(string line)
    {
        List<(int Start, int End)> runs = [];
        bool hasBars = false;
        for (int i = 0; i < line.Length; i++)
        {
            if (IsJoint(line[i]))
            {
                hasBars = true;
            }
            else if (IsDash(line[i]) && i > 0 && IsDash(line[i - 1]))
            {
                runs[^1] = (runs[^1].Start, i + 1);
            }
            else if (IsDash(line[i]))
            {
                runs.Add((i, i + 1));
            }
            else if (line[i] is not (' ' or ':'))
            {
                return null;
            }
        }

        // Single dashes stand for empty values.
        return runs.Exists(run => run.End - run.Start > 1)
            ? new TableRule([.. runs], hasBars, IsJoint(line.TrimStart()[0]))
            : null;
    }

    public static bool IsBar(char c) => c is '|' or '\u2502' or '\u2503' or '\u2506' or '\u2551';

    /// <summary>Whether it draws no other columns than another rule, as a border or the line over a sum does.</summary>
    public bool Repeats(TableRule other) =>
        Runs.All(other.Runs.Contains) || (Runs.Length == 1 && Runs[0].End >= other.Runs[^1].End && other.Runs.Length > 1);

    private static bool IsDash(char c) => c is '-' or '=' or '\u2500' or '\u2501' or '\u254C' or '\u2550';

    private static bool IsJoint(char c) => c is '+' or '|' || (c is >= '\u2502' and <= '\u2570' && !IsDash(c));
}
