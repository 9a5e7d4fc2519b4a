using System.IO.Hashing;

namespace SkimSketch.Sources.Resuming;

/// <summary>A last line that has no line break, and has not been counted.</summary>
/// <param name="Hash">Of its text.</param>
/// <param name="Length">How many bytes the hash covers.</param>
/// <param name="Since">When a run first saw it so, in seconds from 1970.</param>
internal sealed record OpenLine(uint Hash, int Length, long Since)
{
    public const int MostBytes = 64 << 10;

    public static uint HashOf(ReadOnlySpan<byte> text) => (uint)XxHash3.HashToUInt64(text);
}

/// <summary>How far one file has been read. Offsets and hashes are of its text as UTF-8, after any unpacking.</summary>
internal sealed record ReadMark
{
    /// <summary>Where the file was when it was last seen.</summary>
    public required Place Place { get; init; }

    public required long Offset { get; init; }

    /// <summary>A hash of the 16 KB before the offset.</summary>
    public required ulong TailHash { get; init; }

    /// <summary>The line breaks before the offset.</summary>
    public long Lines { get; init; }

    /// <summary>The rows before the offset, counted up to the last of <see cref="Landmarks.Steps"/>.</summary>
    public int FirstRows { get; init; }

    /// <summary>For each step, a hash of the text from its start to the end of that many rows.</summary>
    public uint[] Starts { get; init; } = [];

    /// <summary>For each step, a hash of that many lines before the offset.</summary>
    public uint[] Ends { get; init; } = [];

    /// <summary>A hash of the text before the last power of two up to the offset; zero if it is not known.</summary>
    public uint Middle { get; init; }

    /// <summary>For an archive, a hash that spares unpacking it again; else zero.</summary>
    public ulong ArchiveHash { get; init; }

    /// <summary>Whether the file is, or may be, one document, to which nothing can be appended.</summary>
    public bool IsDocument { get; init; }

    /// <summary>Whether a file that ends at the offset is a copy, whose rows were counted under another mark.</summary>
    public bool IsCopy { get; init; }

    /// <summary>The text above the first row, for the day that the file is emptied and goes on without it.</summary>
    public string Header { get; init; } = "";

    /// <summary>The header in force at the offset, if it is not the one at the top.</summary>
    public string Fields { get; init; } = "";

    /// <summary>Zeek's <c>#types</c> line in force at the offset.</summary>
    public string Types { get; init; } = "";

    public OpenLine? OpenLine { get; init; }

    /// <summary>Whether rows were counted under it.</summary>
    public bool HasCounted => FirstRows > 0 && !IsCopy;

    /// <summary>Whether this is the other mark, as another sketch keeps it.</summary>
    public bool Matches(ReadMark other) =>
        TailHash == other.TailHash && Offset == other.Offset && IsCopy == other.IsCopy && Place == other.Place;

    /// <summary>Both have read from the start of a file, so if it is the same file they overlap.</summary>
    public bool Overlaps(ReadMark other)
    {
        int common = Math.Min(Starts.Length, other.Starts.Length);
        bool isAlike =
            Offset == other.Offset ? TailHash == other.TailHash
            : common == 0 ? !IsDocument && Place.IsAt(other.Place)
            : !IsDocument && Starts[common - 1] == other.Starts[common - 1];
        return isAlike
            && HasCounted
            && other.HasCounted
            && string.Equals(Place.Machine, other.Place.Machine, StringComparison.OrdinalIgnoreCase)
            && (!Place.IsOtherFile(other.Place) || Place.MayBeRotated(other.Place) || other.Place.MayBeRotated(Place));
    }
}
