using SkimSketch.Planning;
using SkimSketch.Tests.Sources;
using static SkimSketch.Tests.Support;

namespace SkimSketch.Tests.Planning;

public class PlanTests
{
    [Fact]
    public void The_smaller_side_is_read_first_by_the_columns_in_common()
    {
        var large = new MemoryInput(["id", "user"], []) { Size = 2000 };
        var small = new MemoryInput(["USER", "team"], []) { Size = 1000 };
        JoinPlan plan = JoinPlanner.Plan(large.AsTable(), small.AsTable());
        Assert.Same(small, plan.First.Table.Inputs[0]);
        Assert.Equal((false, true, false, true), (plan.IsLeftFirst, plan.CountsAgainst, plan.ReadsAtOnce, plan.MayReadAgain));
        const string Steps = "Plan: read 'memory' by 'user', and then read 'memory' by 'USER'.";
        Assert.StartsWith(Steps, plan.ToString(), StringComparison.Ordinal);
        Assert.Equal(0, large.Passes + small.Passes);
    }

    [Fact]
    public void Two_large_sides_are_read_at_once_and_once_each()
    {
        // Neither can go on until the other has begun.
        using var meeting = new Barrier(2);
        MemoryInput[] sides = [Large(0, Meet), Large(5000, Meet)];
        JoinEstimate answer = new TableJoin(OnTwoThreads(sides[0]), OnTwoThreads(sides[1])).Estimate();
        Assert.All(sides, side => Assert.Equal((1, 10_000), (side.Passes, side.RowsGiven)));
        Assert.InRange(answer.Estimate!.Value, 4000, 6000);

        void Meet() => Assert.True(meeting.SignalAndWait(TimeSpan.FromSeconds(30)));

        static MemoryInput Large(int first, Action onRead) =>
            new(["k"], MemoryInput.Numbered(first, 10_000)) { Size = 1 << 30, OnRead = onRead };

        static Table OnTwoThreads(MemoryInput input) => input.AsTable() with { Options = Tiny, Reading = new() { Threads = 2 } };
    }

    [Theory]
    [InlineData(false, 2)]
    [InlineData(true, 1)]
    public void A_side_is_read_again_for_an_exact_answer_only_if_it_can_be(bool isOnce, int passes)
    {
        var many = new MemoryInput(["k"], MemoryInput.Numbered(0, 9000)) { Size = 1, IsOnce = isOnce };
        var few = new MemoryInput(["k"], MemoryInput.Numbered(0, 50)) { Size = 2 };
        JoinEstimate answer = new TableJoin(many.AsTable() with { Options = Tiny }, few.AsTable()).Estimate();
        Assert.Equal((passes, !isOnce), (many.Passes, answer.IsExact));
    }

    [Fact]
    public void A_program_joins_two_files()
    {
        using var orders = new TextFile("Buyer;Amount\n007;1.5\n7;2\n8;x\n9;4\n");
        using var people = new TextFile("{\"id\": 7}\n{\"id\": 8}\n");
        var left = new Table(orders.Path)
        {
            Key = ["Buyer"],
            Value = "Amount",
            Options = new SketchOptions { KeyType = KeyType.Number },
        };
        var join = new TableJoin(left, new Table(people.Path) { Name = "people" });

        JoinEstimate sum = join.Estimate(new JoinQuery { Aggregate = JoinAggregate.Sum });
        Assert.Equal((3.5, true, "people", orders.Path), (sum.Estimate!.Value, sum.IsExact, sum.Right, sum.LeftSource));
        Assert.Contains("line 4", Assert.Single(join.Warnings), StringComparison.Ordinal);
        Assert.Equal("9", Assert.Single(join.UnmatchedKeys()).Key);
        Assert.Equal((3, 1), (left.ToSketch().Count, left.ToSketch().SkippedCount));
        Refused(SketchError.PropertyRequired, () => new Table(orders.Path).ToSketch());
    }
}
