using SkimSketch.Estimation;
using SkimSketch.Estimation.Investigation.Links;
using SkimSketch.Planning;
using SkimSketch.Rows;
using SkimSketch.Scanning;
using SkimSketch.Sources;

namespace SkimSketch;

/// <summary>
/// Questions about the join of two tables. Each question reads the files, in the way that makes its answer exact whenever one
/// side's keys fit in memory.
/// </summary>
public sealed class TableJoin
{
    private readonly Table _left;
    private readonly Table? _right;
    private readonly List<string> _warnings = [];

    /// <summary>Describes a join, and reads nothing yet.</summary>
    /// <param name="left">The left side.</param>
    /// <param name="right">The right side; null for a self-join.</param>
    public TableJoin(Table left, Table? right = null)
    {
        _left = left;
        _right = right;
        Observer = new WarningObserver(_warnings.Add);
    }

    /// <summary>Stops the reading with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>The bad rows and the reasons for caution that the last question met.</summary>
    public IReadOnlyList<string> Warnings => [.. _warnings];

    internal IReadObserver Observer { get; init; }

    /// <summary>Whether the left side is one of several sketches, and so may well have no partner.</summary>
    internal bool IsLeftOneOfSeveral { get; init; }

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
    public IReadOnlyList<JoinKey> HeaviestKeys(int top = 10) => Keys(OnlyPair(), top, unmatched: false);

    /// <summary>The left keys that have no partner, heaviest first.</summary>
    public IReadOnlyList<JoinKey> UnmatchedKeys(int top = 10) => Keys(OnlyPair(), top, unmatched: true);

    /// <summary>Ranks all pairs of the two tables' columns as join keys, best first.</summary>
    public IReadOnlyList<JoinCandidate> FindKeys(int top = 10)
    {
        _warnings.Clear();
        Table other = _right
            ?? throw SketchException.InvalidOption("The right side is missing. Give two tables: Find-JoinKey a.csv b.csv");
        (IReadOnlyList<Sketch> left, IReadOnlyList<Sketch> right) = Runner.Run(JoinPlanner.PlanColumns(_left, other));
        IReadOnlyList<JoinCandidate> candidates = JoinFinder.Between(
            new SketchedTable(left, _left.Source, _left.Name ?? ""),
            new SketchedTable(right, other.Source, other.Name ?? ""),
            top,
            Cancellation
        );
        Warn(NegativeCounts.Warnings(left.Concat(right).Select(sketch => sketch.Snapshot())));
        if (candidates.Count == 0)
        {
            Observer.Warning("No two columns share a value. If the keys are written differently, try -KeyType or -KeyPattern.");
        }

        return candidates;
    }

    /// <summary>Reads the sides, and pairs their sketches: one pair for each key that they may be joined on.</summary>
    internal IReadOnlyList<SketchPair> ReadPairs()
    {
        if (IsLeftOneOfSeveral && SketchPairs.Select(_left.Sketches, _left.Key).Count == 0)
        {
            return [];
        }

        (IReadOnlyList<Sketch> left, IReadOnlyList<Sketch> right) = Runner.Run(JoinPlanner.Plan(_left, _right));
        List<SketchPair> pairs = _right is null
            ? [.. left.Select(sketch => new SketchPair(sketch, sketch))]
            : SketchPairs.Pair(left, right, IsLeftOneOfSeveral && _left.Key is null);
        return pairs.Count > 0 || IsLeftOneOfSeveral
            ? pairs
            : throw SketchPairs.NothingInCommon(left.Select(sketch => sketch.Name), right.Select(sketch => sketch.Name));
    }

    internal JoinEstimate Estimate(SketchPair pair, JoinQuery query)
    {
        Cancellation.ThrowIfCancellationRequested();
        JoinEstimate answer = Join.Estimate(pair.Left, pair.Right, query);
        answer.LeftSource = _left.Source;
        answer.RightSource = RightSource;
        Warn(answer.GetWarnings());
        return answer;
    }

    internal IReadOnlyList<JoinKey> Keys(SketchPair pair, int top, bool unmatched)
    {
        Cancellation.ThrowIfCancellationRequested();
        IReadOnlyList<JoinKey> keys = List();
        if (!pair.Left.Options.NoKeyNames && _left.CanReadAgain && keys.Any(key => !key.HasName))
        {
            FetchNames(pair.Left, keys.Where(key => !key.HasName).Select(key => key.Fingerprint));
            keys = List();
        }

        foreach (JoinKey key in keys)
        {
            key.LeftSource = _left.Source;
            key.RightSource = RightSource;
        }

        Warn(JoinWarnings.ForKeys(pair.Left.Snapshot(), pair.Right.Snapshot()));
        return keys;

        IReadOnlyList<JoinKey> List() =>
            unmatched ? Join.UnmatchedKeys(pair.Left, pair.Right, top) : Join.HeaviestKeys(pair.Left, pair.Right, top);
    }

    private SketchPair OnlyPair()
    {
        _warnings.Clear();
        IReadOnlyList<SketchPair> pairs = ReadPairs();
        return pairs is [var only]
            ? only
            : throw new SketchException(
                SketchError.PropertyRequired,
                "The tables can be joined on several columns. Give each a Key: "
                    + $"{Display.List(pairs.Select(pair => $"{pair.Left.Property} = {pair.Right.Property}"))}."
            );
    }

    // Reads the left side again for the text of some keys, and adds it to the sketch that was made of it.
    private void FetchNames(Sketch sketch, IEnumerable<ulong> fingerprints)
    {
        IReadOnlyList<string> property = sketch.Read(state => state.Property);
        var key = new KeySpec(property.Count > 0 ? property : [WantedColumns.Self], sketch.Options.KeyRules);
        var sink = new NameSink(_left.Rows(sketch.CaseSensitive) with { Keys = [key] }, fingerprints);
        Runner.Again().Scan(_left, sink);
        foreach (KeyValuePair<ulong, string> found in sink.Names)
        {
            sketch.Write(found, static (state, entry) => state.Names!.Put(entry.Key, entry.Value));
        }
    }

    private void Warn(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            Observer.Warning(warning);
        }
    }
}
