namespace SkimSketch.Estimation.Investigation;

/// <summary>The first keys of a list, and how far the list can be trusted.</summary>
/// <param name="Keys">Largest first.</param>
/// <param name="More">How many more keys are known to follow.</param>
/// <param name="IsWhole">Whether those are all that there are.</param>
internal sealed record KeyList<T>(IReadOnlyList<T> Keys, long More, bool IsWhole)
{
    /// <summary>Whether a key that belongs among <see cref="Keys"/> may be absent.</summary>
    public bool MayLackKeys { get; init; }

    /// <summary>How many of <see cref="Keys"/> may not belong in the list at all.</summary>
    public int Doubtful { get; init; }

    public bool IsSure => !MayLackKeys && Doubtful == 0;

    /// <summary>What the list cannot vouch for, as a warning; null if nothing.</summary>
    public string? Caution(string remedy)
    {
        string falseKeys = $"{Display.Number(Doubtful)} of the {Display.Number(Keys.Count)} listed may be false (see IsCertain)";
        string doubt =
            Doubtful == 0 ? "the list may lack keys"
            : MayLackKeys ? $"the list may lack keys, and {falseKeys}"
            : falseKeys;
        return IsSure ? null : $"Not every key was counted exactly, so {doubt}. {remedy}";
    }
}
