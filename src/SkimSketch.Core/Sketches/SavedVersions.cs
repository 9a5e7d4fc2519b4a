using System.Collections.Concurrent;

namespace SkimSketch.Sketches;

/// <summary>
/// The checksum that each file had when a sketch was last opened from it or saved to it, in this process. A sketch shares it
/// with its copies and with what is merged from it.
/// </summary>
internal sealed class SavedVersions()
    : ConcurrentDictionary<string, ulong>(1, 1, FileStatus.IsWindows ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal);
