namespace SkimSketch;

/// <summary>The structure behind a sketch.</summary>
public enum SketchAlgorithm
{
    /// <summary>Exact while the keys fit; then a dense table, a hash sketch and a key sample. Answers every query.</summary>
    Hybrid,

    /// <summary>The published skimmed sketch: hash sketches over a hierarchy of dyadic intervals.</summary>
    Dyadic,

    /// <summary>The published baseline: basic atomic sketches.</summary>
    Agms,
}
