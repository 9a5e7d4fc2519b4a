using SkimSketch.Estimation;
using SkimSketch.Planning.Exact;
using SkimSketch.Rows;
using SkimSketch.Scanning;
using SkimSketch.Scanning.Groups;
using SkimSketch.Scanning.Slices;
using SkimSketch.Sketches;

namespace SkimSketch.Planning.Groups;

/// <summary>
/// Joins each group of a left table that is to be read with the whole right side. The right side comes first. If its keys fit
/// in the memory that the groups' sketches would share, the groups are counted exactly, and need no sketches at all.
/// </summary>
internal sealed class GroupedJoin
{
    private readonly PlanRunner _runner;
    private readonly bool _isExact;
    private readonly long _memory;
    private readonly TableRead _left;
    private readonly TableRead _right;
    private readonly RowSpec _spec;
    private readonly CancellationToken _cancellation;

    public GroupedJoin(PlanRunner runner, Table left, Table? right, bool isExact, CancellationToken cancellation)
    {
        SketchPairs.RefuseGroups(right, "right");
        Table plain = left.Pinned().Ungrouped;
        right = right?.Pinned() ?? plain;
        JoinPlan plan = isExact ? ExactPlanner.Plan(plain, right, Precision.MatchedKeys) : JoinPlanner.Plan(plain, right);
        _runner = runner;
        _isExact = isExact;
        _memory = Slicer.MemoryOf(plain, right);
        _cancellation = cancellation;
        _left = plan.IsLeftFirst ? plan.First : plan.Second!;
        _right = plan.IsLeftFirst ? plan.Second! : plan.First;
        if (_left.Keys.Count != 1 || (!right.IsSketched && _right.Keys.Count != 1))
        {
            throw NoKey();
        }

        _spec = KeyedTable.Of(plain, _left.Keys[0], _left.Options).Spec with { Grouping = left.Grouping };
    }

    public List<JoinEstimate> Answer(JoinQuery query)
    {
        _runner.Observer.Verbose($"Plan: {_right}, and then {_left}, grouped by {Display.Quote(_spec.Grouping!.Text)}.");
        (Sketch right, KeySlice? slice, KeyDigest digest) = ReadRight();
        Sketch whole = _left.NewSink().Results[0];
        whole.Write(0, (state, _) =>
        {
            state.Expect(_left.Keys[0].Count, _spec.Value is not null);
            state.Property = _left.Keys[0][0] == Sources.WantedColumns.Self ? [] : _left.Keys[0];
        });

        // A query that the sides cannot answer is refused before the pass, and not after it.
        _ = new JoinCalculator(whole.Snapshot(), right.Snapshot(), query);
        (IEnumerable<JoinPart> groups, JoinSums? sums) =
            slice is null ? (Sketch(whole), null) : Count(whole, KeyedTable.Of(_right.Table, right, digest), slice);
        var all = new JoinPart(whole.Snapshot(), sums);
        return GroupAnswers.Of(groups, all, right.Snapshot(), query, _spec.Grouping, _cancellation);
    }

    private static SketchException NoKey() =>
        new(SketchError.PropertyRequired, "Groups are joined on one key. Name it with -On, or with -LeftOn and -RightOn.");

    private static TappedSink AlsoInto(Sketch whole, RowSink sink) =>
        new(sink, rows => whole.Write(rows.Keys[0].Batch, static (state, keys) => state.Apply(keys)));

    // The slice is null if the groups have to be sketched.
    private (Sketch Right, KeySlice? Slice, KeyDigest Digest) ReadRight()
    {
        var digest = new KeyDigest();
        bool mayCount = !_right.Table.IsSketched && _right.Options.Algorithm == SketchAlgorithm.Hybrid;
        KeySlice? slice = mayCount ? new KeySlice(_memory, _right.Table.Value is not null, _spec.Value is not null) : null;
        IReadOnlyList<Sketch> sketches = _runner.Read(_right, tap: mayCount ? Hold : null);
        sketches = sketches.Count > 1 ? SketchPairs.Select(sketches, _left.Keys[0]) : sketches;
        Sketch right = sketches is [var only] ? only : throw NoKey();
        if (slice is not { IsLast: true } && right.Snapshot().Exact is { } tallies)
        {
            slice = new KeySlice(Math.Max(1 << 20, 8 * tallies.Bytes), right.HasValues, _spec.Value is not null);
            foreach ((ulong key, Tally tally) in tallies)
            {
                slice.Fill(key, tally);
            }
        }

        return (right, slice is null && _isExact ? throw ExactPlanner.NotExact([right]) : slice, digest);

        void Hold(KeyBatch keys)
        {
            slice?.Fill(keys);
            if (_isExact)
            {
                digest.Add(keys);
            }
            else if (slice is { IsLast: false })
            {
                slice = null;
            }
        }
    }

    private (IEnumerable<JoinPart> Groups, JoinSums Whole) Count(Sketch whole, KeyedTable right, KeySlice first)
    {
        var left = new KeyedTable(_left.Table, _spec);
        var sink = new GroupSums(_spec, _memory);
        var sums = new JoinSums();
        foreach (KeySlice slice in Slicer.Walk(_runner, right, first, isFilled: true))
        {
            if (!slice.IsLast)
            {
                left.RequireAnotherPass();
            }

            sink.BeginSlice(slice);
            left.Scan(_runner, left.IsRead ? sink : AlsoInto(whole, sink));
            sink.EndSlice();
            SlicedJoin.AddUp(slice, sums, isLeftHeld: false, isSelfJoin: false);
        }

        SketchState empty = SketchRules.EmptyLike(whole.Snapshot());
        return (sink.Groups.Select(PartOf), sums);

        JoinPart PartOf(CountedGroup group)
        {
            SketchState state = empty.Clone();
            state.Group = group.Name;
            state.Totals = group.Totals;
            group.Sums.KnowsKeys = sink.KnowsMatchedKeys;
            return new JoinPart(state, group.Sums);
        }
    }

    private IEnumerable<JoinPart> Sketch(Sketch whole)
    {
        // Only the whole is asked for the names of its keys.
        SketchState nameless = whole.Read(SketchRules.EmptyLike);
        nameless.GiveUpNames();
        var sink = new GroupSketches(_spec, _left.Keys[0], [new Sketch(nameless)]);
        _runner.Scan(_left.Table, AlsoInto(whole, sink));
        return sink.Results.Where(sketch => sketch.Group is not null).Select(sketch => new JoinPart(sketch.Snapshot()));
    }
}
