namespace SkimSketch.Sketches.Counters;

/// <summary>Rows of signed sums of values.</summary>
internal sealed class SumRows(int depth, int width) : ICounterRows
{
    public int Width => width;

    public double[] Sums { get; } = new double[depth * width];

    public double Get(int row, int column) => Sums[(row * width) + column];

    public void AddTo(Span<double> target, int row, int firstColumn, double factor)
    {
        for (int i = 0; i < target.Length; i++)
        {
            target[i] += factor * Sums[(row * width) + firstColumn + i];
        }
    }

    /// <summary>Adds rows whose width is a multiple of this one's.</summary>
    public SumRows Absorb(SumRows? other, int sign)
    {
        for (int row = 0; other is not null && row < depth; row++)
        {
            for (int column = 0; column < other.Width; column += width)
            {
                other.AddTo(Sums.AsSpan(row * width, width), row, column, sign);
            }
        }

        return this;
    }
}
