using SkimSketch.Estimation;

namespace SkimSketch;

/// <summary>The answer to a <see cref="JoinQuery"/>.</summary>
public sealed class JoinEstimate
{
    internal JoinEstimate() { }

    /// <summary>The count, sum or average. Null only for an average of no values.</summary>
    public double? Estimate { get; internal init; }

    /// <summary>The lower end of the confidence interval.</summary>
    public double? LowerBound { get; internal init; }

    /// <summary>The upper end of the confidence interval.</summary>
    public double? UpperBound { get; internal init; }

    /// <summary>The confidence that was asked for.</summary>
    public double Confidence { get; internal init; }

    /// <summary>Whether the answer was counted, not estimated.</summary>
    public bool IsExact { get; internal init; }

    /// <summary>Which rows the join keeps.</summary>
    public JoinType JoinType { get; internal set; }

    /// <summary>What was computed over them.</summary>
    public JoinAggregate Aggregate { get; internal init; }

    /// <summary>The name of the left sketch.</summary>
    public string Left { get; internal set; } = "";

    /// <summary>The name of the right sketch.</summary>
    public string Right { get; internal set; } = "";

    /// <summary>The distinct keys that both sides have. Null for Dyadic and Agms.</summary>
    public long? MatchedKeys { get; internal init; }

    /// <summary>The lower end of the confidence interval for <see cref="MatchedKeys"/>.</summary>
    public long? MatchedKeysLowerBound { get; internal init; }

    /// <summary>The upper end of that interval.</summary>
    public long? MatchedKeysUpperBound { get; internal init; }

    /// <summary>The sub-join of both sides' dense parts. The four add up to the inner estimate before clamping.</summary>
    public double DenseDense { get; internal init; }

    /// <summary>The sub-join of the left dense part and the right sparse part.</summary>
    public double DenseSparse { get; internal init; }

    /// <summary>The sub-join of the left sparse part and the right dense part.</summary>
    public double SparseDense { get; internal init; }

    /// <summary>The sub-join of both sides' sparse parts.</summary>
    public double SparseSparse { get; internal init; }

    /// <summary>The files of the left side; empty for a sketch.</summary>
    public string LeftSource { get; internal set; } = "";

    /// <summary>The files of the right side; empty for a sketch.</summary>
    public string RightSource { get; internal set; } = "";

    /// <summary>The group that the answer is for: empty for the rows that have none, and null if they are not grouped.</summary>
    public string? Group { get; internal set; }

    /// <summary>The names of both sides, as in <c>User = Login</c>; once if they are the same. For a tree, its links.</summary>
    public string Key => Links ?? Wording.Sides(Left, Right);

    /// <summary>Half the interval's width as a part of the estimate, or of 1 if that is zero: 0.05 is 5% either way.</summary>
    public double Error => Bounds is { } bounds ? Wording.RelativeError(bounds.Value, bounds.Lower, bounds.Upper) : 0;

    /// <summary><see cref="JoinType"/> as text, for formats that write an enum as its number.</summary>
    public string JoinTypeName => JoinType.ToString();

    /// <summary><see cref="Aggregate"/> as text.</summary>
    public string AggregateName => Aggregate.ToString();

    /// <summary>Null for the average of no values.</summary>
    internal Interval? Bounds =>
        this is { Estimate: { } value, LowerBound: { } lower, UpperBound: { } upper }
            ? new Interval(value, value - lower, upper - value, IsExact)
            : null;

    /// <summary>The links of a <see cref="JoinTree"/> in words; null for a join of two sides.</summary>
    internal string? Links { get; init; }

    /// <summary>A sentence for each side that is several files.</summary>
    internal IReadOnlyList<string> Stacked { get; set; } = [];

    /// <summary>The warnings and errors of the command that gave it, for a report.</summary>
    internal IReadOnlyList<string> Heard { get; set; } = [];

    /// <summary>Its size beside the largest answer among the groups.</summary>
    internal double ShareOfLargest { get; set; }

    internal IReadOnlyList<string> Warnings { get; set; } = [];

    /// <summary>Reasons for caution, such as a wide interval, each with its remedy.</summary>
    public IReadOnlyList<string> GetWarnings() => Warnings;

    /// <summary>The answer in words. One that was not counted is given as its interval.</summary>
    public override string ToString() => Display.Escape(string.Join(" ", [$"{Wording.Sentence(this)}.", .. Stacked]));
}
