namespace SkimSketch.Sketches.Published;

/// <summary>The method's array of s2 rows by s1 counters, for counts and, if wanted, for values.</summary>
internal sealed class CounterGrid(int width, int depth, bool hasValues)
{
    public int Width => width;

    public int Depth => depth;

    public long[] Counts { get; } = new long[width * depth];

    public long[] Valued { get; } = new long[hasValues ? width * depth : 0];

    public double[] Sums { get; } = new double[hasValues ? width * depth : 0];

    public bool HasValues => hasValues;

    public long Bytes => (long)(Counts.Length + Valued.Length + Sums.Length) * sizeof(long);

    public void Add(int index, long sign, in Tally change)
    {
        Counts[index] += sign * change.Count;
        if (hasValues)
        {
            Valued[index] += sign * change.Valued;
            Sums[index] += sign * change.Sum;
        }
    }

    /// <summary>A copy of the counters under a measure, free to be skimmed.</summary>
    public double[] Read(Measure measure) => [.. Enumerable.Range(0, Counts.Length).Select(index => measure.Of(At(index)))];

    /// <summary>A new grid that is this one plus or minus another of the same shape.</summary>
    public CounterGrid Plus(CounterGrid? other, int sign, bool withValues)
    {
        var sum = new CounterGrid(width, depth, withValues);
        Counts.CopyTo(sum.Counts, 0);
        Valued.CopyTo(sum.Valued, 0);
        Sums.CopyTo(sum.Sums, 0);
        for (int index = 0; other is not null && index < Counts.Length; index++)
        {
            sum.Add(index, sign, other.At(index));
        }

        return sum;
    }

    private Tally At(int index) => hasValues ? new(Counts[index], Valued[index], Sums[index]) : new(Counts[index]);
}
