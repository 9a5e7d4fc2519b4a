using SkimSketch.Estimation;
using SkimSketch.Estimation.Investigation;

namespace SkimSketch;

/// <summary>One key's part in a join.</summary>
public sealed class JoinKey
{
    private readonly Interval? _leftBounds;
    private readonly Interval? _rightBounds;

    internal JoinKey() { }

    /// <summary>The key as first written, or a placeholder when <see cref="HasName"/> is false.</summary>
    public string Key => Name ?? FrequencyReader.Unnamed(Fingerprint);

    /// <summary>Its rows on the left.</summary>
    public double LeftCount { get; internal init; }

    /// <summary>Its rows on the right.</summary>
    public double RightCount { get; internal init; }

    /// <summary>The product of the two.</summary>
    public double JoinRows { get; internal init; }

    /// <summary>Its part of the inner join or, for an unmatched key, of the left rows; from 0 to 1.</summary>
    public double Share { get; internal init; }

    /// <summary>Whether both counts are exact.</summary>
    public bool IsExact { get; internal init; }

    /// <summary>Whether it is beyond doubt that the key has a partner or, for an unmatched key, that it has none.</summary>
    public bool IsCertain { get; internal init; }

    /// <summary>Whether the key's text is known.</summary>
    public bool HasName => Name is not null;

    /// <summary>The name of the left sketch.</summary>
    public string Left { get; internal init; } = "";

    /// <summary>The name of the right sketch.</summary>
    public string Right { get; internal init; } = "";

    /// <summary>The files of the left side; empty for a sketch.</summary>
    public string LeftSource { get; internal set; } = "";

    /// <summary>The files of the right side; empty for a sketch.</summary>
    public string RightSource { get; internal set; } = "";

    /// <summary>The range of <see cref="LeftCount"/>.</summary>
    internal Interval LeftBounds { get => _leftBounds ?? Interval.Exactly(LeftCount); init => _leftBounds = value; }

    internal Interval RightBounds { get => _rightBounds ?? Interval.Exactly(RightCount); init => _rightBounds = value; }

    internal ulong Fingerprint { get; init; }

    internal string? Name { get; set; }

    /// <summary>A sentence for each side that is several files.</summary>
    internal IReadOnlyList<string> Stacked { get; set; } = [];

    /// <summary>The key and its rows on each side, in words.</summary>
    public override string ToString() =>
        $"{Display.Escape(Key)}: {(IsExact ? "" : "about ")}{Wording.Count(LeftCount, "row")} on the left and "
        + $"{Wording.Number(RightCount)} on the right";
}
