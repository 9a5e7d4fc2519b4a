using CsCheck;
using SkimSketch.Tests.Sketches;
using static SkimSketch.Tests.Support;

namespace SkimSketch.Tests.Estimation;

public class JoinTests
{
    private static readonly Gen<(int? Key, double? Value)[]> Table = Gen.Select(
        Gen.Int[0, 12].Nullable(),
        Gen.Int[-40, 40].Select(quarters => quarters / 4.0).Nullable()
    ).Array[0, 30];

    [Fact]
    public void Exact_answers_are_those_of_a_nested_loop_join() =>
        Gen.Select(Table, Table, Gen.Enum<JoinType>())
            .ForAll(300, input =>
            {
                ((int? Key, double? Value)[] left, (int? Key, double? Value)[] right, JoinType type) = input;
                Sketch a = new(),
                    b = new();
                a.Add(0, weight: 0, value: 0);
                Array.ForEach(left, row => a.Add(row.Key, value: row.Value));
                Array.ForEach(right, row => b.Add(row.Key));

                IEnumerable<double?> inner = left.SelectMany(x =>
                    right.Where(y => x.Key is not null && x.Key == y.Key).Select(_ => x.Value)
                );
                ILookup<bool, double?> leftRows = left.ToLookup(
                    x => right.Any(y => x.Key is not null && x.Key == y.Key),
                    x => x.Value
                );
                IEnumerable<double?> rightOnly = right
                    .Where(y => !left.Any(x => x.Key is not null && x.Key == y.Key))
                    .Select(_ => (double?)null);
                double?[] rows = type switch
                {
                    JoinType.Inner => [.. inner],
                    JoinType.Left => [.. inner, .. leftRows[false]],
                    JoinType.Right => [.. inner, .. rightOnly],
                    JoinType.Full => [.. inner, .. leftRows[false], .. rightOnly],
                    _ => [.. leftRows[type == JoinType.Semi]],
                };
                Assert.Equal(
                    [rows.Length, rows.Sum(), rows.Average()],
                    Enum.GetValues<JoinAggregate>()
                        .Select(aggregate =>
                            Join.Estimate(a, b, new JoinQuery { JoinType = type, Aggregate = aggregate }).Estimate
                        )
                );
            });

    [Fact]
    public void Any_answer_is_finite_and_inside_its_bounds() =>
        Gen.Select(Streams.Of(1, 4000), Streams.Of(1, 4000, 1), Gen.Enum<JoinType>(), Gen.Enum<JoinAggregate>())
            .ForAll(100, input =>
            {
                JoinEstimate answer = Join.Estimate(
                    Streams.Feed(input.Item1, Tiny, withValues: true),
                    Streams.Feed(input.Item2, Tiny),
                    new JoinQuery { JoinType = input.Item3, Aggregate = input.Item4 }
                );
                Assert.True(answer.Estimate is null || double.IsFinite(answer.UpperBound!.Value - answer.LowerBound!.Value));
                Assert.False(answer.LowerBound > answer.Estimate || answer.Estimate > answer.UpperBound);
            });

    [Fact]
    public void Asking_never_changes_a_sketch() =>
        Streams
            .Of(4000, 6000, 1)
            .ForAll(5, rows =>
            {
                var asked = new Sketch(Tiny);
                foreach ((int Key, long Weight)[] part in rows.Chunk(500))
                {
                    Array.ForEach(part, row => asked.Add(row.Key, row.Weight));
                    Join.Estimate(asked, Of(Enumerable.Range(0, 9000), Tiny), new JoinQuery { JoinType = JoinType.Full });
                    Join.HeaviestKeys(asked, asked);
                }

                Assert.Equal(SketchFile.ToBytes(Streams.Feed(rows, Tiny)), SketchFile.ToBytes(asked));
            });

    [Fact]
    public void An_estimate_of_disjoint_lists_is_never_negative() =>
        Assert.All(Enumerable.Range(1, 20), seed =>
            Assert.Equal(
                0,
                Join.Estimate(
                    Of(Enumerable.Range(0, 5000), Tiny with { Seed = seed }),
                    Of(Enumerable.Range(5000, 5000), Tiny with { Seed = seed })
                ).LowerBound
            )
        );

    [Fact]
    public void A_sum_against_a_list_is_exact() =>
        Streams
            .Of(4000, 6000)
            .ForAll(5, rows =>
            {
                Sketch list = Of(Enumerable.Range(0, 500)),
                    stream = new(Tiny, against: list);
                Array.ForEach(rows, row => stream.Add(row.Key, row.Weight, 0.5));
                JoinEstimate sum = Join.Estimate(stream, list, new JoinQuery { Aggregate = JoinAggregate.Sum });
                Assert.Equal(
                    (rows.Where(row => row.Key < 500).Sum(row => row.Weight * 0.5), true, false),
                    (sum.Estimate, sum.IsExact, stream.IsExact)
                );
            });
}
