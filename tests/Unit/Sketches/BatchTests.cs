using CsCheck;
using SkimSketch.Sketches;
using SkimSketch.Sketches.Hashing;

namespace SkimSketch.Tests.Sketches;

public class BatchTests
{
    // Heavy keys that come late are admitted, long streams fold the pages, and a huge count widens the tables.
    [Fact]
    public void Rows_in_batches_give_the_sketch_that_single_rows_give() =>
        Gen.Select(Gen.Int, Gen.OneOfConst(16, 24, 128), Gen.OneOfConst(3000, 100_000), Gen.Bool)
            .ForAll(24, input =>
            {
                (int seed, int kilobytes, int keys, bool nearOverflow) = input;
                var random = new Random(seed);
                var options = new SketchOptions { Memory = kilobytes << 10, Seed = seed };
                SketchState batched = SketchState.Create(options),
                    single = SketchState.Create(options);
                KeyBatch many = new(),
                    one = new();
                for (int part = 0; part < 40; part++)
                {
                    many.Clear();
                    int sign = part % 7 == 6 ? -1 : 1,
                        firstHeavy = part / 10 * 1000;
                    for (int row = random.Next(20_000); row > 0; row--)
                    {
                        bool isHuge = nearOverflow && part == 30 && many.Count == 0;
                        ulong key = SeedSequence.Mix(
                            (ulong)(isHuge ? firstHeavy : (firstHeavy + (int)Math.Pow(keys, random.NextDouble()) - 1))
                        );
                        one.Clear();
                        one.Add(key, isHuge ? int.MaxValue - 5000 : sign, double.NaN, "name"u8);
                        many.Add(key, isHuge ? int.MaxValue - 5000 : sign, double.NaN, "name"u8);
                        single.Apply(one);
                    }

                    batched.Apply(many);
                }

                Assert.Equal(SketchFile.ToBytes(new Sketch(single)), SketchFile.ToBytes(new Sketch(batched)));
            });
}
