using System.Runtime.CompilerServices;
using SkimSketch.Sketches.Counters;
using SkimSketch.Sketches.Hybrid;
using SkimSketch.Sketches.Published;
using SkimSketch.Sources.Resuming;

namespace SkimSketch.Sketches;

/// <summary>The whole content of a sketch, without the locking that <see cref="Sketch"/> puts around it.</summary>
internal sealed class SketchState(SketchOptions options, Synopsis synopsis)
{
    private const int PrefetchDistance = 12;

    private StreamTotals _totals = new();
    private CountedKeys? _distinct;

    public SketchOptions Options { get; private set; } = options;

    public Synopsis Synopsis { get; set; } = synopsis;

    public ref StreamTotals Totals => ref _totals;

    /// <summary>The name that the user gave, if any.</summary>
    public string? Name { get; set; }

    /// <summary>The properties that the key was last taken from.</summary>
    public IReadOnlyList<string> Property { get; set; } = [];

    /// <summary>The parts in each key; zero until the first row.</summary>
    public int KeyParts { get; set; }

    public bool HasValues { get; set; }

    public KeyNames? Names { get; set; } = options.NoKeyNames ? null : new KeyNames();

    /// <summary>Exact tallies of a fixed set of keys, kept beside the synopsis.</summary>
    public KeyTable? Against { get; set; }

    public ReadLedger Ledger { get; set; } = ReadLedger.Empty;

    /// <summary>Set if it was opened from a file. It is not saved.</summary>
    public SavedVersions? Saved { get; set; }

    /// <summary>The tally of every key, while the sketch is exact.</summary>
    public KeyTable? Exact => (Synopsis as ExactSynopsis)?.Table;

    /// <summary>Null for Dyadic and Agms. Counting reads every page, so the result is kept until rows are added.</summary>
    public DistinctCount? Distinct
    {
        get
        {
            if (Exact is not null || _distinct is not { } kept || kept.Synopsis != Synopsis || kept.Mass != _totals.Mass)
            {
                kept = new CountedKeys(Synopsis, _totals.Mass, DistinctCount.Count(this));
                _distinct = Exact is null ? kept : null;
            }

            return kept.Keys;
        }
    }

    public string Column => string.Join(", ", Property);

    /// <summary>The group that its rows are in, if it is the sketch of one.</summary>
    public GroupName? Group { get; set; }

    /// <summary>Whether it holds no row, with or without a key.</summary>
    public bool IsBlank => _totals is { Mass: 0, Nulls.Count: 0 };

    /// <summary>The label that all groups of one table share.</summary>
    public string BaseLabel => Name ?? Column;

    public string Label => Group is null ? BaseLabel : $"{BaseLabel} [{Group}]".TrimStart();

    /// <summary>The sketch as a message names it.</summary>
    public string Description => Label.Length == 0 ? "an unnamed sketch" : $"the sketch {Display.Quote(Label)}";

    public static SketchState Create(SketchOptions options)
    {
        options = options.Resolve();
        return new SketchState(
            options,
            options.Algorithm switch
            {
                SketchAlgorithm.Hybrid => ExactSynopsis.Of(new KeyTable(0, hasValues: false), options),
                SketchAlgorithm.Dyadic => DyadicSketch.Create(
                    options.Width!.Value,
                    options.Depth!.Value,
                    options.DomainBits ?? 64,
                    options.Seed
                ),
                _ => new AtomicSketches(
                    new CounterGrid(options.Width!.Value, options.Depth!.Value, hasValues: false),
                    options.Seed
                ),
            }
        );
    }

    /// <summary>Refuses keys of another number of parts than this sketch holds.</summary>
    public void CheckKeyParts(int keyParts)
    {
        if (KeyParts != 0 && keyParts != 0 && KeyParts != keyParts)
        {
            throw new SketchException(
                SketchError.IncompatibleSketches,
                $"The number of key parts differs: {KeyParts} in {Description}, {keyParts} in the new rows. "
                    + "Give -Property as many names, or use a new sketch."
            );
        }

        if (keyParts > 1 && Options.DomainBits is not null)
        {
            throw SketchException.InvalidOption(
                "With -DomainBits a key is one whole number. Leave it out to use a composite key."
            );
        }
    }

    /// <summary>Readies the sketch for keys of so many parts (zero for any), with or without values.</summary>
    public void Expect(int keyParts, bool withValues)
    {
        CheckKeyParts(keyParts);
        KeyParts = Math.Max(KeyParts, keyParts);
        if (withValues && !HasValues)
        {
            HasValues = true;
            Synopsis = Synopsis.Refit(Options, hasValues: true);
            Against = Against?.Clone(withValues: true);
        }
    }

    /// <summary>Adds the rows in order. An overflow stops before the row that causes it.</summary>
    [MethodImpl(Hot.Loop)]
    public void Apply(KeyBatch batch)
    {
        Tally nulls = StreamTotals.AddChecked(_totals.Nulls, batch.Nulls);
        ReadOnlySpan<ulong> keys = batch.Keys;
        bool areOnes = batch.UnitWeight == 1 && _totals.Mass + keys.Length > 0;
        foreach (ulong first in keys.Slice(0, Math.Min(PrefetchDistance, keys.Length)))
        {
            Synopsis.Prefetch(first);
        }

        for (int row = 0; row < keys.Length; row++)
        {
            if (areOnes && Synopsis is SkimmedSynopsis { TakesOnes: true } skimmed)
            {
                row = AddOnes(skimmed, batch, row) - 1;
                continue;
            }

            if (row + PrefetchDistance < keys.Length)
            {
                Synopsis.Prefetch(keys[row + PrefetchDistance]);
            }

            ulong key = keys[row];
            (long weight, double value) = batch.AmountOf(row);
            long count = Add(key, weight, value);
            if (Names?.Wants(key, count, weight) == true)
            {
                Names.Add(key, batch.NameOf(row), Synopsis, Options.Memory);
            }
            else if (count == weight && count != 0 && Names is { KeepsRest: true } && Synopsis is ExactSynopsis exact)
            {
                Names.AddToRest(key, batch.NameBytesOf(row), exact.Table, Options.Memory);
            }
            else if (count == 0 && Synopsis is ExactSynopsis)
            {
                Names?.Forget(key);
            }
        }

        FitNames();
        _totals.Nulls = nulls;
        _totals.Skipped += batch.Skipped;
        _totals.Filtered += batch.Filtered;
    }

    /// <summary>Adds one row by its fingerprint; returns about how many rows the key has now.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Add(ulong key, long weight, double value = double.NaN)
    {
        Tally change = Tally.OfRow(weight, value);
        if (_totals.Mass + Bits.Magnitude(weight) < 0 && Exact is { } exact)
        {
            RecountMass(exact, key, weight);
        }

        _totals.AddRow(weight, value);
        Against?.AddIfPresent(key, change);
        Synopsis synopsis = Synopsis;
        long count = synopsis.Add(key, change);
        if (synopsis.IsOutgrown)
        {
            Synopsis = synopsis.Refit(Options, HasValues);
        }

        return count;
    }

    /// <summary>Halves a Hybrid sketch's memory until that is less than it uses, or the least that there can be.</summary>
    public void Shrink()
    {
        long memory = Options.Memory / 2;
        while (memory >= Synopsis.Bytes)
        {
            memory /= 2;
        }

        Options = Options with { Memory = Math.Max(SketchOptions.LeastMemory, memory) };
        Synopsis = Synopsis.Refit(Options, HasValues);
        FitNames();
    }

    public void GiveUpNames()
    {
        Options = Options with { NoKeyNames = true };
        Names = null;
    }

    public SketchState Clone()
    {
        var copy = (SketchState)MemberwiseClone();
        (copy.Synopsis, copy.Names, copy.Against) = (Synopsis.Clone(), Names?.Clone(), Against?.Clone());
        copy._distinct = null;
        return copy;
    }

    /// <summary>Adds single rows that cannot overflow, all at once. Returns the row after the last of them.</summary>
    private int AddOnes(SkimmedSynopsis skimmed, KeyBatch batch, int first)
    {
        int end = skimmed.AddOnes(batch, first, Names);
        if (Against is { } against)
        {
            AddOnes(against, batch.Keys.Slice(first, end - first));
        }

        _totals.Keyed = _totals.Keyed with { Count = _totals.Keyed.Count + (end - first) };
        _totals.Mass += end - first;
        Synopsis = skimmed.IsOutgrown ? skimmed.Refit(Options, HasValues) : skimmed;
        return end;
    }

    [MethodImpl(Hot.Loop)]
    private static void AddOnes(KeyTable against, ReadOnlySpan<ulong> keys)
    {
        for (int row = 0; row < keys.Length; row++)
        {
            against.Prefetch(keys[Math.Min(row + PrefetchDistance, keys.Length - 1)]);
            against.AddIfPresent(keys[row], new Tally(1));
        }
    }

    // Only an exact sketch can list every key, so only it has a use for every name.
    private void FitNames()
    {
        if (Names?.Rest is { } rest && (Exact is null || rest.Bytes > Options.Memory))
        {
            Names.Rest = Exact is null ? null : rest.Of(Exact, Options.Memory);
        }
    }

    // The running total also counts rows that have since been removed; an exact sketch can tell the true one.
    private void RecountMass(KeyTable exact, ulong key, long weight)
    {
        decimal before = exact.Get(key).Count;
        decimal after = Math.Abs(before + weight) - Math.Abs(before);
        foreach ((_, Tally tally) in exact)
        {
            after += Math.Abs(tally.Count);
        }

        // Adding the row then brings it to that total.
        _totals.Mass = after <= long.MaxValue && weight != long.MinValue ? (long)after - Math.Abs(weight) : _totals.Mass;
    }

    private sealed record CountedKeys(Synopsis Synopsis, long Mass, DistinctCount? Keys);
}
