using System.IO.Compression;
using System.Text;

namespace SkimSketch.Tests.Sources;

/// <summary>What the tests of archives, workbooks, Parquet and databases share.</summary>
internal static class Packed
{
    public static byte[] Fixture(string name) =>
        File.ReadAllBytes(Path.Combine(Support.Root, "tests", "Fixtures", "containers", name));

    public static byte[] Zip(params (string Name, string Text)[] members) =>
        Zip([.. members.Select(member => (member.Name, Encoding.UTF8.GetBytes(member.Text)))]);

    public static byte[] Zip(params (string Name, byte[] Content)[] members)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] content) in members)
            {
                using Stream entry = zip.CreateEntry(name).Open();
                entry.Write(content);
            }
        }

        return bytes.ToArray();
    }

    /// <summary>Every key of an exact sketch with its count, and its empty keys.</summary>
    public static string Counts(Sketch sketch)
    {
        IEnumerable<string> keys = Frequency.Heaviest(sketch, 10_000).Select(key => $"{key.Key}={key.Estimate}");
        return string.Join(" ", keys.Order(StringComparer.Ordinal)) + (sketch.NullCount > 0 ? $" ({sketch.NullCount} empty)" : "");
    }

    public static string[] Columns(byte[] content)
    {
        using var file = new TextFile(content);
        return [.. file.ReadColumns().Select(sketch => $"{sketch.Property}: {Counts(sketch)}")];
    }

    public static Sketch Read(byte[] content, Func<Table, Table> describe, List<string> warnings = null)
    {
        using var file = new TextFile(content);
        return describe(new Table(file.Path)).ToSketch(warning => (warnings ?? throw new InvalidOperationException(warning)).Add(warning));
    }

    /// <summary>Reads into a sketch that has a row, which must be all that it has after the error.</summary>
    public static string Refusal(SketchError expected, byte[] content, string key = "User")
    {
        using var file = new TextFile(content);
        Sketch sketch = Support.Of(["before"], Support.Tiny);
        SketchException error = Support.Refused(expected, () => file.Read(key, into: sketch));
        Assert.Equal("before=1", Counts(sketch));
        return error.Message;
    }
}
