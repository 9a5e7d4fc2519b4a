using SkimSketch.Sketches.Hashing;

namespace SkimSketch.Sketches.Published;

/// <summary>
/// The method's basic synopsis (Alon, Gibbons, Matias and Szegedy): s1 × s2 atomic sketches X = Σ f(u)·ξ(u), each with its
/// own four-wise independent ξ. Every update touches every one.
/// </summary>
internal sealed class AtomicSketches : Synopsis
{
    private readonly FourWiseSigns[] _signs;

    public AtomicSketches(CounterGrid grid, long seed)
    {
        var random = new SeedSequence(seed, SeedSequence.Purpose.Signs);
        int polynomials = (grid.Counts.Length + FourWiseSigns.Families - 1) / FourWiseSigns.Families;
        (Grid, _signs) = (grid, [.. Enumerable.Range(0, polynomials).Select(_ => new FourWiseSigns(random))]);
    }

    private AtomicSketches(CounterGrid grid, FourWiseSigns[] signs) => (Grid, _signs) = (grid, signs);

    public CounterGrid Grid { get; }

    public override long Bytes => Grid.Bytes + (_signs.Length * 4L * sizeof(ulong));

    public override long Add(ulong key, in Tally change)
    {
        for (int polynomial = 0; polynomial < _signs.Length; polynomial++)
        {
            ulong bits = _signs[polynomial].Of(key);
            int first = polynomial * FourWiseSigns.Families,
                families = Math.Min(FourWiseSigns.Families, Grid.Counts.Length - first);
            if (Grid.HasValues)
            {
                for (int family = 0; family < families; family++)
                {
                    Grid.Add(first + family, FourWiseSigns.Sign(bits, family), change);
                }
            }
            else
            {
                AddCounts(Grid.Counts.AsSpan(first, families), bits, change.Count);
            }
        }

        return 0;
    }

    /// <summary>Writes ξ(key) of every atomic sketch.</summary>
    public void SignsOf(ulong key, Span<double> signs)
    {
        ulong bits = 0;
        for (int index = 0; index < signs.Length; index++)
        {
            int family = index % FourWiseSigns.Families;
            bits = family == 0 ? _signs[index / FourWiseSigns.Families].Of(key) : bits;
            signs[index] = FourWiseSigns.Sign(bits, family);
        }
    }

    public override long Weigh(ulong key) => 0;

    public override Synopsis Refit(SketchOptions options, bool hasValues) =>
        new AtomicSketches(Grid.Plus(null, 1, hasValues), _signs);

    public override Synopsis Merge(IEnumerable<(Synopsis Synopsis, int Sign)> others, SketchOptions options, bool hasValues) =>
        new AtomicSketches(
            others.Aggregate(Grid, (sum, term) => sum.Plus(((AtomicSketches)term.Synopsis).Grid, term.Sign, hasValues)),
            _signs
        );

    public override Synopsis Clone() => new AtomicSketches(Grid.Plus(null, 1, Grid.HasValues), _signs);

    private static void AddCounts(Span<long> counters, ulong bits, long count)
    {
        for (int family = 0; family < counters.Length; family++)
        {
            counters[family] += FourWiseSigns.Sign(bits, family) * count;
        }
    }
}
