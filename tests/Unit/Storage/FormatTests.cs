using System.Buffers.Binary;
using System.IO.Hashing;
using SkimSketch.Portability;
using SkimSketch.Sketches.Hybrid;
using SkimSketch.Tests.Sources;
using static SkimSketch.Tests.Support;

namespace SkimSketch.Tests.Storage;

public class FormatTests
{
    public static TheoryData<string> Names => [.. Recipes.Names];

    // The last is a sketch of version 1 that was opened and saved again.
    public static IEnumerable<object[]> Fixtures =>
        Recipes.Names
            .SelectMany(name => new object[][] { [$"v1/{name}", name], [$"v2/{name}", name] })
            .Append(["v2/from-v1", "skimmed-values"]);

    [Theory]
    [MemberData(nameof(Fixtures))]
    public void A_released_file_opens_and_joins_with_a_new_sketch(string file, string name)
    {
        Sketch saved = Assert.Single(SketchFile.Load(Path.Combine(Root, "tests", "Fixtures", file + ".sketch")));
        Assert.Equal((name, Recipes.Rows(name).Sum(row => row.Weight)), (saved.Name, saved.Count));
        Assert.Equal(name.StartsWith("exact", StringComparison.Ordinal), saved.IsExact);
        var query = new JoinQuery { Confidence = 0.999, Aggregate = saved.HasValues ? JoinAggregate.Sum : JoinAggregate.Count };
        Holds(
            Recipes.Rows(name).Where(row => row.Key < 100).Sum(row => row.Weight * (row.Value ?? 1)),
            Join.Estimate(saved, Recipes.List(name), query)
        );

        // The same rows today cancel the saved ones only if keys, seeds and hash functions are all unchanged.
        Sketch fresh = Recipes.Make(name);
        Sketch difference = saved.Subtract(fresh);
        if (difference.Snapshot().Synopsis is SkimmedSynopsis skimmed)
        {
            Assert.All(skimmed.TotalRow().Moments, page => Assert.Equal(0, page.Occupied));
        }
        else
        {
            Assert.Equal(Join.Estimate(fresh, fresh.Clone()).Estimate, Join.Estimate(saved, fresh).Estimate);
        }
    }

    [Fact]
    public void A_version_1_file_remembers_what_it_has_read()
    {
        using var log = new TextFile("t,k\n1,a\n2,b\n3,c\n");
        Sketch saved = Assert.Single(SketchFile.Load(Path.Combine(Root, "tests", "Fixtures", "v1", "resumed.sketch")));
        Assert.Equal(2, saved.Count);
        Assert.Equal(3, log.Resume("k", saved).Count);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void An_opened_sketch_goes_on_exactly_as_the_original(string name)
    {
        Sketch original = Recipes.Make(name),
            opened = SketchFile.FromBytes(SketchFile.ToBytes(original))[0];
        foreach ((int key, long weight, double? value) in Recipes.Rows(name))
        {
            original.Add((key * 3 % 4093) + 1, weight, value);
            opened.Add((key * 3 % 4093) + 1, weight, value);
        }

        Assert.Equal(SketchFile.ToBytes(original), SketchFile.ToBytes(opened));
    }

    [Fact]
    public void Every_changed_byte_and_every_truncation_is_told_apart()
    {
        byte[] file = SketchFile.ToBytes(Of(["ann", "bob"]));
        for (int at = 0; at < file.Length; at++)
        {
            Refused(SketchError.TruncatedSketchFile, () => SketchFile.FromBytes(file[..at]));
            for (int change = 1; change < 256; change++)
            {
                file[at] ^= (byte)change;
                Refused(at < 8 ? SketchError.ForeignSketchFile : SketchError.DamagedSketchFile, () => SketchFile.FromBytes(file));
                file[at] ^= (byte)change;
            }
        }
    }

    [Fact]
    public void A_newer_file_is_refused_as_newer()
    {
        byte[] file = SketchFile.ToBytes(new Sketch());
        file[8] = 3;
        Assert.Contains(
            "version 3",
            Refused(SketchError.NewerSketchFile, () => SketchFile.FromBytes(Repaired(file))).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_mutated_file_with_a_good_checksum_is_refused_or_usable(string name)
    {
        byte[] original = SketchFile.ToBytes(Recipes.Make(name));
        var random = new Random(1);
        int refused = 0;
        for (int round = 0; round < 200; round++)
        {
            byte[] file = [.. original];
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                // Half of the edits go to the settings and totals at the start.
                file[random.Next(24, round % 2 == 0 ? 130 : file.Length - 8)] = random.GetItems<byte>(
                    [0, 1, 0x7F, 0x80, 0xFF, (byte)random.Next()],
                    1
                )[0];
            }

            long before = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                Sketch sketch = SketchFile.FromBytes(Repaired(file)) is [var one] ? one : new Sketch();
                Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4 << 20);
                Join.Estimate(sketch, sketch);
                sketch.Add(1);
                SketchFile.ToBytes(sketch.Merge(sketch));
            }
            catch (SketchException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 20, 199);
    }

    private static byte[] Repaired(byte[] file)
    {
        BinaryPrimitives.WriteUInt32LittleEndian(file.AsSpan(20), Crc32.HashToUInt32(file.AsSpan(0, 20)));
        BinaryPrimitives.WriteUInt64LittleEndian(file.AsSpan(^8), Crc64.HashToUInt64(file.AsSpan(24..^8)));
        return file;
    }
}
