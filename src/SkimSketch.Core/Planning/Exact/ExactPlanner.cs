using SkimSketch.Sketches;
using SkimSketch.Sketches.Counters;

namespace SkimSketch.Planning.Exact;

/// <summary>How sure a question needs its counts to be.</summary>
internal enum Precision
{
    /// <summary>What sketches give.</summary>
    Estimate,

    /// <summary>Both counts of every key that both sides have.</summary>
    MatchedKeys,

    /// <summary>Both counts of every left key.</summary>
    LeftKeys,
}

/// <summary>
/// Plans the first pass of an exact answer. It makes small sketches, which give the totals and the hints and often the answer,
/// and beside them counts the first slice of the key space.
/// </summary>
internal static class ExactPlanner
{
    // Each sketch takes this part of the memory, and its names as much again.
    private const int SketchShare = 64;

    // A large file seldom stays exact anyway, and is read faster into a sketch that fits the processor's cache.
    private const long LargeFile = 64 << 20;
    private const long CachedSketch = 512 << 10;

    public static JoinPlan Plan(Table left, Table? right, Precision precision)
    {
        long memory = Slicer.MemoryOf(left, right);
        JoinPlan plan = JoinPlanner.Plan(left, right);
        TableRead first = Resized(plan.First, memory);
        TableRead? second = plan.Second is null ? null : Resized(plan.Second, memory);
        if (first.Table.IsSketched || second is null)
        {
            return plan with { First = first, Second = second, SliceMemory = IsOneKey(first) ? memory : null };
        }

        // The first side's keys are held. A source that is read once has no known size, so a file is the safer one to hold.
        bool swaps = precision == Precision.LeftKeys ? !plan.IsLeftFirst : !first.Table.CanReadAgain && second.Table.CanReadAgain;
        bool isSliced = IsOneKey(first) && IsOneKey(second);
        return new JoinPlan(swaps ? second : first, swaps ? first : second)
        {
            IsLeftFirst = plan.IsLeftFirst != swaps,
            CountsAgainst = true,
            MayReadAgain = isSliced && precision == Precision.MatchedKeys && !(swaps ? first : second).Table.CanReadAgain,
            SliceMemory = isSliced ? memory : null,
        };
    }

    /// <summary>Whether a table is read, or else is sketched exactly.</summary>
    public static bool CanBeExact(Table? table) =>
        table is null || SketchPairs.Select(table.Sketches, table.Key).All(sketch => sketch.IsExact);

    /// <summary>Whether two sketches hold all the counts that are needed, so that no slices are.</summary>
    public static bool Suffices(SketchPair pair, Precision precision)
    {
        SketchState left = pair.Left.Snapshot();
        SketchState right = pair.Right.Snapshot();
        return Counts(right, left) || (precision != Precision.LeftKeys && Counts(left, right));
    }

    public static SketchException NotExact(IEnumerable<Sketch> sketches) =>
        new(
            SketchError.SketchNotExact,
            $"An exact answer needs every key, and {sketches.First(sketch => !sketch.IsExact).Snapshot().Description} no longer "
                + "holds them all. Give the files that it was made of, or make it again with more -Memory."
        );

    /// <summary>The settings of a sketch that is made beside an exact count within so much memory.</summary>
    public static SketchOptions SmallSketch(TableRead read, long memory)
    {
        long small = Math.Max(SketchOptions.LeastMemory, memory / SketchShare);
        return read.Options with
        {
            Algorithm = SketchAlgorithm.Hybrid,
            Width = null,
            Depth = null,
            DomainBits = null,
            Memory = read.Table.Inputs.Sum(input => input.Bytes) > LargeFile ? Math.Min(small, CachedSketch) : small,
        };
    }

    private static bool Counts(SketchState counter, SketchState owner)
    {
        if (owner.Exact is not { } keys || counter.Exact is not null)
        {
            return owner.Exact is not null;
        }

        KeyTable? counted = counter.Against;
        foreach ((ulong key, _) in keys)
        {
            if (counted is null || !counted.TryGet(key, out _))
            {
                return false;
            }
        }

        return true;
    }

    private static bool IsOneKey(TableRead read) => read is { Table.IsSketched: false, Keys.Count: 1 };

    // A source that cannot be read again has only its sketch for the names of its keys, and for a second chance.
    private static TableRead Resized(TableRead read, long memory)
    {
        if (read.Table.IsSketched)
        {
            return read;
        }

        SketchOptions small = SmallSketch(read, memory);
        return read with { Options = read.Table.CanReadAgain ? small : small with { Memory = memory } };
    }
}
