using SkimSketch.Sketches.Counters;
using SkimSketch.Sources.Resuming;

namespace SkimSketch.Sketches;

/// <summary>Which sketches fit together, and how they combine.</summary>
internal static class SketchRules
{
    /// <summary>Refuses two sketches whose keys or counters do not correspond.</summary>
    public static void CheckFit(SketchState first, SketchState second)
    {
        SketchOptions a = first.Options,
            b = second.Options;
        Compare("-Algorithm", a.Algorithm, b.Algorithm);
        Compare("-Seed", a.Seed, b.Seed);
        Compare("-CaseSensitive", a.CaseSensitive, b.CaseSensitive);
        Compare("-KeyType", a.KeyType, b.KeyType);
        Compare("-DomainBits", a.DomainBits, b.DomainBits);
        Compare("-Width", a.Width, b.Width);
        Compare("-Depth", a.Depth, b.Depth);
        if (first.KeyParts != 0 && second.KeyParts != 0)
        {
            Compare("the number of key parts", first.KeyParts, second.KeyParts);
        }

        void Compare(string setting, object? x, object? y)
        {
            if (!Equals(x, y))
            {
                throw new SketchException(
                    SketchError.IncompatibleSketches,
                    FormattableString.Invariant(
                        $"The sketches do not fit together: {setting} is {x ?? "not set"} in {first.Description} and "
                    ) + FormattableString.Invariant($"{y ?? "not set"} in {second.Description}. Make both with the same setting.")
                );
            }
        }
    }

    /// <summary>A new state of both streams, or with sign -1 of the first without the second. Neither changes.</summary>
    /// <param name="first">One stream.</param>
    /// <param name="second">The other.</param>
    /// <param name="sign">1 or -1.</param>
    /// <param name="memory">That of the result, if not the lesser of theirs. An approximate sketch cannot gain any.</param>
    public static SketchState Merge(SketchState first, SketchState second, int sign, long? memory = null)
    {
        CheckFit(first, second);
        StreamTotals totals = first.Totals.Plus(second.Totals, sign);

        // Different groups share their files but no rows, and together they are no group and cannot be resumed.
        GroupName? group = first is { Group: null, IsBlank: true } ? second.Group : first.Group;
        bool mixesGroups = second is not { Group: null, IsBlank: true } && group?.Identity != second.Group?.Identity;

        // Subtracted files stay read: resuming must not bring their rows back.
        ReadLedger ledger = mixesGroups ? ReadLedger.Empty : sign > 0 ? first.Ledger.Unite(second.Ledger) : first.Ledger;
        KeyTable? against = MergeAgainst(first, second, sign);
        bool hasValues = first.HasValues || second.HasValues;

        // An empty sketch takes nothing from the other, not even memory.
        SketchState[] fed = [.. new[] { first, second }.Where(state => state.Totals.Mass > 0).DefaultIfEmpty(first)];
        SketchOptions options = first.Options with
        {
            Memory = memory ?? fed.Min(state => state.Options.Memory),
            NoKeyNames = first.Options.NoKeyNames || second.Options.NoKeyNames,
        };

        Synopsis synopsis = first.Synopsis.Merge([(second.Synopsis, sign)], options, hasValues);
        return new SketchState(options, synopsis)
        {
            Totals = totals,
            Name = first.Name ?? (sign > 0 ? second.Name : null),
            Property = first.Property.Count > 0 ? first.Property : second.Property,
            KeyParts = Math.Max(first.KeyParts, second.KeyParts),
            HasValues = hasValues,
            Names = options.NoKeyNames ? null : KeyNames.Merge(first.Names!, second.Names!, synopsis, options.Memory),
            Against = against,
            Ledger = ledger,
            Saved = first.Saved ?? second.Saved,
            Group = mixesGroups ? null : group,
        };
    }

    /// <summary>A sketch of no rows and no group, with the settings and the name of another.</summary>
    public static SketchState EmptyLike(SketchState model)
    {
        SketchState empty = SketchState.Create(model.Options);
        empty.Name = model.Name;
        empty.Property = model.Property;
        empty.Against = model.Against is null ? null : Project(model.Against, null, hasValues: false);
        empty.Expect(model.KeyParts, model.HasValues);
        return empty;
    }

    /// <summary>Makes a new sketch count, exactly, every key of an exact one.</summary>
    public static void CountAgainst(SketchState fresh, SketchState small)
    {
        KeyTable keys = small.Exact
            ?? throw new SketchException(
                SketchError.SketchNotExact,
                $"-Against needs an exact sketch, and {small.Description} is not. "
                    + "Make it with the Hybrid algorithm and about 17 bytes of -Memory for each distinct key (40 with -Value)."
            );
        CheckFit(fresh, small);
        fresh.Against = Project(keys, null, hasValues: false);
        fresh.KeyParts = small.KeyParts;
    }

    private static KeyTable? MergeAgainst(SketchState first, SketchState second, int sign)
    {
        if ((first.Against ?? second.Against) is not { } keys)
        {
            return null;
        }

        KeyTable others = Of(second);
        KeyTable sum = Of(first).Clone(others.HasValues);
        foreach ((ulong key, Tally tally) in others)
        {
            sum.AddIfPresent(sum.TryGet(key, out _) ? key : throw Refusal(), tally.Times(sign));
        }

        return sum.Count == others.Count ? sum : throw Refusal();

        KeyTable Of(SketchState state) => state.Against ?? Project(keys, state.Exact ?? throw Refusal(), state.HasValues);

        SketchException Refusal() =>
            new(
                SketchError.IncompatibleSketches,
                $"The sketches do not fit together: -Against holds {Describe(first)} and {Describe(second)}, which are "
                    + "not the same keys. Make both against the same sketch."
            );

        static string Describe(SketchState state) => $"{Display.Number(state.Against?.Count ?? 0)} keys in {state.Description}";
    }

    private static KeyTable Project(KeyTable keys, KeyTable? tallies, bool hasValues)
    {
        var projection = new KeyTable.Builder(keys.Count, hasValues);
        foreach ((ulong key, _) in keys)
        {
            projection.Append(key, tallies?.Get(key) ?? default);
        }

        return projection.Build();
    }
}
