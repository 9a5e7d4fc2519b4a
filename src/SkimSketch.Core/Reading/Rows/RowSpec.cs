using System.Globalization;
using System.Text.RegularExpressions;

namespace SkimSketch.Reading.Rows;

/// <summary>Fills in the fields that are computed from a row's columns, such as by a script block.</summary>
internal interface IComputedFields
{
    bool Computes(string field);

    void Fill(RowMapper row);
}

/// <summary>What to take from each row, whether it comes from the pipeline or from a file.</summary>
internal sealed record RowSpec
{
    /// <summary>The field name of a row that is a single value: a line, a scalar, or what a pattern matched.</summary>
    public const string Self = "";

    private static readonly TimeSpan PatternTimeout = TimeSpan.FromSeconds(1);

    /// <summary>For each sketch, the fields of its key. Empty asks for one sketch for each column.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Keys { get; init; } = [];

    /// <summary>Whether a row that is a single value is the key, whatever <see cref="Keys"/> remembers.</summary>
    public bool ScalarIsKey { get; init; }

    public string? Weight { get; init; }

    public string? Value { get; init; }

    /// <summary>A row is kept if each of these fields matches one of its wildcards.</summary>
    public IReadOnlyList<(string Field, Wildcard[] AnyOf)> Where { get; init; } = [];

    public Regex? Pattern { get; init; }

    public Regex? KeyPattern { get; init; }

    public IReadOnlyList<string> NullValues { get; init; } = [];

    public CultureInfo? Culture { get; init; }

    /// <summary>1 to add the rows, -1 to remove them.</summary>
    public int Sign { get; init; } = 1;

    public IComputedFields? Computed { get; init; }

    public bool IsEveryColumn => Keys.Count == 0;

    /// <summary>Every field that is named, once.</summary>
    public IReadOnlyList<string> Fields =>
        [.. Keys.SelectMany(key => key).Concat(OtherFields).Distinct(StringComparer.OrdinalIgnoreCase)];

    /// <summary>The named fields that must be columns of a file.</summary>
    public IReadOnlyList<string> Columns => [.. Fields.Where(name => name != Self && Computed?.Computes(name) != true)];

    /// <summary>What decides the keys of a row besides its properties. Saved positions hold a hash of this text.</summary>
    public string Selection =>
        string.Join(
            "\n",
            Where
                .Select(filter => $"{filter.Field}={string.Join("|", filter.AnyOf.AsEnumerable())}".ToUpperInvariant())
                .OrderBy(filter => filter, StringComparer.Ordinal)
                .Concat([$"{Pattern}", $"{KeyPattern}", $"{Weight?.ToUpperInvariant()}", .. NullValues])
        );

    private IEnumerable<string> OtherFields =>
        new[] { Weight, Value }.OfType<string>().Concat(Where.Select(filter => filter.Field));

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

    /// <summary>
    /// A field whose absence is an error. Of several sketches' columns, one is enough: the others are empty there.
    /// </summary>
    public string? FirstMissing(Func<string, bool> isSeen)
    {
        string?[] keys = [.. Keys.Select(key => key.FirstOrDefault(name => !isSeen(name)))];
        return (keys.Contains(null) ? null : keys.FirstOrDefault()) ?? OtherFields.FirstOrDefault(name => !isSeen(name));
    }
}
