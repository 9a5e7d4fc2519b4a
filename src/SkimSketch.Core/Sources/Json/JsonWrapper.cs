namespace SkimSketch.Sources.Json;

/// <summary>Where a JSON text has its rows, and what their fields are called.</summary>
/// <param name="Path">The path to their array; empty if they are the values at the top, or the elements of arrays there.</param>
internal sealed record JsonWrapper(string Path)
{
    public static JsonWrapper None { get; } = new("");

    /// <summary>What the names of a row's fields start with. A row is read once for each spelling in use.</summary>
    public IReadOnlyList<string?> Prefixes { get; init; } = [null];

    /// <summary>The names for rows that are arrays, until the text lists others. Null if rows are not read so.</summary>
    public string? Columns { get; init; }

    /// <summary>Whether those names were given by the user, and so hold whatever the text lists.</summary>
    public bool AreColumnsGiven { get; init; }

    /// <summary>Whether nothing that the user said picks this array over another with like rows.</summary>
    public bool IsGuess { get; init; }

    /// <summary>Whether the user said that no array holds the rows.</summary>
    public bool IsRefused { get; init; }

    /// <summary>Whether a row may end early, as those of a spreadsheet service do before their last empty cells.</summary>
    public bool HasShortRows { get; init; }

    /// <summary>A warning on how the text is read, if another reading is as likely.</summary>
    public string? Doubt { get; init; }
}
