namespace SkimSketch.Sketches.Counters;

/// <summary>Rows of counters as an estimator reads them, whatever their storage.</summary>
internal interface ICounterRows
{
    int Width { get; }

    double Get(int row, int column);

    /// <summary>Adds a run of one row's counters, scaled, to <paramref name="target"/>.</summary>
    void AddTo(Span<double> target, int row, int firstColumn, double factor);
}
