using System.Text;
using SkimSketch.Sources;
using static SkimSketch.Tests.Support;

namespace SkimSketch.Tests.Sources;

public class BadFileTests
{
    internal static readonly int FuzzRounds = int.TryParse(Environment.GetEnvironmentVariable("SKIMSKETCH_FUZZ"), out int rounds)
        ? rounds
        : 600;

    [Theory]
    [InlineData("k,v\r\nann,\"a,\"\"b\"\r\n\"bob\",2\r\n,\r\ncat,3")]
    [InlineData("#TYPE x\nsep=;\nTitle\n\nk;v\nann;1\nk;v\nbob;2\n")]
    [InlineData("#Software: x\n#Fields: k v\nann \"a b\"\n- 2\n#Fields: v k\n3 bob\n")]
    [InlineData(
        "#separator \\x09\n#set_separator\t,\n#unset_field\t-\n"
            + "#fields\tk\tv\n#types\tset[string]\tcount\na,\\x62\t1\n(empty)\t-\n"
    )]
    [InlineData("{\"k\":\"a\\u00e9\",\"v\":{\"w\":[1,2e3,null]}}\n{\"k\":[true,{\"x\":1}]}\n{\"k\":-1.50}\n")]
    [InlineData("[\n {\"k\": \"ann\"},\n {\"k\": [\"bob\"], \"v\": {}}, 7\n]")]
    public void A_mutated_file_is_read_or_refused_the_same_way_in_any_blocks(string sample)
    {
        byte[] alphabet = [.. ",;\t \"\r\n#{}[]:\\-.ex0"u8, 0, 0xEF, 0xC3, 0xFF];
        var random = new Random(1);
        for (int round = 0; round < FuzzRounds; round++)
        {
            List<byte> bytes = [.. Encoding.UTF8.GetBytes(sample)];
            for (int edits = random.Next(1, 5); edits > 0; edits--)
            {
                int at = random.Next(bytes.Count);
                bytes.RemoveRange(at, Math.Min(random.Next(3), bytes.Count - at - 1));
                bytes.InsertRange(at, random.GetItems(alphabet, random.Next(3)));
            }

            using var file = new TextFile([.. bytes]);
            var small = new ReadOptions { BlockSize = random.Next(1, 20) };
            string content = Convert.ToHexString([.. bytes]);
            Assert.Equal((Outcome(() => [file.Read("k")]), content), (Outcome(() => [file.Read("k", small)]), content));
            Assert.Equal((Outcome(() => file.ReadColumns()), content), (Outcome(() => file.ReadColumns(small)), content));
        }

        static string Outcome(Func<IReadOnlyList<Sketch>> read)
        {
            try
            {
                return string.Join(
                    " ",
                    read()
                        .Select(sketch => (sketch.Name, sketch.Count, sketch.NullCount, sketch.SkippedCount, sketch.DistinctKeys))
                );
            }
            catch (SketchException error)
            {
                return $"{error.Error}";
            }
        }
    }

    [Fact]
    public void An_archive_cut_anywhere_but_between_members_is_refused()
    {
        byte[] first = TextFile.Gzip("k,v\nann,1\n"),
            both = [.. first, .. TextFile.Gzip("bob,2\ncat,3\n")];
        for (int length = 2; length <= both.Length; length++)
        {
            using var file = new TextFile(both[..length]);
            if (length == first.Length || length == both.Length)
            {
                Assert.Equal(length == first.Length ? 1 : 3, file.Read("k").Count);
            }
            else
            {
                Refused(SketchError.MalformedFile, () => file.Read("k"));
            }
        }
    }

    [Theory]
    [InlineData("k,v\n1,\"", 'x')]
    [InlineData("k,v\n1,", ',')]
    [InlineData("{\"k\":1}\n{\"k\":\"", 'x')]
    public void An_endless_record_is_refused_under_a_memory_cap(string start, char filler)
    {
        byte[] more = TextFile.Gzip(new string(filler, 1 << 20));
        using var file = new TextFile([.. TextFile.Gzip(start), .. Enumerable.Repeat(more, 1000).SelectMany(member => member)]);
        long before = GC.GetTotalAllocatedBytes();
        Refused(SketchError.LimitExceeded, () => file.Read("k"));
        Assert.InRange(GC.GetTotalAllocatedBytes() - before, 0, 400 << 20);
    }

    [Fact]
    public void A_cancelled_read_keeps_nothing_and_lets_go_of_the_file()
    {
        using var file = new TextFile("k\n" + string.Join('\n', Enumerable.Range(0, 100_000)));
        using var stop = new CancellationTokenSource();
        Sketch sketch = Of(["before"]);
        Assert.ThrowsAny<OperationCanceledException>(() =>
            file.Read("k", new ReadOptions { BlockSize = 1024 }, sketch, stop.Cancel, stop.Token)
        );
        Assert.Equal(1, sketch.Count);
        File.Open(file.Path, FileMode.Open, FileAccess.ReadWrite, FileShare.None).Dispose();
    }
}
