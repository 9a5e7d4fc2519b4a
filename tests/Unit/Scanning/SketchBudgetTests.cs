using System.Text;
using SkimSketch.Scanning;
using SkimSketch.Sketches;

namespace SkimSketch.Tests.Scanning;

public class SketchBudgetTests
{
    private const long Budget = 4 << 20;
    private const ulong HeavyKey = ulong.MaxValue / 2;

    private readonly Sketch _template = new(new SketchOptions { Memory = 256 << 10 });
    private readonly SketchBudget _budget;

    public SketchBudgetTests() => _budget = new SketchBudget(_template, Budget);

    [Fact]
    public void Large_sketches_are_cut_and_their_waiting_rows_are_bounded()
    {
        List<SketchDraft> drafts = Feed([.. Enumerable.Repeat(60_000, 24), 500], nameLength: 8);
        Assert.InRange(_budget.CutTo(drafts)!.Value, 64 << 10, 128 << 10);
        Assert.All(drafts[..^1], draft => Assert.InRange(draft.Sketch.DistinctKeys!.Value, 50_000, 70_000));

        // A small sketch frees nothing, and a cut would only coarsen every merge that it is part of.
        Assert.Equal((true, _template.Memory), (drafts[^1].Sketch.IsExact, drafts[^1].Sketch.Memory));
    }

    [Fact]
    public void Long_names_go_before_any_count_does()
    {
        List<SketchDraft> drafts = Feed([.. Enumerable.Repeat(3000, 30)], nameLength: 200);
        Assert.Null(_budget.CutTo(drafts));
        Assert.All(drafts, draft => Assert.Equal((true, 3001), (draft.Sketch.IsExact, draft.Sketch.DistinctKeys)));
    }

    // Each sketch gets so many distinct keys and one heavy one, all in turn. The memory is checked after every turn.
    private List<SketchDraft> Feed(int[] keys, int nameLength)
    {
        const int Turn = 100;
        var random = new Random(7);
        byte[] name = Encoding.UTF8.GetBytes(new string('n', nameLength));
        List<SketchDraft> drafts = [.. keys.Select(_ => new SketchDraft(_template.Clone(), ["k"], withValues: false))];
        for (int fed = 0; fed < keys.Max(); fed += Turn)
        {
            foreach (SketchDraft draft in drafts.Where((_, index) => fed < keys[index]))
            {
                var batch = new KeyBatch();
                batch.Add(HeavyKey, 1, double.NaN, "heavy"u8);
                for (int row = 0; row < Turn; row++)
                {
                    batch.Add(2 * (ulong)random.NextInt64(), 1, double.NaN, name);
                }

                draft.Feed(batch);
                _budget.Spend(batch.Count, drafts, default);
            }

            Assert.InRange(drafts.Sum(draft => draft.Sketch.Read(SketchBudget.BytesOf)), 1, Budget * 3 / 2);
            Assert.InRange(drafts.Sum(draft => draft.Sketch.Read(state => state.Synopsis.UnsettledBytes)), 0, Budget * 3 / 4);
        }

        Assert.All(drafts, draft => Assert.Equal("heavy", draft.Sketch.Read(state => state.Names![HeavyKey])));
        return drafts;
    }
}
