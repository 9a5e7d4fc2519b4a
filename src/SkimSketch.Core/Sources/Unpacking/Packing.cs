namespace SkimSketch.Sources.Unpacking;

/// <summary>A way to compress a single stream.</summary>
/// <param name="Name">What <c>-Verbose</c> calls it.</param>
/// <param name="Starts">Whether a stream's first bytes are of this packing.</param>
/// <param name="Unpack">Gives a stream that fails if the data is cut short, and that leaves the packed one open.</param>
internal sealed record Packing(string Name, Func<byte[], bool> Starts, Func<Stream, Stream> Unpack)
{
    private const int LongestMagic = 10;

    private static readonly Packing[] All =
    [
        new("gzip", start => start is [0x1F, 0x8B, ..], packed => new GzipFrames(packed)),
        new("zstd", IsZstd, packed => new ZstdFrames(packed)),
        new("bzip2", IsBzip2, packed => new Bzip2Frames(packed)),
        new("xz", start => start is [0xFD, 0x37, 0x7A, 0x58, ..], packed => new XzFrames(packed)),
    ];

    /// <summary>The packing of a stream, which is replaced by one that still starts at its beginning; null for none.</summary>
    public static Packing? Of(ref Stream stream)
    {
        byte[] start = ForwardStream.Peek(ref stream, LongestMagic);
        return Array.Find(All, packing => packing.Starts(start));
    }

    /// <summary>Fails if what came out of an archive is packed again, or needs to be read out of order.</summary>
    public static void RefuseNested(ref Stream unpacked)
    {
        byte[] start = ForwardStream.Peek(ref unpacked, LongestMagic);
        string? inner =
            Array.Find(All, packing => packing.Starts(start)) is { } packing ? $"{packing.Name} data"
            : Containers.IsZip(start) ? "a zip archive or a workbook"
            : Containers.IsParquet(start) ? "a Parquet file"
            : null;
        if (inner is not null)
        {
            throw new SketchException(
                SketchError.UnsupportedFile,
                $"This is {inner} inside an archive, and nested archives are not read. Unpack the outer one first."
            );
        }
    }

    // pzstd starts with a frame that is to be skipped.
    private static bool IsZstd(byte[] start) =>
        start is [0x28, 0xB5, 0x2F, 0xFD, ..] or [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..];

    // A text may start with the same letters, so the mark of the first block, or of the end, must follow as far as there is any.
    private static bool IsBzip2(byte[] start) =>
        start is [(byte)'B', (byte)'Z', (byte)'h', >= (byte)'1' and <= (byte)'9', ..]
        && ("1AY&SY"u8.StartsWith(start.AsSpan(4)) || start.AsSpan(4).ToArray() is [0x17, ..]);
}
