using SkimSketch.Sources;

namespace SkimSketch.Rows.Filters;

/// <summary>What a test makes of one value. Of an array's elements, the one whose verdict is listed last decides.</summary>
internal enum Verdict
{
    False,
    Empty,

    /// <summary>The value is not of the constant's kind.</summary>
    Unparsed,

    /// <summary>The test itself failed, and has reported the row as bad.</summary>
    Failed,
    True,
}

/// <summary>Judges one value of a row.</summary>
internal delegate Verdict Judge(in Cell cell, int row);

/// <summary>A condition on one field.</summary>
internal abstract record FieldTest(string Field) : Condition
{
    /// <summary>Whether it keeps the rows of which the test is false.</summary>
    public bool IsNegated { get; init; }

    /// <summary>Why it may not mean what its writer meant, whatever the rows.</summary>
    public virtual string? Caution => null;

    /// <summary>What to add to the warning that no row was kept.</summary>
    public virtual string? AdviceOnNothing => null;

    public sealed override IEnumerable<FieldTest> Tests => [this];

    public sealed override Condition Negate() => this with { IsNegated = !IsNegated };

    public sealed override Narrowing Bind(FilterStep step)
    {
        int slot = step.Batch.Fields.Of(Field);
        Judge judge = NewJudge(step);
        return rows => step.Keep(this, slot, judge, rows);
    }

    /// <summary>Completes "The field is 'text', which is ..." for a value that was unparsed.</summary>
    public virtual string Explain(string text, FilterStep step) => "not a single value.";

    protected abstract Judge NewJudge(FilterStep step);
}
