using CsCheck;
using SkimSketch.Keys;
using SkimSketch.Sketches;
using SkimSketch.Sketches.Hybrid;
using static SkimSketch.Tests.Support;

namespace SkimSketch.Tests.Sketches;

public class HybridTests
{
    private static readonly Gen<(int Key, long Weight)[]> Any = Streams.Of(0, 6000);

    [Fact]
    public void Table_and_residue_add_up_to_the_stream() =>
        Gen.Select(Any, Any, Any, Gen.Bool)
            .ForAll(40, input =>
            {
                ((int, long)[] first, (int, long)[] added, (int Key, long Weight)[] subtracted, bool withValues) = input;
                Sketch sketch = Streams
                    .Feed(first, Tiny, withValues)
                    .Merge(Streams.Feed(added, Tiny with { Memory = 40 << 10 }, withValues))
                    .Subtract(Streams.Feed(subtracted, Tiny with { Memory = 32 << 10 }, withValues));
                AssertHolds(sketch, Streams.Count([.. first, .. added, .. subtracted.Select(row => (row.Key, -row.Weight))]));
            });

    [Fact]
    public void Many_sketches_added_at_once_hold_every_row() =>
        Any.Array[3, 8]
            .ForAll(10, parts =>
            {
                var sum = new SketchSum(Streams.Feed(parts[0], Tiny).Snapshot());
                List<(int, long)> rows = [.. parts[0]];
                for (int i = 1; i < parts.Length; i++)
                {
                    int sign = i % 3 == 0 ? -1 : 1;
                    sum.Add(Streams.Feed(parts[i], Tiny with { Memory = (1 + (i % 4)) * (16 << 10) }).Snapshot(), sign);
                    rows.AddRange(parts[i].Select(row => (row.Key, sign * row.Weight)));
                }

                AssertHolds(new Sketch(sum.Result()), Streams.Count(rows));
            });

    [Fact]
    public void Counts_beyond_32_bits_are_kept() =>
        Streams
            .Of(3000, 6000)
            .ForAll(10, rows =>
            {
                rows = [.. rows.Select((row, i) => (row.Key, i % 400 == 399 ? row.Weight << 40 : row.Weight))];
                AssertHolds(Streams.Feed(rows, Tiny), Streams.Count(rows));
            });

    [Fact]
    public void Leaving_the_exact_phase_loses_no_row()
    {
        var sketch = new Sketch(Tiny);
        int keys = 0;
        while (sketch.IsExact)
        {
            sketch.Add(keys++);
        }

        Assert.Equal(keys, sketch.Count);
        AssertHolds(sketch, Enumerable.Range(0, keys).ToDictionary(key => key, _ => 1L));
    }

    [Fact]
    public void Removing_everything_leaves_a_join_of_zero() =>
        Gen.Select(Streams.Of(0, 6000, 1), Gen.Int)
            .ForAll(20, input =>
            {
                Sketch sketch = Streams.Feed(input.Item1, Tiny),
                    other = sketch.Clone();
                new Random(input.Item2).Shuffle(input.Item1);
                Array.ForEach(input.Item1, row => sketch.Remove(row.Key, row.Weight));
                Assert.Equal(
                    (0, 0, 0),
                    (sketch.Count, Join.Estimate(sketch, other).Estimate, Join.Estimate(sketch, sketch).Estimate)
                );
            });

    [Fact]
    public void A_merge_of_parts_is_the_whole_while_exact() =>
        Gen.Select(Any, Any)
            .ForAll(20, input =>
            {
                Sketch merged = input
                    .Item1.Chunk(700)
                    .Select(part => Streams.Feed(part))
                    .Aggregate(new Sketch(), (a, b) => a.Merge(b));
                JoinEstimate join = Join.Estimate(merged, Streams.Feed(input.Item2));
                Assert.Equal((Streams.Join(input.Item1, input.Item2), true), (join.Estimate, join.IsExact));
            });

    [Fact]
    public void A_merge_of_parts_is_within_the_bounds_after_that() =>
        Gen.Select(Streams.Of(5000, 9000, 1), Streams.Of(5000, 9000, 1))
            .ForAll(20, input =>
            {
                Sketch merged = input.Item1.Chunk(1500).Select(part => Streams.Feed(part, Tiny)).Aggregate((a, b) => a.Merge(b));
                Assert.False(merged.IsExact);
                Holds(
                    Streams.Join(input.Item1, input.Item2),
                    Join.Estimate(merged, Streams.Feed(input.Item2, Tiny), new JoinQuery { Confidence = 0.999 })
                );
            });

    [Theory]
    [InlineData(16 << 10, false, 17)]
    [InlineData(16 << 10, true, 40)]
    [InlineData(100_000, false, 17)]
    public void The_exact_phase_holds_the_promised_keys(int memory, bool withValues, int bytesEach) =>
        Assert.True(
            Streams
                .Feed(
                    Enumerable.Range(0, memory / bytesEach).Select(key => (key, 1L)),
                    new SketchOptions { Memory = memory },
                    withValues
                )
                .IsExact
        );

    [Theory]
    [InlineData(false, 295_000)]
    [InlineData(true, 125_000)]
    public void The_default_memory_holds_the_documented_keys(bool withValues, int keys) =>
        Assert.True(Streams.Feed(Enumerable.Range(0, keys).Select(key => (key, 1L)), new SketchOptions(), withValues).IsExact);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Managed_memory_stays_within_the_budget_at_ten_times_the_keys(bool withValues)
    {
        const int Memory = 1 << 20;
        SketchState state = Streams
            .Feed(
                Enumerable.Range(0, 10 * Memory / 17).Select(key => (key, 1L)),
                new SketchOptions { Memory = Memory },
                withValues
            )
            .Snapshot();

        // A deep copy allocates what the original holds, and this thread's allocations are free of the test runner's.
        long before = GC.GetAllocatedBytesForCurrentThread();
        state.Synopsis.Clone();
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, Memory * 9 / 10, Memory);
        Assert.InRange(state.Names!.Count, 1, KeyNames.Capacity);
    }

    [Theory]
    [InlineData(500)]
    [InlineData(20_000)]
    public void A_key_already_seen_allocates_nothing(int keys)
    {
        SketchState state = SketchState.Create(Tiny with { NoKeyNames = keys > 500 });
        var batch = new KeyBatch();
        Enumerable.Range(0, keys).ToList().ForEach(key => batch.Add(Fingerprint(key), 1, double.NaN, "name"u8));
        for (int warmUp = 0; warmUp < 4; warmUp++)
        {
            state.Apply(batch);
        }

        long before = GC.GetAllocatedBytesForCurrentThread();
        state.Apply(batch);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void An_overflow_is_refused_and_changes_nothing()
    {
        Sketch sketch = Streams.Feed([(1, long.MaxValue - 1)]);
        byte[] before = SketchFile.ToBytes(sketch);
        Refused(SketchError.CountOverflow, () => sketch.Add(2, 2));
        Refused(SketchError.CountOverflow, () => sketch.Remove(2, long.MinValue));
        Refused(SketchError.CountOverflow, () => sketch.Merge(sketch));
        Assert.Equal(before, SketchFile.ToBytes(sketch));
    }

    [Fact]
    public void Deleting_a_huge_value_gives_the_small_ones_back()
    {
        var sketch = new Sketch();
        sketch.Add("a", value: 0.25);
        sketch.Add("a", value: 1e18);
        sketch.Remove("a", value: 1e18);
        Assert.Equal(0.25, Join.Estimate(sketch, sketch, new JoinQuery { Aggregate = JoinAggregate.Sum }).Estimate);
    }

    private static ulong Fingerprint(int key) => new KeyEncoder(Tiny.KeyRules).Encode([key])!.Value;

    // Takes the true counts out of the sketch's parts: nothing may be left.
    private static void AssertHolds(Sketch sketch, Dictionary<int, long> truth)
    {
        Assert.Equal(truth.Values.Sum(), sketch.Count);
        if (sketch.Snapshot().Exact is { } exact)
        {
            Assert.All(truth, entry => Assert.Equal(entry.Value, exact.Get(Fingerprint(entry.Key)).Count));
            return;
        }

        var skimmed = (SkimmedSynopsis)sketch.Snapshot().Synopsis;
        HashRows rows = skimmed.Residue.Rows.Clone();
        foreach ((int key, long count) in truth)
        {
            ulong fingerprint = Fingerprint(key);
            skimmed.Dense.TryGet(fingerprint, out DenseEntry entry);
            long rest = count - entry.Tally.Count - skimmed.Residue.Sample.Get(fingerprint).Count;
            Assert.True(rest == 0 || (!entry.IsWhole && fingerprint >= skimmed.Residue.Sample.Limit));
            rows.Add(fingerprint, new Tally(-rest));
        }

        Assert.All(rows.Counts.Moments, page => Assert.Equal(0, page.Occupied));
    }
}
