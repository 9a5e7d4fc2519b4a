using SkimSketch.Estimation;
using SkimSketch.Estimation.Investigation;
using SkimSketch.Estimation.Investigation.Links;
using SkimSketch.Estimation.Published;
using SkimSketch.Keys;
using SkimSketch.Sketches;
using SkimSketch.Sketches.Published;

namespace SkimSketch;

/// <summary>Questions about the join of two sketches. Asking never changes a sketch.</summary>
public static class Join
{
    /// <summary>Estimates the count, sum or average of a join.</summary>
    /// <param name="left">The left side.</param>
    /// <param name="right">The right side; the left again for a self-join.</param>
    /// <param name="query">The question, or null for the row count of the inner join.</param>
    /// <exception cref="SketchException">The sketches do not fit together, or cannot answer the query.</exception>
    public static JoinEstimate Estimate(Sketch left, Sketch right, JoinQuery? query = null) =>
        Estimate(left, right, query ?? new JoinQuery(), counted: null);

    /// <summary>The keys that contribute most rows to the inner join, largest first.</summary>
    public static IReadOnlyList<JoinKey> HeaviestKeys(Sketch left, Sketch right, int top = 10)
    {
        (SketchState f, SketchState g) = Snapshots(left, right);
        return new JoinKeys(f, g).Heaviest(top).Keys;
    }

    /// <summary>The left keys that have no partner, heaviest first.</summary>
    public static IReadOnlyList<JoinKey> UnmatchedKeys(Sketch left, Sketch right, int top = 10)
    {
        (SketchState f, SketchState g) = Snapshots(left, right);
        return new JoinKeys(f, g).Unmatched(top).Keys;
    }

    /// <summary>Ranks all pairs of two tables' column sketches as join keys, best first.</summary>
    public static IReadOnlyList<JoinCandidate> FindKeys(IEnumerable<Sketch> left, IEnumerable<Sketch> right, int top = 10) =>
        JoinFinder.Between(new SketchedTable(left), new SketchedTable(right), top, CancellationToken.None);

    /// <summary>Estimates an inner count from two Agms sketches by the method's first, simple skimming (its figure 2).</summary>
    /// <param name="left">The left side.</param>
    /// <param name="right">The right side.</param>
    /// <param name="domain">The keys that may be dense. Each is tried against every atomic sketch.</param>
    /// <param name="threshold">The frequency T from which a key is dense.</param>
    public static double EstimateBySimpleSkimming(Sketch left, Sketch right, IEnumerable<object> domain, double threshold)
    {
        (SketchState f, SketchState g) = Snapshots(left, right);
        SketchRules.CheckFit(f, g);
        if (f.Synopsis is not AtomicSketches x || g.Synopsis is not AtomicSketches y)
        {
            throw SketchException.Unsupported($"Simple skimming works on Agms sketches, and these are {f.Options.Algorithm}.");
        }

        var encoder = new KeyEncoder(f.Options.KeyRules);
        ulong[] candidates = [.. domain.Select(key => encoder.Encode(key as object?[] ?? [key])).OfType<ulong>()];
        return AgmsEngine.SkimmedJoin(x, y, candidates, threshold);
    }

    /// <summary>With exact sums, the sketches give only the totals, the names and the hints.</summary>
    internal static JoinEstimate Estimate(Sketch left, Sketch right, JoinQuery query, JoinSums? counted)
    {
        (SketchState f, SketchState g) = Snapshots(left, right);
        JoinEstimate answer = new JoinCalculator(f, g, query, counted).Estimate();
        answer.Warnings = [.. JoinWarnings.For(answer, f, g)];
        return answer;
    }

    // One snapshot for a self-join, which another thread may be feeding.
    private static (SketchState, SketchState) Snapshots(Sketch left, Sketch right)
    {
        SketchState first = left.Snapshot();
        return (first, left == right ? first : right.Snapshot());
    }
}
