using SkimSketch.Estimation;
using SkimSketch.Estimation.Investigation;
using SkimSketch.Keys;
using SkimSketch.Sketches;

namespace SkimSketch;

/// <summary>Questions about the keys of one sketch.</summary>
public static class Frequency
{
    /// <summary>The heaviest keys, largest first.</summary>
    /// <param name="sketch">The sketch.</param>
    /// <param name="top">The most keys to return.</param>
    /// <param name="threshold">The fewest rows that a key must have.</param>
    public static IReadOnlyList<KeyFrequency> Heaviest(Sketch sketch, int top = 10, double threshold = 1) =>
        List(sketch.Snapshot(), top, threshold).Keys;

    /// <summary>The counts of the given keys, in their order. An <c>object[]</c> is a composite key.</summary>
    public static IReadOnlyList<KeyFrequency> Of(Sketch sketch, IEnumerable<object?> keys)
    {
        SketchState state = sketch.Snapshot();
        var reader = new FrequencyReader(state);
        var encoder = new KeyEncoder(state.Options.KeyRules);
        return
        [
            .. keys.Select(key => key as object?[] ?? [key])
                .Select(parts =>
                {
                    if (state.KeyParts != 0 && parts.Length != state.KeyParts)
                    {
                        throw new SketchException(
                            SketchError.InvalidKey,
                            $"The key {Display.Quote(InvariantText.OfParts(parts))} has {parts.Length} part(s), and keys "
                                + $"of {state.Description} have {state.KeyParts}. Write a composite key as ('a', 'b')."
                        );
                    }

                    ulong? key = encoder.Encode(parts);
                    return Describe(
                        state,
                        InvariantText.OfParts(parts),
                        key ?? 0,
                        key is null ? Interval.Exactly(0) : reader.Read(key.Value)
                    );
                }),
        ];
    }

    internal static KeyList<KeyFrequency> List(SketchState state, int top, double threshold)
    {
        var reader = new FrequencyReader(state);
        List<(ulong Key, Interval Rows)> known =
        [
            .. reader.KnownKeys.Select(key => (Key: key, Rows: reader.Read(key))).Where(entry => entry.Rows.Value >= threshold),
        ];
        KeyFrequency[] listed =
        [
            .. known
                .OrderByDescending(entry => entry.Rows.Value)
                .ThenBy(entry => reader.NameOf(entry.Key) ?? "\uFFFF", StringComparer.OrdinalIgnoreCase)
                .Take(top)
                .Select(entry => Describe(state, reader.NameOf(entry.Key), entry.Key, entry.Rows)),
        ];
        double least = listed.Length > 0 && listed.Length == top ? listed[^1].Estimate : threshold;
        int doubtful = listed.Count(key => key is { IsExact: false, LowerBound: <= 0 });
        int certain = known.Count(entry => entry.Rows.IsExact || entry.Rows.Lower > 0);
        return new KeyList<KeyFrequency>(listed, certain - (listed.Length - doubtful), IsWhole: state.Exact is not null)
        {
            MayLackKeys = state.Exact is null && least < Math.Max(2, FrequencyReader.ListsKeysFrom(state)),
            Doubtful = doubtful,
        };
    }

    private static KeyFrequency Describe(SketchState state, string? name, ulong key, Interval rows) =>
        new()
        {
            Key = name ?? FrequencyReader.Unnamed(key),
            HasName = name is not null,
            Estimate = rows.Value,
            LowerBound = rows.Lower,
            UpperBound = rows.Upper,
            IsExact = rows.IsExact,
            Share = state.Totals.Keyed.Count == 0 ? 0 : rows.Value / state.Totals.Keyed.Count,
            Sketch = state.Label,
        };
}
