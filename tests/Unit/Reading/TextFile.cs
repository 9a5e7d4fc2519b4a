using System.IO.Compression;
using System.Text;
using SkimSketch.Portability;
using SkimSketch.Reading.Files;
using SkimSketch.Reading.Formats;
using SkimSketch.Reading.Rows;

namespace SkimSketch.Tests.Reading;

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
    ) =>
        Feed(
            new Targets(
                new RowSpec
                {
                    Keys =
                    [
                        [key],
                    ],
                },
                [into ?? new Sketch()]
            ),
            options,
            onProgress,
            cancellation
        )[0];

    public IReadOnlyList<Sketch> ReadColumns(ReadOptions? options = null) =>
        Feed(new Targets(new RowSpec(), new Sketch()), options, null, default);

    public void Dispose() => File.Delete(Path);

    private IReadOnlyList<Sketch> Feed(Targets targets, ReadOptions? options, Action? onProgress, CancellationToken cancellation)
    {
        new FileFeeder(targets, options ?? new ReadOptions(), new RowLog(), new SilentObserver(onProgress), cancellation).Feed(
            Path
        );
        return targets.Results;
    }
}
