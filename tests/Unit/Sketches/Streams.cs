using CsCheck;

namespace SkimSketch.Tests.Sketches;

/// <summary>Skewed streams of insertions and removals, beside their exact counts.</summary>
internal static class Streams
{
    public static Gen<(int Key, long Weight)[]> Of(int leastRows, int mostRows, int leastWeight = -2) =>
        Gen.Select(
            Gen.Frequency((1, Gen.Int[0, 20]), (3, Gen.Int.Uniform.Select(key => key & 0x1FFF))),
            Gen.Long[leastWeight, 3]
        ).Array[leastRows, mostRows];

    public static Dictionary<int, long> Count(IEnumerable<(int Key, long Weight)> rows) =>
        rows.GroupBy(row => row.Key).ToDictionary(group => group.Key, group => group.Sum(row => row.Weight));

    public static double Join(IEnumerable<(int, long)> left, IEnumerable<(int, long)> right)
    {
        Dictionary<int, long> counts = Count(right);
        return Count(left).Sum(entry => (double)entry.Value * counts.GetValueOrDefault(entry.Key));
    }

    public static Sketch Feed(IEnumerable<(int Key, long Weight)> rows, SketchOptions? options = null, bool withValues = false)
    {
        var sketch = new Sketch(options);
        foreach ((int key, long weight) in rows)
        {
            sketch.Add(key, weight, withValues ? key % 7 : null);
        }

        return sketch;
    }
}
