using SkimSketch.Sketches.Counters;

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
    public static SketchState Merge(SketchState first, SketchState second, int sign)
    {
        var sum = new SketchSum(first);
        sum.Add(second, sign);
        return sum.Result();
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

    public static KeyTable? MergeAgainst(SketchState first, SketchState second, int sign)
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
