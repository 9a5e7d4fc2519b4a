namespace SkimSketch.Sources.Unpacking;

/// <summary>A file as a zip archive's directory lists it.</summary>
internal sealed record ZipEntry(string Name, long Length, uint Checksum, bool IsEncrypted, Func<Stream> Open)
{
    public string LeafName => Name.Substring(Name.LastIndexOf('/') + 1);

    /// <summary>The entries can be opened for as long as the stream is, and hold nothing else that needs disposing.</summary>
    public static ZipEntry[] List(Stream zip) =>
        Damage.Guard<ZipEntry[]>(
            "zip archive or workbook",
            () => [.. Read(zip).Select(entry => entry with { Name = entry.Name.Replace('\\', '/') })]
        );

#if NET
    private static IEnumerable<ZipEntry> Read(Stream zip) =>
        new System.IO.Compression.ZipArchive(zip, System.IO.Compression.ZipArchiveMode.Read, leaveOpen: true).Entries.Select(
            entry => new ZipEntry(entry.FullName, entry.Length, entry.Crc32, entry.IsEncrypted, entry.Open)
        );
#else
    // .NET Framework's ZipArchive keeps the checksums to itself, and does not check them.
    private static IEnumerable<ZipEntry> Read(Stream zip) =>
        SharpCompress
            .Archives.Zip.ZipArchive.Open(zip, new SharpCompress.Readers.ReaderOptions { LeaveStreamOpen = true })
            .Entries.Select(entry => new ZipEntry(
                entry.Key ?? "",
                entry.Size,
                (uint)entry.Crc,
                entry.IsEncrypted,
                entry.OpenEntryStream
            ));
#endif
}
