namespace SkimSketch.Sources.Tables;

/// <summary>Cuts the lines under one rule into cells.</summary>
internal abstract class TableGrid(TableRule rule)
{
    public TableRule Rule => rule;

    /// <summary>The columns.</summary>
    public string[] Names { get; private set; } = [];

    /// <summary>Null if the header does not fit the rule.</summary>
    /// <param name="header">The line above the rule.</param>
    /// <param name="rule">The rule.</param>
    /// <param name="leftAligned">The columns that are known to start where their names do.</param>
    public static TableGrid? Of(string header, TableRule rule, IReadOnlyCollection<string> leftAligned)
    {
        TableGrid grid = rule.HasBars ? new BarGrid(rule, header) : new BlankGrid(BlankGrid.Divided(rule, header), leftAligned);
        if (grid.Rule.Runs.Length > FieldSlots.MostColumns || grid.Cut(header) is not { } names)
        {
            return null;
        }

        grid.Names = names;
        return grid;
    }

    /// <summary>A line's cells, trimmed. Null if it does not keep to the columns.</summary>
    public abstract string[]? Cut(string line);

    /// <summary>Which cells of a line go on in the next; null if none does.</summary>
    public virtual bool[]? Continued(string line) => null;
}
