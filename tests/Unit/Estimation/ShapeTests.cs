using SkimSketch.Bench.Accuracy;
using SkimSketch.Estimation.Hybrid;
using static SkimSketch.Tests.Support;

namespace SkimSketch.Tests.Estimation;

/// <summary>Bounds on freshly drawn streams. The accuracy run holds each question to 92% with ten times the trials.</summary>
public class ShapeTests
{
    private const int Trials = 50;

    public static TheoryData<string> Families => [.. Shapes.Names];

    // An interval that holds 95% of the time fails eight or more of 50 trials with a chance of 0.3%.
    [Theory]
    [MemberData(nameof(Families))]
    public void The_bounds_hold_for_every_question(string family)
    {
        Outcome[][] questions = Shapes.Run(family, 16 << 10, mostCrowding: 12, firstSeed: 1, Trials);
        Assert.All(questions, outcomes => Assert.InRange(outcomes.Count(outcome => !outcome.Holds), 0, 7));
        Assert.InRange(questions.Average(outcomes => outcomes.Count(outcome => outcome.Holds)), 0.92 * Trials, Trials);
    }

    // As when a placeholder with many rows on one side is alone in its cell on the other.
    [Fact]
    public void Other_errors_come_on_top_of_a_term_that_may_lie_at_its_limit()
    {
        Part limited = new Part(0, 1000, 1000, 250_000).Within(double.NegativeInfinity, 100);
        Part sum = limited + new Part(0, 3, 3, 2.25) + new Part(0, 4, 4, 4);
        Assert.Equal(105, sum.Above, 1e-9);
        Assert.Equal(100 + 13, (sum.Times(-1) + new Part(0, 12, 12, 36)).Below, 1e-9);
    }

    [Fact]
    public void Where_every_key_matches_the_sample_and_the_totals_give_the_join()
    {
        for (int first = 0; first < 5; first++)
        {
            Sketch part = List((first * 100_000) + 20_000, 10_000);
            Sketch whole = List(first * 100_000, 60_000);
            Assert.InRange(Join.Estimate(part, whole).Estimate!.Value, 9_800, 10_200);
        }
    }

    [Fact]
    public void Two_long_lists_that_barely_differ_are_told_apart_by_their_difference()
    {
        Sketch monday = List(0, 60_000);
        Sketch tuesday = List(100, 60_000);
        JoinEstimate gone = Join.Estimate(monday, tuesday, new JoinQuery { JoinType = JoinType.Anti });
        Holds(100, gone);
        Assert.InRange(gone.Estimate!.Value, 90, 110);
        Assert.InRange(gone.UpperBound!.Value, 100, 125);
    }

    [Fact]
    public void The_sum_of_few_unmatched_rows_is_no_more_than_so_many_rows_can_have()
    {
        Sketch orders = List(0, 30_000, key => 1 + (key % 50));
        var anti = new JoinQuery { JoinType = JoinType.Anti };
        JoinEstimate rows = Join.Estimate(orders, List(10, 30_000), anti);
        JoinEstimate sum = Join.Estimate(orders, List(10, 30_000), anti with { Aggregate = JoinAggregate.Sum });
        Holds(55, sum);
        Assert.InRange(sum.LowerBound!.Value, -1e-6, 55);
        Assert.InRange(sum.UpperBound!.Value, 55, (50 * rows.UpperBound!.Value) + 1e-6);
    }

    [Fact]
    public void A_huge_value_is_skimmed_off_though_its_key_has_one_row()
    {
        Sketch orders = List(0, 30_000, key => key == 20_000 ? 1e9 : 10);
        Sketch few = List(25_000, 100);
        JoinEstimate sum = Join.Estimate(orders, few, new JoinQuery { Aggregate = JoinAggregate.Sum, Confidence = 0.999 });
        Holds(1000, sum);
        Assert.InRange(sum.UpperBound!.Value, 1000, 10_000);
    }

    private static Sketch List(int first, int count, Func<int, double?>? value = null)
    {
        var sketch = new Sketch(Tiny);
        for (int key = first; key < first + count; key++)
        {
            sketch.Add(key, value: value?.Invoke(key));
        }

        return sketch;
    }
}
