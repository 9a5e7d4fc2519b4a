namespace SkimSketch.Tests.Sources.Resuming;

/// <summary>
/// Random histories of appends, half lines, renames, copy-truncates, gzips, trims and deletions. After each run the count is the
/// number of rows ever written, or a warning names a file. SKIMSKETCH_HISTORIES asks for more of them.
/// </summary>
public class HistoryModelTests
{
    private static readonly int Histories =
        int.TryParse(Environment.GetEnvironmentVariable("SKIMSKETCH_HISTORIES"), out int count) ? count : 60;

    public static TheoryData<string> Styles => [.. LogStyle.All.Keys];

    [Theory]
    [MemberData(nameof(Styles))]
    public void Ordinary_logs_are_counted_exactly_and_in_silence(string style) => Check(style, hasLookalikes: false);

    [Theory]
    [MemberData(nameof(Styles))]
    public void Logs_that_look_alike_are_counted_exactly_or_with_a_warning(string style) => Check(style, hasLookalikes: true);

    [Fact]
    public void A_log_that_is_being_packed_is_not_reported_as_unread() => Assert.Null(Run(LogStyle.All["banner"], 214, false));

    private static void Check(string style, bool hasLookalikes)
    {
        string[] failures =
        [
            .. Enumerable.Range(0, Histories).Select(seed => Run(LogStyle.All[style], seed, hasLookalikes)).OfType<string>(),
        ];
        Assert.True(failures.Length == 0, $"{failures.Length} failed. The shortest: {failures.MinBy(story => story.Length)}");
    }

    // The story of a failure, or null.
    private static string? Run(LogStyle style, int seed, bool hasLookalikes)
    {
        var random = new Random(seed);
        using var folder = new LogFolder { Pattern = style.Pattern, Order = files => random.Shuffle(seed % 2 == 0 ? files : []) };
        var time = TimeSpan.Zero;
        List<LogModel> logs = [];
        List<string> story = [$"seed {seed}"];
        long excused = 0;
        AddLog([]);
        for (int step = 0; step < 50; step++)
        {
            int choice = random.Next(20);
            if (choice == 0 && logs.Count < 3)
            {
                AddLog(hasLookalikes ? logs[0].Rows.Take(random.Next(2) == 0 ? random.Next(1, 5) : random.Next(200)) : []);
            }
            else if (choice < 13)
            {
                story.Add(logs[random.Next(logs.Count)].Step());
            }
            else
            {
                List<string> said = folder.Night();
                logs.ForEach(log => log.WasRead());
                long error = folder.Sketch.Count - logs.Sum(log => log.Written);
                story.Add($"run: {error:+0;-0;exact} {string.Join(" ", said)}");
                bool namesFile = said.Exists(warning => warning.Contains(".log", StringComparison.Ordinal));
                if (hasLookalikes ? error != excused && !namesFile : error != 0 || said.Count > 0)
                {
                    return string.Join("\n", story.Where(line => !line.EndsWith("nothing", StringComparison.Ordinal)));
                }

                excused = error;
            }
        }

        return null;

        void AddLog(IEnumerable<string> rows)
        {
            var log = new LogModel(folder, $"srv{logs.Count}.log", style, NextRow, random) { LeavesFewRows = hasLookalikes };
            log.Start(rows);
            logs.Add(log);
            story.Add($"start srv{logs.Count - 1}.log with {log.Written} rows of srv0.log");
        }

        string NextRow()
        {
            time += TimeSpan.FromSeconds(1);
            return string.Format(null, style.Row, time, $"user{random.Next(50)}");
        }
    }
}
