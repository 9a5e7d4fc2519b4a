using SkimSketch.Estimation.Investigation;
using SkimSketch.Planning.Exact;
using SkimSketch.Scanning;
using SkimSketch.Sketches;

namespace SkimSketch.Planning;

/// <summary>Which keys of a join to list.</summary>
/// <param name="Top">The most keys; <see cref="int.MaxValue"/> for all.</param>
/// <param name="Unmatched">Whether the left keys without a partner are meant, and not those with one.</param>
internal sealed record KeyQuery(int Top, bool Unmatched)
{
    /// <summary>How often the bounds on a key's rows should hold the truth.</summary>
    public double Confidence { get; init; } = 0.95;

    /// <summary>A sketch knows its heaviest keys, but not all keys, nor which ones the other side lacks.</summary>
    public bool NeedsEveryKey => Unmatched || Top == int.MaxValue;

    public Precision Precision => Unmatched ? Precision.LeftKeys : Precision.MatchedKeys;
}

/// <summary>Lists a join's keys, reads again for what the sketches leave open, and warns of what stays open.</summary>
internal sealed class KeyListing(PairedTables tables, KeyQuery query)
{
    private SketchPair Pair => tables.Pair;

    /// <param name="mustBeExact">Whether to fail rather than to warn.</param>
    public KeyList<JoinKey> List(bool mustBeExact)
    {
        KeyList<JoinKey> list = Choose(mustBeExact);
        if (list.Keys.Any(key => !key.HasName) && !Pair.Left.Options.NoKeyNames)
        {
            list = Named(list);
        }

        foreach (string warning in Warnings(list))
        {
            tables.Runner.Observer.Warning(warning);
        }

        return list;
    }

    private KeyList<JoinKey> Choose(bool mustBeExact)
    {
        if (ExactPlanner.Suffices(Pair, query.Precision))
        {
            return FromSketches();
        }

        if (mustBeExact || Pair.FirstSlice is not null || (query.NeedsEveryKey && tables.CanBeExact))
        {
            return FromSlices();
        }

        KeyList<JoinKey> list = FromSketches();
        if (!IsSettled(list) && tables.CountHeavyKeys())
        {
            list = FromSketches();
        }

        // A small -Memory could mean thousands of passes, which nobody has asked for.
        bool hasRoom = Slicer.MemoryOf(tables.Left, tables.Right) >= Slicer.DefaultMemory;
        bool isHybrid = Pair.Left.Algorithm == SketchAlgorithm.Hybrid;
        return !IsSettled(list) && tables.CanBeExact && hasRoom && isHybrid ? FromSlices() : list;

        static bool IsSettled(KeyList<JoinKey> list) => list.IsSure && list.Keys.All(key => key.IsExact);
    }

    private KeyList<JoinKey> FromSketches()
    {
        SketchState left = Pair.Left.Snapshot();
        var keys = new JoinKeys(left, Pair.Left == Pair.Right ? left : Pair.Right.Snapshot(), query.Confidence);
        return query.Unmatched ? keys.Unmatched(query.Top) : keys.Heaviest(query.Top);
    }

    private KeyList<JoinKey> FromSlices()
    {
        SketchRules.CheckFit(Pair.Left.Snapshot(), Pair.Right.Snapshot());
        var keys = new ExactKeys(query.Top, query.Unmatched);
        tables.Slice(query.Precision).ForEachKey(keys.Add);
        return InOrder(keys.ToList(Pair));
    }

    private KeyList<JoinKey> Named(KeyList<JoinKey> list)
    {
        // A matched key is on both sides, so the one with fewer rows will do.
        bool isRightBetter = !tables.Left.CanReadAgain || (list.IsSure && Pair.Right.Count < Pair.Left.Count);
        bool readsRight = !query.Unmatched && tables.Right.CanReadAgain && isRightBetter;
        if (!readsRight && !tables.Left.CanReadAgain)
        {
            return list;
        }

        KeyedTable table = readsRight ? KeyedTable.Of(tables.Right, Pair.Right) : KeyedTable.Of(tables.Left, Pair.Left);
        JoinKey[] unnamed = [.. list.Keys.Where(key => !key.HasName)];
        var sink = new NameSink(table.Spec, unnamed.Select(key => key.Fingerprint));
        tables.Runner.Observer.Verbose($"Reading again, for the names of {Display.Number(unnamed.Length)} keys.");
        table.Scan(tables.Runner, sink);
        foreach (JoinKey key in unnamed)
        {
            key.Name =
                sink.Names.TryGetValue(key.Fingerprint, out string? name) ? name
                : key.IsCertain ? throw table.Changed()
                : null;
        }

        // A key that was only thought to be on that side is now known not to be.
        JoinKey[] found = [.. list.Keys.Where(key => key.HasName)];
        int dropped = list.Keys.Count - found.Length;
        bool mayLackKeys = list.MayLackKeys || dropped > 0;
        return InOrder(list with { Keys = found, Doubtful = list.Doubtful - dropped, MayLackKeys = mayLackKeys });
    }

    private KeyList<JoinKey> InOrder(KeyList<JoinKey> list) =>
        list with
        {
            Keys =
            [
                .. list
                    .Keys.OrderByDescending(key => query.Unmatched ? key.LeftCount : key.JoinRows)
                    .ThenBy(key => key.Name ?? "\uFFFF", StringComparer.OrdinalIgnoreCase),
            ],
        };

    private IEnumerable<string> Warnings(KeyList<JoinKey> list)
    {
        string remedy = tables.CanBeExact
            ? "Add -Exact for the true list."
            : "For the true list, give file paths, or make the sketches with enough -Memory to stay exact.";
        if (list.Caution(remedy) is { } caution)
        {
            yield return caution;
        }

        int unnamed = list.Keys.Count(key => !key.HasName);
        if (unnamed > 0 && !Pair.Left.Options.NoKeyNames)
        {
            yield return KeyNames.Lost(unnamed);
        }

        int shortened = list.Keys.Count(key => KeyNames.IsShortened(key.Key));
        if (shortened > 0 && query.NeedsEveryKey)
        {
            yield return $"{Display.Number(shortened)} of the listed keys are cut at {KeyNames.MostCharacters} characters. "
                + "Select-JoinRow gives their rows whole.";
        }

        if (query.Unmatched && Pair.Left.NullCount > 0)
        {
            yield return $"{Display.Number(Pair.Left.NullCount)} left row(s) have an empty key. An anti join counts them, but "
                + "they have no key to list. Select-JoinRow -Unmatched shows them.";
        }
    }
}
