using System.IO.Compression;
using System.Text;
using SkimSketch.Rows;
using SkimSketch.Scanning;
using SkimSketch.Sources;

namespace SkimSketch.Tests.Sources;

/// <summary>A temporary file, read as the cmdlets read it.</summary>
internal sealed class TextFile : IDisposable
{
    public TextFile(byte[] content) => File.WriteAllBytes(Path, content);

    public TextFile(string content)
        : this(Encoding.UTF8.GetBytes(content)) { }

    public string Path { get; } = System.IO.Path.Combine(System.IO.Path.GetTempPath(), $"skimsketch-{Guid.NewGuid():N}");

    public static byte[] Gzip(string text)
    {
        var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Fastest))
        {
            packer.Write(Encoding.UTF8.GetBytes(text));
        }

        return packed.ToArray();
    }

    public Sketch Read(
        string key,
        ReadOptions? options = null,
        Sketch? into = null,
        Action? onProgress = null,
        CancellationToken cancellation = default
    )
    {
        KeySketches sink = SinkOf(key, into);
        var observer = new RecordingObserver { OnProgress = onProgress };
        new Scan(sink, options ?? new ReadOptions(), observer, cancellation).Read(new FileInput(Path));
        return sink.Results[0];
    }

    public Sketch Resume(string key, Sketch? into = null)
    {
        KeySketches sink = SinkOf(key, into);
        new Scan(sink, new ReadOptions(), new QuietObserver(), default) { History = sink.History }.Read(new FileInput(Path));
        return sink.Results[0];
    }

    public IReadOnlyList<Sketch> ReadColumns(ReadOptions? options = null)
    {
        var sink = new ColumnSketches(new RowSpec(), new Sketch());
        new Scan(sink, options ?? new ReadOptions(), new QuietObserver(), default).Read(new FileInput(Path));
        return sink.Results;
    }

    public void Dispose() => File.Delete(Path);

    private static KeySketches SinkOf(string key, Sketch? into) => new(new RowSpec(), [[key]], [into ?? new Sketch()]);
}
