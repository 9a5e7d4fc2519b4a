using SkimSketch.Estimation.Investigation.Links;
using SkimSketch.Scanning;

namespace SkimSketch.Planning;

/// <summary>Finds the links among many tables. Each is read once, and all columns share one budget.</summary>
internal sealed class TableMap(PlanRunner runner, CancellationToken cancellation)
{
    private readonly List<(Table Table, IReadOnlyList<Sketch> Columns)> _tables = [];
    private SketchBudget? _budget;

    /// <exception cref="SketchException">The table cannot be read, and is left out.</exception>
    public void Add(Table table)
    {
        var template = new Sketch(table.OptionsBeside(null));
        JoinFinder.CheckAlgorithm(template.Algorithm);
        _budget ??= new SketchBudget(template);
        var sink = new ColumnSketches(table.Rows(template.CaseSensitive), template, _budget);
        runner.Scan(table, sink);

        // Any text at all can be read as lines, so that alone makes no table of it.
        IReadOnlyList<Sketch> columns = sink.Results;
        if (columns is [{ Property: "", Count: > 0 }] && table is { Pattern: null, Format: FileFormat.Auto })
        {
            throw new SketchException(
                SketchError.UnsupportedFile,
                $"{Display.File(table.Source)}: This is no table, as it has no columns, so it is left out. "
                    + "If it is one, say how to read it, with -Format, -Delimiter or -NoHeader."
            );
        }

        _budget.Keep(columns, cancellation);
        _tables.Add((table, columns));
    }

    /// <summary>The best links, the referring column on the left; without a number, all that are likely.</summary>
    public IReadOnlyList<JoinCandidate> Links(int? top)
    {
        if (_budget is { HasShrunk: true })
        {
            long least = _tables.SelectMany(read => read.Columns).Select(column => column.Memory).DefaultIfEmpty().Min();
            runner.Observer.Verbose($"To fit one budget, the sketches of the columns were cut to {Display.Bytes(least)}.");
        }

        SketchedTable[] tables =
        [
            .. _tables.Select(read =>
                new SketchedTable(read.Columns, read.Table.Source, read.Table.Title) { Label = LabelOf(read.Table) }
            ),
        ];
        IReadOnlyList<JoinCandidate> links = JoinFinder.Among(tables, top, cancellation);
        (string, string)[] all = [.. tables.Select(table => (table.Label, table.Source))];
        foreach (JoinCandidate link in links)
        {
            link.Tables = all;
        }

        if (links.Count == 0)
        {
            runner.Observer.Warning(
                tables.Length < 2 ? $"Links are found between two or more tables, and {tables.Length} could be read."
                : top is null ? "No two columns are likely to be linked. To see the best of their overlaps anyway, give -Top."
                : JoinFinder.NothingShared
            );
        }

        return links;
    }

    // The shortest of a table's names that no other table has.
    private string LabelOf(Table table)
    {
        Func<Table, string>[] names =
        [
            one => one.Title,
            one => Path.GetFileName(one.Source),
            one => $"{Path.GetFileName(Path.GetDirectoryName(one.Source))}/{one.Title}",
        ];
        return Array.Find(names, IsOwn)?.Invoke(table) ?? table.Source;

        bool IsOwn(Func<Table, string> name) =>
            _tables.Count(read => name(read.Table).Equals(name(table), StringComparison.OrdinalIgnoreCase)) == 1;
    }
}
