using SkimSketch.PowerShell.Commands;
using SkimSketch.PowerShell.Parameters;

namespace SkimSketch.PowerShell.Feeding;

/// <summary>Turns a command's <c>-Table</c> and <c>-Link</c> into a join.</summary>
internal static class TableList
{
    private static readonly string[] ForTwoSides =
        ["Left", "Right", "InputObject", "LeftOn", "RightOn", "LeftWhere", "RightWhere"];

    public static JoinTree JoinOf(SketchCmdlet cmdlet, object[] sides, string[] links)
    {
        var arguments = new Arguments(cmdlet.Bound);
        cmdlet.Forbid(ForTwoSides, "cannot go with -Table. Part the tables by commas, and give one its options in a hashtable.");
        cmdlet.Forbid(["GroupBy", "Interval"], "cannot go with -Table. To ask about one group, give its table a Where entry.");

        Arguments defaults = arguments.With("Property", arguments.Get<string[]>("On")).With("Value", null);
        Table[] tables = [.. sides.Select(side => SideArgument.ToTable(cmdlet, side, "-Table", defaults))];
        cmdlet.Forbid(
            tables.All(table => table.IsSketched) ? [.. Arguments.SketchSettings, .. Arguments.ReadingOptions, "Value"] : [],
            "applies to files, and all tables are sketches. Give it to Add-SketchElement when you make them."
        );
        return new JoinTree(tables, links)
        {
            Observer = new CmdletObserver(cmdlet),
            Cancellation = cmdlet.Cancellation,
            Exact = arguments.Get<SwitchParameter>("Exact"),
            Value = arguments.Get<string>("Value"),
        };
    }
}
