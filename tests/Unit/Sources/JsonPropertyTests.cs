using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using SkimSketch.Sources;
using SkimSketch.Sources.Json;
using SkimSketch.Sources.Text;

namespace SkimSketch.Tests.Sources;

/// <summary>Random tables written in each of JSON's layouts and read back, whole and damaged.</summary>
public class JsonPropertyTests
{
    private const string Fields = "k,o.k";
    private const string Damage = "{}[]\",:\\/*\n\r\0 u-.e01tn\u00ff";

    private static readonly string[] Pieces =
        ["a", "Zo\u00eb", "\"", "\\", "/", "\n", "}", "],", "//", "\",\"k\":\"", "\U0001F600", "\u0001", "0123456789abcdefghijklmnopqrstuvwxyz"];

    public enum Layout
    {
        Lines,
        Objects,
        Array,
        Wrapped,
        Pages,
        Columns,
        Cells,
    }

    public static TheoryData<Layout> Layouts => [.. Enum.GetValues<Layout>()];

    [Theory]
    [MemberData(nameof(Layouts))]
    public void A_table_reads_back_in_blocks_of_any_size(Layout layout)
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            JsonObject[] rows = Table(random, seed % 10 == 0 ? 1500 : 30);
            string text = Write(rows, layout, random);
            var options = new ReadOptions { BlockSize = random.Next(1, 2000), Threads = 1 + (seed % 3) };
            byte[] content = seed % 4 == 0 ? TextFile.Gzip(text) : Encoding.UTF8.GetBytes(text);
            var file = new JsonFile(content, layout == Layout.Cells ? "d.k,d.o.k" : Fields, options);

            Assert.Equal(rows.Select(Expected), file.Rows);
            Assert.Empty(file.Observer.Warnings);
            Assert.Empty(file.Observer.BadRows);
        }
    }

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Damage_gives_only_our_own_errors(Layout layout)
    {
        int noticed = 0;
        for (int seed = 0; seed < 400; seed++)
        {
            var random = new Random(seed);
            string text = Write(Table(random, 6), layout, random);
            byte[] content = Damaged(Damaged(Encoding.UTF8.GetBytes(text), random), random);
            try
            {
                var options = new ReadOptions { BlockSize = random.Next(1, 300) };
                noticed += new JsonFile(content, layout == Layout.Cells ? "d.k,d.o[0]" : Fields, options).Observer.BadRows.Count;
            }
            catch (SketchException)
            {
                noticed++;
            }
        }

        Assert.InRange(noticed, 100, int.MaxValue);
    }

    // Each record has been read before in its whole form, so its steps are known.
    [Fact]
    public void Known_steps_accept_no_record_that_the_library_refuses()
    {
        var random = new Random(1);
        var batch = new RowBatch(new WantedColumns(), default);
        var records = new JsonRecords(batch, prefix: null, columns: null, isJournal: false);
        int followed = 0;
        for (int i = 0; i < 20_000; i++)
        {
            byte[] whole = Encoding.UTF8.GetBytes(Record(random, 0).ToJsonString());
            records.Read([.. whole, .. new byte[BlockParser.Padding]], 0, whole.Length, isFinal: true);
            byte[] damaged = Damaged(whole, random);
            int end = records.ReadKnown([.. damaged, .. new byte[BlockParser.Padding]], 0, damaged.Length);
            if (end > 0)
            {
                followed++;
                Assert.True(IsValid(damaged.AsSpan(0, end)), Encoding.UTF8.GetString(damaged));
            }
        }

        Assert.InRange(followed, 2000, 18_000);
    }

    private static bool IsValid(ReadOnlySpan<byte> record)
    {
        var reader = new Utf8JsonReader(record);
        try
        {
            return reader.Read() && reader.TrySkip();
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private static byte[] Damaged(byte[] text, Random random)
    {
        int start = random.Next(text.Length + 1);
        int end = Math.Min(text.Length, start + random.Next(3));
        return [.. text[..start], .. random.Next(3) == 0 ? [] : new[] { (byte)Damage[random.Next(Damage.Length)] }, .. text[end..]];
    }

    private static JsonObject[] Table(Random random, int count)
    {
        JsonObject first = new() { ["k"] = "first", ["o"] = new JsonObject { ["k"] = 1 } };
        return [first, .. Enumerable.Range(1, count - 1).Select(_ => Record(random, 0))];
    }

    private static JsonObject Record(Random random, int depth)
    {
        JsonObject record = [];
        string[] names = ["x", "k", "o", "a rather long name, which is over 32 bytes"];
        if (random.Next(5) == 0)
        {
            random.Shuffle(names);
        }

        foreach (string name in names.Where(_ => random.Next(6) > 0))
        {
            record[name] =
                name == "o" ? (depth < 2 ? Record(random, depth + 1) : null)
                : random.Next(5) == 0 ? new JsonArray([.. Enumerable.Range(0, random.Next(4)).Select(_ => Scalar(random))])
                : Scalar(random);
        }

        return record;
    }

    private static JsonValue? Scalar(Random random) =>
        random.Next(8) switch
        {
            0 => null,
            1 => JsonValue.Create(random.Next(2) == 0),
            2 => JsonValue.Create(random.NextInt64(-99, long.MaxValue >> random.Next(60))),
            3 => JsonValue.Create(random.Next(-999, 999) / 8.0),
            _ => JsonValue.Create(string.Concat(random.GetItems(Pieces, random.Next(4)))),
        };

    private static string Expected(JsonObject row) => $"{TextOf(row["k"])}|{TextOf(row["o"]?["k"])}";

    private static string TextOf(JsonNode? value) =>
        value switch
        {
            null => "",
            JsonArray list => string.Join('+', list.Select(TextOf)),
            _ => value.GetValueKind() is JsonValueKind.True or JsonValueKind.False ? $"{value.GetValueKind()}" : value.ToString(),
        };

    private static string Write(JsonObject[] rows, Layout layout, Random random)
    {
        var options = new JsonSerializerOptions
        {
            WriteIndented = layout == Layout.Objects || (layout != Layout.Lines && random.Next(2) == 0),
            Encoder = random.Next(2) == 0 ? JavaScriptEncoder.UnsafeRelaxedJsonEscaping : null,
        };
        string end = random.Next(2) == 0 ? "\r\n" : "\n";
        string comma = random.GetItems<string>([",", $",{end}", $" /* , */, // ]{end}"], 1)[0];
        return layout switch
        {
            Layout.Lines or Layout.Objects => string.Join(end, rows.Select(Json)),
            Layout.Array => List(rows),
            Layout.Wrapped => $$"""{"took":1,"hits":{"total":{"value":[1]},"hits":{{List(rows)}}},"meta":{"k":{{List(rows)}}} }""",
            Layout.Pages => string.Join(end, rows.Chunk(7).Select(page => $$"""{"value":{{List(page)}},"@odata.nextLink":"x"}""")),
            Layout.Columns => $$"""{"columns":[{"name":"o"},{"name":"k"}],"rows":{{List(rows.Select(AsArray))}}}""",
            _ => string.Join(end, rows.Select(row => $"1,\"{Json(row).Replace("\"", "\"\"")}\"").Prepend("n,d")),
        };

        string Json(JsonNode node) => node.ToJsonString(options).ReplaceLineEndings(end);

        string List(IEnumerable<JsonNode> nodes) => $"[{string.Join(comma, nodes.Select(Json))}]";

        static JsonNode AsArray(JsonObject row) => new JsonArray(row["o"]?.DeepClone(), row["k"]?.DeepClone());
    }
}
