using System.Buffers.Binary;
using SkimSketch.Sketches;

namespace SkimSketch.Storage;

/// <summary>
/// Tells whether someone else has written a file since sketches were opened from it, by the checksum at its end.
/// </summary>
internal static class Origin
{
    public static ulong ChecksumOf(ReadOnlySpan<byte> content) =>
        BinaryPrimitives.ReadUInt64LittleEndian(content.Slice(content.Length - sizeof(ulong)));

    public static ulong ChecksumOf(Stream file)
    {
        using var reader = new BinaryReader(file, System.Text.Encoding.UTF8, leaveOpen: true);
        file.Position = Math.Max(0, file.Length - sizeof(ulong));
        return file.Length < sizeof(ulong) ? 0 : reader.ReadUInt64();
    }

    /// <summary>Null if there is no such file.</summary>
    public static ulong? ChecksumOf(string path)
    {
        if (!File.Exists(path))
        {
            return null;
        }

        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        return ChecksumOf(file);
    }

    public static bool IsKnown(IEnumerable<Sketch> sketches, string path) =>
        VersionsOf(sketches).Any(known => known.ContainsKey(path));

    public static bool HasChanged(IEnumerable<Sketch> sketches, string path)
    {
        ulong[] seen = [.. VersionsOf(sketches).Where(known => known.ContainsKey(path)).Select(known => known[path])];
        return seen.Length > 0 && ChecksumOf(path) is { } present && !seen.Contains(present);
    }

    public static void Note(IEnumerable<Sketch> sketches, string path, ReadOnlySpan<byte> content) =>
        Note(sketches, path, ChecksumOf(content));

    public static void Note(IEnumerable<Sketch> sketches, string path, ulong checksum)
    {
        foreach (SavedVersions known in VersionsOf(sketches))
        {
            known[path] = checksum;
        }
    }

    private static IEnumerable<SavedVersions> VersionsOf(IEnumerable<Sketch> sketches) =>
        sketches.Select(sketch => sketch.Read(state => state.Saved)).OfType<SavedVersions>();
}
