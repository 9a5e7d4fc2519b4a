using SkimSketch.Planning;
using SkimSketch.Planning.Exact;
using SkimSketch.Planning.Trees;
using SkimSketch.Sources;

namespace SkimSketch;

/// <summary>
/// The inner join of any number of tables, on one key or along links that make a chain, a star or a tree. The answer is exact
/// while each link's keys fit in memory, and has bounds after that. Tables are never assumed to be independent.
/// </summary>
public sealed class JoinTree
{
    private readonly IReadOnlyList<Table> _tables;
    private readonly IReadOnlyList<string> _links;
    private readonly List<string> _warnings = [];

    /// <summary>Describes a join, and reads nothing yet.</summary>
    /// <param name="tables">Two or more tables. One that has no name is called by its file's base name.</param>
    /// <param name="links">Such as <c>flights.dest = airports.faa</c>. With none, the tables join on their keys.</param>
    public JoinTree(IEnumerable<Table> tables, params string[] links)
    {
        _tables = [.. tables];
        _links = [.. links];
        Observer = new WarningObserver(_warnings.Add);
    }

    /// <summary>
    /// Whether answers must be exact, however many passes that takes. The memory is the least that a table sets, or 256 MB.
    /// </summary>
    public bool Exact { get; init; }

    /// <summary>Stops the reading with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>The bad rows and the reasons for caution that the last question met.</summary>
    public IReadOnlyList<string> Warnings => [.. _warnings];

    internal IReadObserver Observer { get; init; }

    /// <summary>A value column that was named for the join, and not for a table.</summary>
    internal string? Value { get; init; }

    /// <summary>Estimates the count, sum or average of the join.</summary>
    /// <param name="query">The question, or null for the row count.</param>
    /// <param name="of">The name of the table whose values are added up. Needed only when several have values.</param>
    /// <exception cref="SketchException">The links make no tree, a file cannot be read, or the tables cannot answer.</exception>
    public JoinEstimate Estimate(JoinQuery? query = null, string? of = null)
    {
        _warnings.Clear();
        query ??= new JoinQuery();
        Check(query);
        var planner = new TreePlanner([.. _tables.Select(table => table.Pinned())], _links);
        int? valued = query.Aggregate == JoinAggregate.Count ? null : ValuedTable(planner.Names, query, of);
        if (query.Aggregate == JoinAggregate.Count && Value is not null)
        {
            Observer.Warning($"The answer counts rows. To add up {Display.Quote(Value)}, give -Aggregate Sum or Average.");
        }

        string? value = valued is { } table ? _tables[table].Value ?? Value : null;
        TreeAnswer answer = _tables.Any(one => one.IsSketched)
            ? FromSketches(planner, query, valued, value)
            : FromFiles(planner.Plan(valued, value), query);
        foreach (string warning in answer.Warnings)
        {
            Observer.Warning(warning);
        }

        return Describe(answer, query, planner);
    }

    private static void Check(JoinQuery query)
    {
        query.Check();
        if (query.JoinType != JoinType.Inner)
        {
            throw SketchException.Unsupported(
                $"-Table makes inner joins only. For -JoinType {query.JoinType}, give two tables as -Left and -Right."
            );
        }

        if (query.Of is not null)
        {
            throw SketchException.InvalidOption("These tables have no left and right. Give the name of the one to add up.");
        }
    }

    private int ValuedTable(IReadOnlyList<string> names, JoinQuery query, string? of)
    {
        int[] places = of is null ? [.. Enumerable.Range(0, names.Count)] : [Link.PlaceOf(of, names, "-Of")];
        int[] valued = Array.FindAll(places, place => HasValues(_tables[place]));
        return valued switch
        {
            [int only] => only,
            [] when Value is null => throw new SketchException(
                SketchError.NoValues,
                $"-Aggregate {query.Aggregate} needs a column to add up. Name it with -Value, and its table with -Of."
            ),
            [] => throw MissingProperty.Error(Value, places.SelectMany(place => _tables[place].PeekColumns())),
            _ => throw SketchException.InvalidOption(
                $"Several tables have values. Say which to add up with -Of: {Display.List(valued.Select(place => names[place]))}."
            ),
        };

        bool HasValues(Table table) =>
            table.IsSketched ? Value is null && table.Sketches.Any(sketch => sketch.HasValues)
            : Value is null ? table.Value is not null
            : of is not null || table.PeekColumns().Contains(Value, StringComparer.OrdinalIgnoreCase);
    }

    private TreeAnswer FromFiles(TreeNode root, JoinQuery query)
    {
        SketchOptions options = TreeOptions.Of(root, Exact);
        Observer.Verbose(root.ToString());
        var reader = new TreeReader(options.KeyRules, options.Memory, Observer, Cancellation) { TakesSlices = Exact };
        reader.CheckColumns(root);
        return new TreeEstimator(root, query, reader, Observer).Answer();
    }

    private TreeAnswer FromSketches(TreePlanner planner, JoinQuery query, int? valued, string? value)
    {
        IReadOnlyList<Table> tables = planner.OnOneKey ?? throw SketchException.Unsupported(TreePlanner.SketchesHaveOneKey);
        var runner = new PlanRunner(Observer, Cancellation);
        IReadOnlyList<Sketch> sketches = OneKeyReader.Read(
            [.. tables.Select((table, place) => table with { Value = place == valued ? value : null })],
            runner
        );
        TreeAnswer answer = new SketchStar(sketches, valued, query, Cancellation).Answer();
        return Exact && answer.Total?.IsExact == false && sketches.Any(sketch => !sketch.IsExact)
            ? throw ExactPlanner.NotExact(sketches)
            : answer;
    }

    private JoinEstimate Describe(TreeAnswer answer, JoinQuery query, TreePlanner planner)
    {
        bool isExact = answer.Total?.IsExact != false;
        double total = answer.Total?.Value ?? 0;
        return new JoinEstimate
        {
            Estimate = answer.Total?.Value,
            LowerBound = answer.Total?.Lower,
            UpperBound = answer.Total?.Upper,
            Confidence = query.Confidence,
            IsExact = isExact,
            Aggregate = query.Aggregate,
            Left = planner.Names[0],
            Right = string.Join(", ", planner.Names.Skip(1)),
            Links = planner.Links,
            DenseDense = isExact ? total : 0,
            SparseSparse = isExact ? 0 : total,
            LeftSource = _tables[0].Source,
            RightSource = string.Join(", ", _tables.Skip(1).Select(table => table.Source).Where(source => source.Length > 0)),
            Warnings = answer.Warnings,
        };
    }
}
