using SkimSketch.Sketches;

namespace SkimSketch.Estimation;

/// <summary>The four sub-joins, and the interval around their sum.</summary>
internal readonly record struct SubJoins(
    double DenseDense,
    double DenseSparse,
    double SparseDense,
    double SparseSparse,
    Interval Total
);

/// <summary>What an algorithm can say about two sketches. Every query is built from these sums over keys k.</summary>
internal interface IJoinEngine
{
    /// <summary>Σ left(k) · right(k).</summary>
    SubJoins Inner(Measure left, Measure right);

    /// <summary>Σ measure(k) of one side, over the keys that the other side has.</summary>
    Interval Matched(JoinSide side, Measure measure);

    /// <summary>The number of keys that both sides have, if the algorithm can tell.</summary>
    Interval? MatchedKeys();
}
