using System.Runtime.CompilerServices;

namespace SkimSketch.Sketches.Pages;

/// <summary>
/// What a cell of a page holds by chance. A key's position is uniform and independent of the others', so what other keys add
/// to its cell is distributed as the page's cells are, whatever the data.
/// </summary>
/// <param name="Size">The number of cells.</param>
/// <param name="Occupied">How many are not zero.</param>
/// <param name="Mean">Their mean; zero on a signed grid, where chance adds nothing on average.</param>
/// <param name="Variance">Their variance.</param>
/// <param name="Jump">
/// The root of their fourth cumulant over their variance. When a few cells stand out, it is about the size of those.
/// </param>
/// <param name="Least">The least cell.</param>
/// <param name="Largest">The largest absolute cell.</param>
internal sealed record PageMoments(
    double Size,
    int Occupied,
    double Mean,
    double Variance,
    double Jump,
    double Least,
    double Largest
)
{
    public double EmptyShare => 1 - (Occupied / Size);

    /// <summary>Makes up for a key's own share of the mean.</summary>
    public double Gain => Mean == 0 || Size == 1 ? 1 : Size / (Size - 1);

    [MethodImpl(Hot.Loop)]
    public static PageMoments Of(Cells cells, bool isSigned, double unit)
    {
        double size = 1 << cells.Bits;
        long total = 0;
        long least = 0;
        long largest = 0;
        foreach (long count in cells.Counts)
        {
            total += count;
            least = Math.Min(least, count);
            largest = Math.Max(largest, Bits.Magnitude(count));
        }

        double mean = isSigned ? 0 : total / size;
        double squares = (size - cells.Count) * mean * mean;
        double fourths = squares * mean * mean;
        foreach (long count in cells.Counts)
        {
            double square = (count - mean) * (count - mean);
            squares += square;
            fourths += square * square;
        }

        double variance = squares / size;
        double fourth = Math.Max(0, (fourths / size) - (3 * variance * variance));
        double jump = variance > 0 ? Math.Sqrt(fourth / variance) : 0;
        return new PageMoments(size, cells.Count, mean * unit, variance * unit * unit, jump * unit, least * unit, largest * unit);
    }
}
