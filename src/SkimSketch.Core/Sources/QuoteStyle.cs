namespace SkimSketch;

/// <summary>How the fields of delimited text are quoted.</summary>
public enum QuoteStyle
{
    /// <summary>Told from the content.</summary>
    Auto,

#pragma warning disable CA1720 // It names the double quote, not the number type.
    /// <summary>A field may stand in double quotes, and two of them inside it are one.</summary>
    Double,
#pragma warning restore CA1720

    /// <summary>As <see cref="Double"/>, and a backslash escapes a quote, the delimiter, a line break or itself.</summary>
    Backslash,

    /// <summary>Quotes are text like any other.</summary>
    None,
}
