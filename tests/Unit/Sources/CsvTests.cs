using CsCheck;
using SkimSketch.Sources;
using Sylvan.Data.Csv;
using static SkimSketch.Tests.Support;

namespace SkimSketch.Tests.Sources;

public class CsvTests
{
    private static readonly Gen<string> Field = Gen.Frequency(
        (3, Gen.String[Gen.Char["abAB1 \u00E9"], 0, 40]),
        (
            1,
            Gen.String[Gen.Char["ab,;\"\r\n"], 0, 12]
                .Select(text => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"")
        )
    );

    [Fact]
    public void The_scanner_reads_what_Sylvan_reads() =>
        Gen.Select(
                Field.Array[3].Array[1, 1500],
                Gen.Char[",;\t|"],
                Gen.OneOfConst("\n", "\r\n"),
                Gen.Int[16, 5000],
                Gen.Int[1, 3]
            )
            .ForAll(60, input =>
            {
                (string[][] rows, char delimiter, string newline, int blockSize, int threads) = input;
                string text = string.Join(
                    newline,
                    rows.Prepend(["key", "other", "last"]).Select(row => string.Join(delimiter, row.Prepend("id")))
                );
                using CsvDataReader oracle = CsvDataReader.Create(
                    new StringReader(text),
                    new CsvDataReaderOptions { Delimiter = delimiter }
                );
                List<(string Key, string Last)> expected = [];
                while (oracle.Read())
                {
                    expected.Add((oracle.GetString(1), oracle.GetString(3)));
                }

                using var file = new TextFile(text);
                var options = new ReadOptions
                {
                    BlockSize = blockSize,
                    Threads = threads,
                    Delimiter = $"{delimiter}",
                };
                AssertSame(Of(expected.Select(row => row.Key)), file.Read("key", options));
                AssertSame(Of(expected.Select(row => row.Last)), file.ReadColumns(options)[3]);
            });

    [Theory]
    [InlineData("k,v\n", "{0},\"a\nb\"\n", "v,k\n", "x,{0}\n")]
    [InlineData("#Fields: k v\n", "{0} x\n", "#Fields: v w k\n", "x y {0}\n")]
    [InlineData("[", "{{\"k\": {0},\n\"v\": \"}}\"}},\n", "", "{{\"v\": [1,\n2], \"k\": \"{0}\"}},")]
    public void Any_blocks_and_threads_give_the_same_sketch(string header, string row, string laterHeader, string laterRow)
    {
        int[] keys = [.. Enumerable.Range(0, 20_000).Select(i => i * i % 7919)];
        string Rows(string format, int[] part) => string.Concat(part.Select(key => string.Format(null, format, key)));
        using var file = new TextFile(
            header + Rows(row, keys[..9000]) + laterHeader + Rows(laterRow, keys[9000..]) + (header == "[" ? "]" : "")
        );
        Sketch expected = Of(keys, Tiny);
        expected.Write(0, (state, _) => state.Property = ["k"]);
        Assert.All([(1, 1 << 20), (2, 4096), (4, 61)], ((int Threads, int Block) plan) =>
            Assert.Equal(
                SketchFile.ToBytes(expected),
                SketchFile.ToBytes(
                    file.Read("k", new ReadOptions { Threads = plan.Threads, BlockSize = plan.Block }, new Sketch(Tiny))
                )
            )
        );
    }

    private static void AssertSame(Sketch expected, Sketch actual)
    {
        Assert.Equal((expected.Count, expected.NullCount, 0L), (actual.Count, actual.NullCount, actual.SkippedCount));
        Assert.Equal(0, actual.Subtract(expected).DistinctKeys);
    }
}
