using System.Text;
using CsCheck;

namespace SkimSketch.Tests.Sources;

public class ResumeTests
{
    [Theory]
    [InlineData("t,k\r\n", "{0},\"key\n{1}\"\r\n", 65001)]
    [InlineData("t,k\r\n", "{0},k\u00E9y{1}\r\n", 1200)]
    [InlineData("#Software: x\n#Fields: t k\n", "{0} key{1}\n", 65001)]
    [InlineData("", "{{\"t\":{0},\"k\":\"key{1}\"}}\n", 65001)]
    public void A_log_cut_at_any_bytes_is_counted_once(string header, string row, int codePage) =>
        Gen.Select(Gen.Int[1, 4000], Gen.Double.Unit.Array[1, 8])
            .ForAll(25, input =>
            {
                Encoding encoding = Encoding.GetEncoding(codePage);
                string text =
                    header + string.Concat(Enumerable.Range(0, input.Item1).Select(i => string.Format(null, row, i, i % 97)));
                byte[] log = [.. encoding.GetPreamble(), .. encoding.GetBytes(text)];
                using var file = new TextFile(log);
                Sketch whole = file.Read("k"),
                    resumed = new();
                foreach (double part in input.Item2.Order().Append(1).Append(1))
                {
                    File.WriteAllBytes(file.Path, log[..(int)(Math.Pow(part, 3) * log.Length)]);
                    resumed = SketchFile.FromBytes(
                        SketchFile.ToBytes(file.Resume("k", resumed))
                    )[0];
                }

                Assert.Equal(
                    (input.Item1, 0, 0, 0),
                    (resumed.Count, resumed.NullCount, resumed.SkippedCount, resumed.Subtract(whole).DistinctKeys)
                );
            });

    [Fact]
    public void A_log_that_was_edited_where_it_had_been_read_is_refused()
    {
        string text = "t,k\n" + string.Concat(Enumerable.Range(0, 500).Select(i => $"{i},a\n"));
        using var file = new TextFile(text);
        Sketch sketch = file.Resume("k");
        File.WriteAllText(file.Path, text.Replace("400,a", "400,bb", StringComparison.Ordinal));
        Support.Refused(SketchError.CannotResume, () => file.Resume("k", sketch));
        Assert.Equal(500, sketch.Count);
    }
}
