namespace SkimSketch.Rows.Filters;

/// <summary>Moves the rows that it keeps to the front, in order, and returns their number.</summary>
internal delegate int Narrowing(Span<int> rows);

/// <summary>
/// A part of a filter. It is true, false or unknown of a row, as in SQL. De Morgan's laws hold for these three values, so a
/// negation moves down to the tests of single fields, and every step only has to find the rows of which it is true.
/// </summary>
internal abstract record Condition
{
    public abstract IEnumerable<FieldTest> Tests { get; }

    /// <summary>The condition that is true where this one is false, and unknown where this one is.</summary>
    public abstract Condition Negate();

    public abstract Narrowing Bind(FilterStep step);

    /// <param name="respell">Applied to the names and texts whose case does not matter.</param>
    public abstract string Spell(Func<string, string> respell);
}
