using SkimSketch.Estimation;
using SkimSketch.Estimation.Investigation;
using SkimSketch.Estimation.Investigation.Links;
using SkimSketch.Planning;
using SkimSketch.Planning.Exact;
using SkimSketch.Sources;

namespace SkimSketch;

/// <summary>
/// Questions about the join of two tables. Each question reads the files, in the way that makes its answer exact whenever one
/// side's keys fit in memory.
/// </summary>
public sealed partial class TableJoin
{
    private readonly List<string> _warnings = [];
    private Table _left;
    private Table? _right;

    /// <summary>Describes a join, and reads nothing yet.</summary>
    /// <param name="left">The left side.</param>
    /// <param name="right">The right side; null for a self-join.</param>
    public TableJoin(Table left, Table? right = null)
    {
        _left = left;
        _right = right;
        Observer = new WarningObserver(_warnings.Add);
    }

    /// <summary>
    /// Whether answers must be exact, however many passes that takes.
    /// The memory is the least that a table's options set, or 256 MB.
    /// </summary>
    public bool Exact { get; init; }

    /// <summary>Stops the reading with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>The bad rows and the reasons for caution that the last question met.</summary>
    public IReadOnlyList<string> Warnings => [.. _warnings];

    internal IReadObserver Observer { get; init; }

    /// <summary>Whether the left side is one of several that each get their own answer.</summary>
    internal bool IsLeftOneOfSeveral { get; init; }

    // Such a sketch may well have no partner: it may be a column of no interest.
    private bool IsLeftOneSketchOfSeveral => IsLeftOneOfSeveral && _left.IsSketched;

    private PlanRunner Runner => new(Observer, Cancellation);

    private string RightSource => (_right ?? _left).Source;

    /// <summary>Estimates the count, sum or average of the join.</summary>
    /// <param name="query">The question, or null for the row count of the inner join.</param>
    /// <exception cref="SketchException">A file cannot be read, or the sides cannot answer the query.</exception>
    public JoinEstimate Estimate(JoinQuery? query = null)
    {
        query ??= new JoinQuery();
        query.Check();
        ValueColumn.Assign(_left, _right, query, value: null);
        return Estimate(OnlyPair(), query);
    }

    /// <summary>The keys that contribute most rows to the inner join, largest first.</summary>
    /// <param name="top">The most keys. <see cref="int.MaxValue"/> asks for all, which from files is an exact list.</param>
    public IReadOnlyList<JoinKey> HeaviestKeys(int top = 10) => Keys(new KeyQuery(top, Unmatched: false));

    /// <summary>The left keys that have no partner, heaviest first. From files, the list is exact.</summary>
    /// <param name="top">The most keys; <see cref="int.MaxValue"/> for all.</param>
    public IReadOnlyList<JoinKey> UnmatchedKeys(int top = 10) => Keys(new KeyQuery(top, Unmatched: true));

    /// <summary>Streams the left rows that have a partner, or those that have none, in their order.</summary>
    /// <param name="take">
    /// Gets each row by column name, and returns whether to go on. A field is a string, an array of strings, or null if the row
    /// lacks it. A plain line is one field, whose name is empty.
    /// </param>
    /// <param name="unmatched">Whether the rows without a partner are wanted. They include those with an empty key.</param>
    /// <exception cref="SketchException">A file cannot be read, or the right side is a sketch that is not exact.</exception>
    public void SelectRows(Func<IReadOnlyDictionary<string, object?>, bool> take, bool unmatched = false)
    {
        _warnings.Clear();
        new RowSelector(Runner, _left, _right).Select(unmatched, take);
    }

    /// <summary>Ranks all pairs of the two tables' columns as join keys, best first.</summary>
    public IReadOnlyList<JoinCandidate> FindKeys(int top = 10)
    {
        _warnings.Clear();
        Table other = _right
            ?? throw SketchException.InvalidOption(
                "The right side is missing. Give two tables, as in Find-JoinKey a.csv b.csv, or any number with -Path."
            );
        (IReadOnlyList<Sketch> left, IReadOnlyList<Sketch> right) = Runner.Run(JoinPlanner.PlanColumns(_left, other));
        IReadOnlyList<JoinCandidate> candidates = JoinFinder.Between(
            new SketchedTable(left, _left.Source, _left.Title),
            new SketchedTable(right, other.Source, other.Title),
            top,
            Cancellation
        );
        Warn(NegativeCounts.Warnings(left.Concat(right).Select(sketch => sketch.Snapshot())));
        if (candidates.Count == 0)
        {
            Observer.Warning(JoinFinder.NothingShared);
        }

        return candidates;
    }

    /// <summary>Reads the sides, and pairs their sketches: one pair for each key that they may be joined on.</summary>
    /// <param name="keys">The list that will be asked for, if one will.</param>
    internal IReadOnlyList<SketchPair> ReadPairs(KeyQuery? keys = null)
    {
        if (IsLeftOneSketchOfSeveral && SketchPairs.Select(_left.Sketches, _left.Key).Count == 0)
        {
            return [];
        }

        _left = _left.Pinned();
        _right = _right?.Pinned();
        JoinPlan plan = Plan(keys);
        FirstSlice? slice = plan.SliceMemory is { } memory ? new FirstSlice(plan, memory) : null;
        (IReadOnlyList<Sketch> left, IReadOnlyList<Sketch> right) = Runner.Run(plan, slice);
        List<SketchPair> pairs = _right is null
            ? [.. left.Select(sketch => new SketchPair(sketch, sketch))]
            : SketchPairs.Pair(left, right, IsLeftOneSketchOfSeveral && _left.Key is null);
        return pairs.Count > 0 || IsLeftOneSketchOfSeveral
            ? [.. pairs.Select(pair => pair with { FirstSlice = slice })]
            : throw SketchPairs.NothingInCommon(left.Select(sketch => sketch.Name), right.Select(sketch => sketch.Name));
    }

    internal JoinEstimate Estimate(SketchPair pair, JoinQuery query)
    {
        PairedTables tables = Paired(pair);
        JoinEstimate answer = Exact ? tables.Count(query) : tables.Estimate(query);
        Finish(answer);
        return answer;
    }

    internal KeyList<JoinKey> Keys(SketchPair pair, KeyQuery query)
    {
        KeyList<JoinKey> list = new KeyListing(Paired(pair), query).List(Exact);
        string[] stacked = Stacked();
        foreach (JoinKey key in list.Keys)
        {
            key.LeftSource = _left.Source;
            key.RightSource = RightSource;
            key.Stacked = stacked;
        }

        Warn(JoinWarnings.ForKeys(pair.Left.Snapshot(), pair.Right.Snapshot()));
        return list;
    }

    private IReadOnlyList<JoinKey> Keys(KeyQuery query) => Keys(OnlyPair(query), query).Keys;

    private PairedTables Paired(SketchPair pair)
    {
        Cancellation.ThrowIfCancellationRequested();
        return new PairedTables(Runner, _left, _right, pair);
    }

    private JoinPlan Plan(KeyQuery? keys)
    {
        bool canBeExact = ExactPlanner.CanBeExact(_left) && ExactPlanner.CanBeExact(_right);
        if (Exact && !canBeExact && _left.IsSketched != (_right ?? _left).IsSketched)
        {
            Table sketched = _left.IsSketched ? _left : _right!;
            throw ExactPlanner.NotExact(SketchPairs.Select(sketched.Sketches, sketched.Key));
        }

        return canBeExact && (Exact || keys is { NeedsEveryKey: true })
            ? ExactPlanner.Plan(_left, _right, keys?.Precision ?? Precision.MatchedKeys)
            : JoinPlanner.Plan(_left, _right);
    }

    private SketchPair OnlyPair(KeyQuery? keys = null)
    {
        _warnings.Clear();
        SketchPairs.RefuseGroups(_left, "left");
        SketchPairs.RefuseGroups(_right, "right");
        IReadOnlyList<SketchPair> pairs = ReadPairs(keys);
        return pairs is [var only]
            ? only
            : throw new SketchException(
                SketchError.PropertyRequired,
                "The tables can be joined on several columns. Name one with -On, or as each table's Key: "
                    + $"{Display.List(pairs.Select(pair => $"{pair.Left.Property} = {pair.Right.Property}"))}."
            );
    }

    private void Finish(JoinEstimate answer)
    {
        answer.LeftSource = _left.Source;
        answer.RightSource = RightSource;
        answer.Stacked = Stacked();
        Warn(answer.GetWarnings());
    }

    // Whoever writes a.csv b.csv, c.csv may well have meant a join of three tables. Whoever pipes files may expect one answer.
    private string[] Stacked()
    {
        string[] left = IsLeftOneOfSeveral && _left.Inputs is [FileInput file]
            ? [$"The left side is the piped file {Display.File(file.Name)}."]
            : Of(_left, "left");
        return [.. left, .. Of(_right, "right")];

        static string[] Of(Table? table, string side) =>
            table is { Inputs: { Count: > 1 } files }
                ?
                [
                    $"The {side} side is {Display.Number(files.Count)} files stacked as one table: "
                        + $"{Display.List(files.Select(input => Path.GetFileName(input.Name)), 3)}.",
                ]
                : [];
    }

    private void Warn(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            Observer.Warning(warning);
        }
    }
}
