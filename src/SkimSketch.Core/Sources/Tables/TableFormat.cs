using SkimSketch.Sources.Detection;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Tables;

/// <summary>Aligned columns over a rule of dashes, as Format-Table and the clients of databases print them.</summary>
internal sealed class TableFormat : TextFormat
{
    private const int MostLinesAbove = 64;

    public override FileFormat Format => FileFormat.Table;

    public override TextLayout? Recognise(TextSample sample)
    {
        if (sample.WantsLines || sample.IsSaidToBeDelimited || !HasDashes(sample.Head.Span) || Find(sample) is not { } table)
        {
            return null;
        }

        // Any title may be underlined, so a single column must be asked for, or be all that the file has.
        bool isTitle =
            table.Grid.Names.Length == 1
            && !table.Grid.Rule.IsBoxed
            && table.Fit.Evidence != Evidence.Names
            && (
                sample.Wanted.Columns.Count > 0 || sample.Lines.Any(line => line.IndexOfAny([',', ';', '\t', '|', '=', '[']) >= 0)
            );

        // Bars that the rule has too, with nothing around them, are a delimiter.
        bool isDelimited = !table.Grid.Rule.IsBoxed && table.Rule.Contains("-|-");
        return isTitle || isDelimited || table.Fit.Share < 0.75 ? null : LayoutOf(table);
    }

    public override TextLayout Assume(TextSample sample) =>
        Find(sample) is { } table ? LayoutOf(table)
        : sample.Lines.Length == 0 ? new TextLayout(FileFormat.Table, "an empty table", batch => new TableParser(null, [], batch))
        : throw new SketchException(
            SketchError.MalformedFile,
            $"There is no header over a rule of dashes in the first {MostLinesAbove} lines. If blanks part the fields, use "
                + "-Delimiter ' ' in place of -Format Table."
        );

    private static bool HasDashes(ReadOnlySpan<byte> text) =>
        text.IndexOf("--"u8) >= 0 || text.IndexOf("=="u8) >= 0 || text.IndexOf("\u2500"u8) >= 0 || text.IndexOf("\u2550"u8) >= 0;

    private static TextLayout LayoutOf(FoundTable table)
    {
        string[] columns = ColumnMap.Usable(table.Grid.Names);
        return new TextLayout(
            FileFormat.Table,
            $"an aligned table, columns {Display.List(columns)}",
            batch => new TableParser(table.Grid, table.LeftAligned, batch)
        )
        {
            Fit = table.Fit,
            DataStart = table.DataStart,
            Columns = columns,
        };
    }

    // The first table with the wanted names; else the first with several columns; else the first.
    private static FoundTable? Find(TextSample sample)
    {
        (string Text, int Next)[] lines =
        [
            .. sample
                .Head.Lines.Where(line => sample.Head.IsWhole || line.Next < sample.Head.Length)
                .Take(MostLinesAbove + HeaderFinder.SampledRows)
                .Select(line => (TableParser.Plain(line.Text), line.Next)),
        ];
        return Enumerable
            .Range(0, Math.Min(lines.Length, MostLinesAbove))
            .Select(line => TableAt(sample, lines, line))
            .OfType<FoundTable>()
            .OrderByDescending(table => table.Fit.Evidence)
            .ThenByDescending(table => table.Grid.Names.Length > 1)
            .FirstOrDefault();
    }

    private static FoundTable? TableAt(TextSample sample, (string Text, int Next)[] lines, int ruleLine)
    {
        if (ruleLine == 0 || TableRule.Of(lines[ruleLine].Text) is not { } rule)
        {
            return null;
        }

        // In a box, the names may have their types under them. A row above another border is no header.
        int borders = lines.Take(ruleLine).Count(line => TableRule.Of(line.Text)?.Repeats(rule) == true);
        bool hasTypes = rule.IsBoxed && ruleLine > 2 && TableRule.Of(lines[ruleLine - 3].Text)?.Repeats(rule) == true;
        string header = lines[ruleLine - (hasTypes ? 2 : 1)].Text;
        if (
            borders > (rule.IsBoxed ? 1 : 0) + (rule.Runs.Length == 1 ? 1 : 0)
            || TableRule.Of(header) is not null
            || TableGrid.Of(header, rule, []) is not { } grid
            || 2 * grid.Names.Count(name => name.Length > 0) < grid.Names.Length
        )
        {
            return null;
        }

        string[] rows =
        [
            .. lines
                .Skip(ruleLine + 1)
                .Select(line => line.Text)
                .TakeWhile(line => line.Trim().Length > 0 && TableRule.Of(line) is null && !TableParser.IsFooter(line)),
        ];
        string[] leftAligned = (grid as BlankGrid)?.LeftAlignedIn(rows) ?? [];
        grid = TableGrid.Of(header, rule, leftAligned)!;

        double share = (rows.Count(row => grid.Cut(row) is not null) + 1.0) / (rows.Length + 1);

        // With its padding turned off, sqlcmd keeps the rule, and leaves one blank between values.
        bool isUnpadded =
            !rule.HasBars
            && rows.All(row => row.Split(' ') is var words && words.Length == grid.Names.Length && !words.Contains(""))
            && rows.Any(row => grid.Cut(row)?.Contains("") != false);
        share = isUnpadded ? 0 : share;
        return new FoundTable(grid, lines[ruleLine].Text, leftAligned, lines[ruleLine].Next, sample.FitOf(grid.Names, share));
    }

    private sealed record FoundTable(TableGrid Grid, string Rule, string[] LeftAligned, int DataStart, Fit Fit);
}
