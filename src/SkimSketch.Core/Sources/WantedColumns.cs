using System.Text.RegularExpressions;

namespace SkimSketch.Sources;

/// <summary>What a scan asks of a source's rows.</summary>
internal sealed record WantedColumns
{
    /// <summary>The field name of a row that is a single value: a line, a scalar, or what a pattern matched.</summary>
    public const string Self = "";

    /// <summary>The fields that get the first slots, in order. Some may be computed later.</summary>
    public IReadOnlyList<string> Fields { get; init; } = [];

    /// <summary>Those of them that must be columns of the source.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>Whether every other column is wanted too.</summary>
    public bool TakesAll { get; init; }

    /// <summary>Whether a line that the pattern matches is wanted whole too, as the column Line.</summary>
    public bool KeepsLine { get; init; }

    /// <summary>Whether a source of single values will do, although columns are named.</summary>
    public bool AcceptsScalars { get; init; }

    /// <summary>The field that a row which is a single value goes to.</summary>
    public string ScalarField { get; init; } = Self;

    /// <summary>If set, rows are lines, and their fields are this pattern's groups.</summary>
    public Regex? Pattern { get; init; }
}
