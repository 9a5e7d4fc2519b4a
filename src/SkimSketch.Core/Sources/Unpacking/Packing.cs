namespace SkimSketch.Sources.Unpacking;

/// <summary>A way to compress a single stream.</summary>
/// <param name="Name">What <c>-Verbose</c> calls it.</param>
/// <param name="Magic">The bytes that it starts with.</param>
/// <param name="Unpack">Gives a stream that fails if the data is cut short, and that leaves the packed one open.</param>
internal sealed record Packing(string Name, byte[] Magic, Func<Stream, Stream> Unpack)
{
    private static readonly Packing[] All = [new("gzip", [0x1F, 0x8B], packed => new CheckedGzipStream(packed))];

    /// <summary>The packing of a stream, which is replaced by one that still starts at its beginning; null for none.</summary>
    public static Packing? Of(ref Stream stream)
    {
        byte[] start = ForwardStream.Peek(ref stream, All.Max(packing => packing.Magic.Length));
        return Array.Find(All, packing => start.AsSpan().StartsWith(packing.Magic));
    }
}
