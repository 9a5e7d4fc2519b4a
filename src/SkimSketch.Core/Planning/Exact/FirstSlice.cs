using SkimSketch.Scanning.Slices;
using SkimSketch.Sketches;

namespace SkimSketch.Planning.Exact;

/// <summary>The first slice of an exact answer, counted during the passes that sketch the sides.</summary>
internal sealed class FirstSlice(JoinPlan plan, long memory)
{
    private readonly KeySlice _slice = new(memory, plan.First.Table.Value is not null, plan.Second?.Table.Value is not null);
    private readonly KeyDigest _first = new();
    private readonly KeyDigest _second = new();

    // The scanning thread has the sketches to feed, and its share of the parsing.
    private readonly KeyRelay _relay = new();

    public void Fill(KeyBatch keys) =>
        _relay.Send(keys, batch =>
        {
            _first.Add(batch);
            _slice.Fill(batch);
        });

    public void Match(KeyBatch keys) =>
        _relay.Send(keys, batch =>
        {
            _second.Add(batch);
            _slice.Match(batch);
        });

    /// <summary>The whole join, going on from here.</summary>
    public SlicedJoin Continue(PlanRunner runner, SketchPair pair)
    {
        _relay.Finish();
        Sketch first = plan.IsLeftFirst ? pair.Left : pair.Right;
        Sketch second = plan.IsLeftFirst ? pair.Right : pair.Left;
        return new SlicedJoin(runner, KeyedTable.Of(plan.First.Table, first, _first), plan.IsLeftFirst, _slice)
        {
            Other = plan.Second is null ? null : KeyedTable.Of(plan.Second.Table, second, _second),
            IsBegun = true,
        };
    }
}
