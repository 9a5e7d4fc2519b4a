using System.Text;
using SkimSketch.Rows;
using SkimSketch.Scanning;
using SkimSketch.Sources;
using static SkimSketch.Tests.Support;

namespace SkimSketch.Tests.Sources;

public class DialectPropertyTests
{
    private static readonly string Fields = string.Join(',', Dialects.Header);
    private static readonly string[] LineEnds = ["\n", "\r\n", "\r"];
    private static readonly Encoding[] Encodings =
    [
        new UTF8Encoding(false),
        Encoding.UTF8,
        Encoding.Unicode,
        Encoding.BigEndianUnicode,
        Encoding.UTF32,
        Encoding.Latin1,
    ];

    [Theory]
    [MemberData(nameof(Dialects.Names), MemberType = typeof(Dialects))]
    public void A_random_table_is_read_back_without_a_word(string name)
    {
        Dialect dialect = Dialects.All[name];
        var random = new Random(1);
        for (int round = 0; round < 40; round++)
        {
            string[][] rows = RowsOf(dialect, random, round % 8 == 0 ? 2000 : random.Next(2, 30));
            string text = string.Join(LineEnds[round % 3], dialect.Write([Dialects.Header, .. rows]));
            Encoding encoding = Encodings[random.Next(Encodings.Length - 1)];
            var read = new JsonFile([.. encoding.Preamble, .. encoding.GetBytes(text)], Fields, OptionsOf(dialect, random));
            Assert.Equal(rows.Select(row => string.Join('|', row)), read.Rows);
            Assert.Equal("", TextCase.SaidOf(read));
        }
    }

    [Theory]
    [MemberData(nameof(Dialects.Names), MemberType = typeof(Dialects))]
    public void A_bad_row_is_reported_with_its_line_in_any_encoding_and_blocks(string name)
    {
        Dialect dialect = Dialects.All[name];
        var random = new Random(2);
        foreach ((Encoding encoding, string lineEnd) in Encodings.SelectMany(one => LineEnds.Select(end => (one, end))))
        {
            string[][] rows = [.. Enumerable.Range(0, 3000).Select(i => new[] { $"{i}", $"{i}", "caf\u00E9" })];
            rows[random.Next(rows.Length)][1] = "bad";
            string[] lines = [.. dialect.Write([Dialects.Header, .. rows])];
            using var file = new TextFile([.. encoding.Preamble, .. encoding.GetBytes(string.Join(lineEnd, lines))]);
            var observer = new RecordingObserver();
            var sink = new KeySketches(new RowSpec(), [["User"]], [new Sketch(new SketchOptions { KeyType = KeyType.Number })]);
            ReadOptions options = OptionsOf(dialect, random) with { Encoding = encoding.IsSingleByte ? encoding : null };
            new Scan(sink, options, observer, default).Read(new FileInput(file.Path));
            int line = Array.FindIndex(lines, text => text.Contains("bad", StringComparison.Ordinal)) + 1;
            Assert.Matches($@"line {line}\b", Assert.Single(observer.BadRows).Message);
        }
    }

    [Theory]
    [MemberData(nameof(Dialects.Names), MemberType = typeof(Dialects))]
    public void A_mutated_file_is_read_or_refused_the_same_way_in_any_blocks(string name)
    {
        Dialect dialect = Dialects.All[name];
        byte[] alphabet = [.. ",;\t  \"\"'\r\n\n#[]():\\--+|=.x0"u8, 0, 0xEF, 0xC3, 0xFF];
        var random = new Random(3);
        for (int round = 0; round < BadFileTests.FuzzRounds / 3; round++)
        {
            string text = string.Join('\n', dialect.Write([Dialects.Header, .. RowsOf(dialect, random, 4)])) + "\n";
            List<byte> bytes = [.. Encoding.UTF8.GetBytes(round % 3 == 0 ? text + text : text)];
            for (int edits = random.Next(1, 5); edits > 0; edits--)
            {
                int at = random.Next(bytes.Count);
                bytes.RemoveRange(at, Math.Min(random.Next(random.Next(8) == 0 ? 30 : 3), bytes.Count - at - 1));
                bytes.InsertRange(at, random.GetItems(alphabet, random.Next(3)));
            }

            ReadOptions options = dialect.Options ?? new ReadOptions();
            string whole = Outcome([.. bytes], options);
            string parts = Outcome([.. bytes], options with { BlockSize = random.Next(1, 40) });
            Assert.True(whole == parts, $"{Convert.ToHexString([.. bytes])} gives {whole}, and in blocks {parts}");
        }

        static string Outcome(byte[] content, ReadOptions options)
        {
            try
            {
                var read = new JsonFile(content, Fields, options);
                return $"{read}, {read.Observer.BadRows.Count} bad";
            }
            catch (SketchException)
            {
                return "refused";
            }
        }
    }

    [Theory]
    [InlineData(3, "utf-8", "utf-16", true)]
    [InlineData(9000, "utf-8", "utf-16", false)]
    [InlineData(9000, "utf-8", "utf-16BE", true)]
    [InlineData(3, "utf-16", "utf-8", false)]
    [InlineData(9000, "utf-16", "utf-8", true)]
    [InlineData(9000, "utf-16BE", "utf-8", false)]
    public void Text_appended_in_another_encoding_is_refused_at_its_line(int rows, string first, string second, bool isMarked)
    {
        Encoding above = Encoding.GetEncoding(first);
        Encoding below = Encoding.GetEncoding(second);
        string text = "User,Id\r\n" + string.Concat(Enumerable.Range(0, rows).Select(i => $"u{i},{i}\r\n"));
        byte[] mark = isMarked ? below.GetPreamble() : [];
        using var file = new TextFile([.. above.Preamble, .. above.GetBytes(text), .. mark, .. below.GetBytes("bob,2\r\n")]);
        string message = Refused(SketchError.MalformedFile, () => file.Read("User", new ReadOptions { BlockSize = 999 })).Message;
        Assert.All([$@"line {rows + 2}\b", "UTF-16", "UTF-8"], part => Assert.Matches(part, message));
    }

    private static ReadOptions OptionsOf(Dialect dialect, Random random) =>
        (dialect.Options ?? new ReadOptions()) with { BlockSize = random.Next(16, 3000), Threads = random.Next(1, 4) };

    private static string[][] RowsOf(Dialect dialect, Random random, int count)
    {
        string Value() => $"u{new string(random.GetItems<char>(dialect.Alphabet, random.Next(12)))}z";
        return [.. Enumerable.Range(0, count).Select(_ => new[] { $"{random.Next(1 << random.Next(30))}", Value(), Value() })];
    }
}
