using SkimSketch.Estimation;

namespace SkimSketch;

/// <summary>How often one key occurs in a sketch.</summary>
public sealed class KeyFrequency
{
    internal KeyFrequency() { }

    /// <summary>The key as first written, or a placeholder when <see cref="HasName"/> is false.</summary>
    public string Key { get; internal init; } = "";

    /// <summary>Its net rows.</summary>
    public double Estimate { get; internal init; }

    /// <summary>The lower end of the 95% interval.</summary>
    public double LowerBound { get; internal init; }

    /// <summary>The upper end of the 95% interval.</summary>
    public double UpperBound { get; internal init; }

    /// <summary>Whether the rows were counted, not estimated.</summary>
    public bool IsExact { get; internal init; }

    /// <summary>Its part of the sketch's rows, from 0 to 1.</summary>
    public double Share { get; internal init; }

    /// <summary>Whether the key's text is known.</summary>
    public bool HasName { get; internal init; }

    /// <summary>The name of the sketch.</summary>
    public string Sketch { get; internal init; } = "";

    /// <summary>Half the interval's width as a part of the estimate, or of 1 if that is zero.</summary>
    public double Error => Wording.RelativeError(Estimate, LowerBound, UpperBound);

    /// <summary>The key and its rows, in words.</summary>
    public override string ToString() =>
        $"{Display.Escape(Key)}: {Wording.Rows(new Interval(Estimate, Estimate - LowerBound, UpperBound - Estimate, IsExact))}";
}
