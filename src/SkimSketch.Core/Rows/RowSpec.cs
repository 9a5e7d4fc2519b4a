using System.Globalization;
using System.Text.RegularExpressions;
using SkimSketch.Keys;
using SkimSketch.Sketches;
using SkimSketch.Sources;

namespace SkimSketch.Rows;

/// <summary>Fills in the fields that are computed from a row's columns, such as by a script block.</summary>
internal interface IComputedFields
{
    bool Computes(string field);

    /// <summary>Called once for each batch of a source, on the thread that scans it.</summary>
    void Fill(RowBatch batch);
}

/// <summary>One key to compute for each row.</summary>
/// <param name="Fields">Its parts.</param>
/// <param name="Rules">How it is compared.</param>
/// <param name="IgnoresKeyPattern">Whether it is taken as it stands, as the key of a group is.</param>
internal sealed record KeySpec(IReadOnlyList<string> Fields, KeyRules Rules, bool IgnoresKeyPattern = false);

/// <summary>What to take from each row, whether it comes from the pipeline or from a file.</summary>
internal sealed record RowSpec
{
    private static readonly TimeSpan PatternTimeout = TimeSpan.FromSeconds(1);

    public IReadOnlyList<KeySpec> Keys { get; init; } = [];

    /// <summary>If set, each column that turns up is a key too, under these rules.</summary>
    public KeyRules? EveryColumn { get; init; }

    /// <summary>Whether a row that is a single value is the key, whatever <see cref="Keys"/> names.</summary>
    public bool ScalarIsKey { get; init; }

    /// <summary>Fields that must exist, and that the sink reads from the batch itself.</summary>
    public IReadOnlyList<string> ExtraFields { get; init; } = [];

    /// <summary>Whether the batch is to hold all columns, for a sink that gives whole rows.</summary>
    public bool KeepsAllColumns { get; init; }

    public string? Weight { get; init; }

    public string? Value { get; init; }

    public RowFilter? Filter { get; init; }

    public Grouping? Grouping { get; init; }

    public Regex? Pattern { get; init; }

    public Regex? KeyPattern { get; init; }

    /// <summary>The text that parts several keys in one cell.</summary>
    public string? Split { get; init; }

    public IReadOnlyList<string> NullValues { get; init; } = [];

    public CultureInfo? Culture { get; init; }

    /// <summary>1 to add the rows, -1 to remove them.</summary>
    public int Sign { get; init; } = 1;

    public IComputedFields? Computed { get; init; }

    /// <summary>What a source has to give for all this.</summary>
    public WantedColumns Wanted
    {
        get
        {
            string[] fields =
            [
                .. Keys.SelectMany(key => key.Fields).Concat(OtherFields).Distinct(StringComparer.OrdinalIgnoreCase),
            ];
            return new WantedColumns
            {
                Fields = fields,
                Columns = [.. fields.Where(name => name != WantedColumns.Self && Computed?.Computes(name) != true)],
                TakesAll = EveryColumn is not null || KeepsAllColumns || Computed is not null,
                KeepsLine = KeepsAllColumns,
                AcceptsScalars = ScalarIsKey,
                ScalarField = ScalarIsKey && Keys is [{ Fields: [string only] }] ? only : WantedColumns.Self,
                Pattern = Pattern,
            };
        }
    }

    /// <summary>What decides the keys of a row besides its properties. Saved positions hold a hash of this text.</summary>
    public string Selection =>
        string.Join(
            "\n",
            [.. Filter?.Terms ?? [], $"{Pattern}", $"{KeyPattern}", $"{Weight?.ToUpperInvariant()}", .. NullValues]
        ) + (Split is null ? "" : $"\n-Split {Split}");

    private IEnumerable<string> OtherFields =>
        new[] { Weight, Value }.OfType<string>().Concat(Filter?.Fields ?? []).Concat(Grouping?.Fields ?? []).Concat(ExtraFields);

    /// <summary>Patterns ignore case, as <c>-match</c> does, unless keys do not.</summary>
    public static Regex? Compile(string parameter, string? pattern, bool caseSensitive)
    {
        try
        {
            return pattern is null
                ? null
                : new Regex(
                    pattern,
                    RegexOptions.CultureInvariant | RegexOptions.Compiled | (caseSensitive ? 0 : RegexOptions.IgnoreCase),
                    PatternTimeout
                );
        }
        catch (ArgumentException error)
        {
            throw new SketchException(
                SketchError.InvalidPattern,
                $"{parameter} is no valid regular expression: {Display.Escape(error.Message)}",
                error
            );
        }
    }

    /// <summary>Checks that a pattern has the groups that are asked of it, which needs no row.</summary>
    public RowSpec Checked()
    {
        if (
            Pattern?.GetGroupNames() is { } groups
            && Wanted.Columns.FirstOrDefault(name => !groups.Contains(name, StringComparer.OrdinalIgnoreCase)) is { } missing
        )
        {
            throw MissingProperty.Error(
                missing,
                groups.Skip(1),
                $" With -Pattern, the properties are its groups: name one with (?<{Display.Escape(missing)}>...). "
                    + "In a join it holds for both sides, unless one has it as its own: @{ Path = ...; Pattern = ... }."
            );
        }

        return this;
    }

    /// <summary>
    /// A field whose absence is an error. Of several sketches' columns, one is enough: the others are empty there.
    /// </summary>
    public string? FirstMissing(Func<string, bool> isSeen)
    {
        string?[] keys = [.. Keys.Select(key => key.Fields.FirstOrDefault(name => !isSeen(name)))];
        return (keys.Contains(null) ? null : keys.FirstOrDefault()) ?? OtherFields.FirstOrDefault(name => !isSeen(name));
    }
}
