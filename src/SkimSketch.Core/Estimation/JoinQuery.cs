namespace SkimSketch;

/// <summary>Which rows a join keeps, with SQL's meaning.</summary>
public enum JoinType
{
    /// <summary>Every pair of rows with equal keys.</summary>
    Inner,

    /// <summary>The inner join, and the left rows without a partner.</summary>
    Left,

    /// <summary>The inner join, and the right rows without a partner.</summary>
    Right,

    /// <summary>The inner join, and all rows without a partner.</summary>
    Full,

    /// <summary>The left rows that have a partner, once each.</summary>
    Semi,

    /// <summary>The left rows without a partner.</summary>
    Anti,
}

/// <summary>What is computed over a join's rows.</summary>
public enum JoinAggregate
{
    /// <summary>Their number.</summary>
    Count,

    /// <summary>The sum of one side's values; zero when there are none.</summary>
    Sum,

    /// <summary>The mean of one side's values; null when there are none.</summary>
    Average,
}

/// <summary>One of a join's two inputs.</summary>
public enum JoinSide
{
    /// <summary>The first.</summary>
    Left,

    /// <summary>The second.</summary>
    Right,
}

/// <summary>A question about a join.</summary>
public sealed record JoinQuery
{
    /// <summary>Which rows the join keeps.</summary>
    public JoinType JoinType { get; init; }

    /// <summary>What is computed over them.</summary>
    public JoinAggregate Aggregate { get; init; }

    /// <summary>Whose values are summed. Needed only when both sides have values.</summary>
    public JoinSide? Of { get; init; }

    /// <summary>How often the bounds should hold the truth: above 0 and below 1.</summary>
    public double Confidence { get; init; } = 0.95;

    internal void Check()
    {
        if (Confidence is not (> 0 and < 1))
        {
            throw SketchException.InvalidOption(
                FormattableString.Invariant($"-Confidence is {Confidence} but must be above 0 and below 1. For 95%, write 0.95.")
            );
        }
    }
}
