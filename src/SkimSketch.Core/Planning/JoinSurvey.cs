using SkimSketch.Estimation;
using SkimSketch.Estimation.Investigation;

namespace SkimSketch.Planning;

/// <summary>One side's part in a join.</summary>
/// <param name="Table">The side.</param>
/// <param name="Sketch">The sketch of its key.</param>
internal sealed record SideSurvey(Table Table, Sketch Sketch)
{
    public double Rows => (double)Sketch.Count + Sketch.NullCount;

    /// <summary>The rows without a partner, those with an empty key among them. Null if the algorithm cannot tell.</summary>
    public Interval? Unmatched { get; init; }

    /// <summary>The heaviest keys without a partner. Null if the algorithm cannot tell.</summary>
    public KeyList<JoinKey>? UnmatchedKeys { get; init; }
}

/// <summary>All that a report says about the join of two sides.</summary>
/// <param name="Answer">The answer to the question that was asked.</param>
/// <param name="Left">The left side.</param>
/// <param name="Right">The right side; null for a self-join.</param>
internal sealed record JoinSurvey(JoinEstimate Answer, SideSurvey Left, SideSurvey? Right)
{
    /// <summary>The rows of the inner join.</summary>
    public Interval InnerRows { get; init; }

    /// <summary>The keys that give most of those. Null if the algorithm cannot tell.</summary>
    public KeyList<JoinKey>? HeaviestKeys { get; init; }
}
