namespace SkimSketch.Sources.Tables;

/// <summary>Columns with bars between them, as psql, MySQL and Markdown have.</summary>
internal sealed class BarGrid(TableRule rule, string header) : TableGrid(rule)
{
    // Only psql leaves a blank before the first name, and marks a line break in a value.
    private readonly bool _marksBreaks = !rule.IsBoxed && header.StartsWith(" ", StringComparison.Ordinal);

    public override string[]? Cut(string line)
    {
        line = Rule.IsBoxed ? line.TrimEnd() : line;
        List<int> bars = [];
        for (int i = 0; i < line.Length; i++)
        {
            if (TableRule.IsBar(line[i]))
            {
                bars.Add(i);
            }
        }

        int expected = Rule.Runs.Length + (Rule.IsBoxed ? 1 : -1);
        if (bars.Count > expected && CutByPlace(line) is { } placed)
        {
            return placed;
        }

        // Markdown, whose columns need not be aligned, escapes a bar in a value.
        bool hasEscapes = bars.Count > expected && bars.RemoveAll(bar => bar > 0 && line[bar - 1] == '\\') > 0;
        if (bars.Count != expected || (Rule.IsBoxed && bars[^1] != line.Length - 1))
        {
            return null;
        }

        int[] bounds = Rule.IsBoxed ? [.. bars] : [-1, .. bars, line.Length];
        var cells = new string[Rule.Runs.Length];
        for (int i = 0; i < cells.Length; i++)
        {
            string cell = line.Substring(bounds[i] + 1, bounds[i + 1] - bounds[i] - 1).Trim();
            cells[i] = hasEscapes ? cell.Replace("\\|", "|") : cell;
        }

        return cells;
    }

    /// <summary>The mark is a plus sign in place of the blank that ends a cell.</summary>
    public override bool[]? Continued(string line)
    {
        if (!_marksBreaks || !line.Contains('+'))
        {
            return null;
        }

        PlacedLine placed = PlacedLine.Readings(line)[0];
        bool[] marks = [.. Rule.Runs.Select(run => placed[run.End - 1] == '+')];
        return marks.Contains(true) && IsAligned(placed) ? marks : null;
    }

    private bool IsAligned(PlacedLine line) =>
        Rule.Runs.Take(Rule.Runs.Length - (Rule.IsBoxed ? 0 : 1)).All(run => TableRule.IsBar(line[run.End]));

    private string[]? CutByPlace(string line)
    {
        foreach (PlacedLine placed in PlacedLine.Readings(line).Where(IsAligned))
        {
            int last = Rule.IsBoxed ? Rule.Runs[^1].End : int.MaxValue;
            return [.. Rule.Runs.Select(run => placed.Between(run.Start, run == Rule.Runs[^1] ? last : run.End))];
        }

        return null;
    }
}
