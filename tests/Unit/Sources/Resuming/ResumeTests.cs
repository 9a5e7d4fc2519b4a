using System.Text;
using CsCheck;

namespace SkimSketch.Tests.Sources.Resuming;

public class ResumeTests
{
    private const string Header = "t,k\n";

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
    public void A_log_that_was_cut_short_where_it_had_been_read_is_refused()
    {
        using var logs = new LogFolder();
        logs.Write("app.log", Header + Rows(0, 1000));
        logs.AssertNight(1000);
        logs.Write("app.log", Header + Rows(0, 990));
        Assert.Contains("app.log", Assert.Single(logs.Night()), StringComparison.Ordinal);
        Assert.Equal(1000, logs.Sketch.Count);
    }

    [Fact]
    public void A_log_that_was_edited_goes_on_after_its_last_lines_with_a_warning()
    {
        using var logs = new LogFolder();
        logs.Write("app.log", Header + Rows(0, 500));
        logs.AssertNight(500);
        logs.Write("app.log", Header + Rows(0, 400) + Rows(401, 119));
        Assert.Contains("was changed where it had been read", Assert.Single(logs.Night()), StringComparison.Ordinal);
        logs.AssertNight(520);
    }

    [Fact]
    public void A_log_that_lost_its_first_line_goes_on()
    {
        using var logs = new LogFolder();
        logs.Write("app.log", Header + Rows(0, 100));
        logs.AssertNight(100);
        logs.Write("app.log", Header + Rows(1, 199));
        logs.AssertNight(200);
    }

    [Fact]
    public void Half_a_line_waits_whatever_the_name_and_the_time_of_the_file()
    {
        using var logs = new LogFolder();
        logs.Write("app.log.2026-12-22", Header + "1,a\n2,lo");
        logs.AssertNight(1);
        File.SetLastWriteTimeUtc(logs["app.log.2026-12-22"], DateTime.UtcNow.AddDays(-3));
        Assert.Contains("no line break", Assert.Single(logs.Night()), StringComparison.Ordinal);
        Assert.Equal(1, logs.Sketch.Count);
        logs.Append("app.log.2026-12-22", "ng\n");
        logs.AssertNight(2);
        Assert.Equal(0, logs.Sketch.Subtract(SketchOf("a", "long")).DistinctKeys);
    }

    [Fact]
    public void A_last_line_counts_once_it_has_stood_for_half_a_day()
    {
        using var logs = new LogFolder();
        logs.Write("export.csv", Header + "1,a\n2,b");
        logs.AssertNight(1);
        logs.Now += TimeSpan.FromHours(13);
        logs.AssertNight(2);
        logs.Append("export.csv", "\n3,c\n");
        logs.AssertNight(3);
    }

    [Fact]
    public void A_json_log_that_began_with_one_row_of_many_keys_goes_on()
    {
        using var logs = new LogFolder();
        logs.Write("app.log", "{\"k\":[\"a\",\"b\"]}\n");
        logs.AssertNight(2);
        logs.Append("app.log", "{\"k\":[\"c\"]}\n");
        logs.AssertNight(3);
        logs.Write("app.log", "{\"k\":[\"d\",\"e\"]}\n");
        logs.AssertNight(5);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Rows_that_were_rotated_out_of_reach_are_reported_once_and_can_still_be_read(bool isPacked)
    {
        using var logs = new LogFolder { Wildcard = "*.log" };
        logs.Write("app.log", Header + Rows(0, 10));
        logs.AssertNight(10);
        logs.Append("app.log", Rows(10, 5));
        File.Move(logs["app.log"], logs["app.log.1"]);
        if (isPacked)
        {
            File.WriteAllBytes(logs["app.log.1.gz"], TextFile.Gzip(Header + Rows(0, 15)));
            File.Delete(logs["app.log.1"]);
        }

        logs.Write("app.log", Header + Rows(15, 2));
        Assert.Matches("app.log.1.*after line 11 have not been read", Assert.Single(logs.Night()));
        logs.AssertNight(12);
        logs.Wildcard = "*";
        logs.AssertNight(17);
    }

    [Fact]
    public void A_position_of_format_1_is_followed_through_a_rotation()
    {
        string fixture = Path.Combine(Support.Root, "tests", "Fixtures", "v1", "resumed.sketch");
        using var logs = new LogFolder { Sketch = SketchFile.Load(fixture)[0] };
        File.WriteAllBytes(logs["app.log.1.gz"], TextFile.Gzip("t,k\n1,a\n2,b\n3,c\n"));
        logs.Write("app.log", "t,k\n4,d\n");
        logs.AssertNight(4);
        logs.AssertNight(4);
    }

    [Fact]
    public void Each_of_five_thousand_files_adds_under_a_hundred_bytes()
    {
        using var logs = new LogFolder();
        for (int day = 0; day < 5000; day++)
        {
            logs.Write($"u_ex{day:D6}.log", Header + string.Concat(Enumerable.Range(0, 70).Select(row => $"{day}.{row},a\n")));
        }

        logs.AssertNight(350_000);
        Assert.InRange(SketchFile.ToBytes(logs.Sketch).Length, 0, 5000 * 100);
    }

    private static string Rows(int first, int count) =>
        string.Concat(Enumerable.Range(first, count).Select(i => $"{i},user{i}\n"));

    private static Sketch SketchOf(params string[] keys)
    {
        using var file = new TextFile("k\n" + string.Join("\n", keys));
        return file.Read("k");
    }
}
