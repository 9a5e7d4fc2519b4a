using System.IO.Hashing;
using System.Text;

namespace SkimSketch.Sources.Resuming;

/// <summary>Where a text lies: a file, or a member of one, whose path then goes on after the file's.</summary>
/// <param name="Machine">The machine that read it.</param>
/// <param name="Path">Its path there.</param>
/// <param name="Identity">Stays the same when the file is renamed. Zero if it is not known.</param>
internal sealed record Place(string Machine, string Path, ulong Identity)
{
    private static readonly string ThisMachine = Environment.MachineName;
    private static readonly char[] Separators = ['/', '\\'];
    private static readonly StringComparison PathRule = FileStatus.IsWindows
        ? StringComparison.OrdinalIgnoreCase
        : StringComparison.Ordinal;

    /// <summary>The last part of the path, which may come from another system.</summary>
    public string Name { get; } = Path.Substring(Path.LastIndexOfAny(Separators) + 1);

    /// <summary>The rest of the path, with its last separator.</summary>
    public string Folder => Path.Substring(0, Path.Length - Name.Length);

    public bool IsLocal => string.Equals(Machine, ThisMachine, StringComparison.OrdinalIgnoreCase);

    /// <summary>The place that a path names now.</summary>
    public static Place Of(string path)
    {
        string? file = path;
        while (!string.IsNullOrEmpty(file) && !File.Exists(file))
        {
            file = Directory.Exists(file) ? null : file!.Substring(0, Math.Max(0, file.LastIndexOfAny(Separators)));
        }

        ulong identity = string.IsNullOrEmpty(file) ? 0 : FileStatus.Of(file!)?.Identity ?? 0;
        if (identity != 0 && file != path)
        {
            identity = XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(path.Substring(file!.Length)), (long)identity) | 1;
        }

        return new Place(ThisMachine, path, identity);
    }

    public bool IsSameFile(Place other) => Identity != 0 && Identity == other.Identity;

    /// <summary>Whether they are known to be different files. Without identities, nothing is known.</summary>
    public bool IsOtherFile(Place other) => Identity != 0 && other.Identity != 0 && Identity != other.Identity;

    public bool HasPathOf(Place other) => string.Equals(Name, other.Name, PathRule) && string.Equals(Path, other.Path, PathRule);

    public bool IsAt(Place other) => IsSameFile(other) || HasPathOf(other);

    /// <summary>Whether the name is the other's with an ending added, as app.log.1 and app.log.gz are of app.log.</summary>
    public bool IsNamedAfter(Place other) => Extends(other.Name.Length, other);

    /// <summary>Whether the names agree up to the other's first dot, as app-0412.log.gz does with app.log.</summary>
    public bool SharesStemOf(Place other) =>
        other.Name.IndexOf('.') is var dot and > 0 ? Extends(dot, other) : Name == other.Name || IsNamedAfter(other);

    /// <summary>Whether rotation could have given the other file this name.</summary>
    public bool MayBeRotated(Place other) => Name == other.Name || (Name.Length > other.Name.Length && SharesStemOf(other));

    /// <summary>Whether they lie together and have one log's name, as app.log.3 and app.log-0412.gz do.</summary>
    public bool IsSiblingOf(Place other) => string.Equals(LogName(), other.LogName(), PathRule) && Folder == other.Folder;

    private string LogName()
    {
        int end = Name.IndexOf('.') is var dot and >= 0 ? dot + 1 : Name.Length;
        while (end < Name.Length && char.IsLetter(Name[end]))
        {
            end++;
        }

        return Name.Substring(0, end);
    }

    private bool Extends(int length, Place other) =>
        Name.Length > length
        && !char.IsLetterOrDigit(Name[length])
        && string.Compare(Name, 0, other.Name, 0, length, PathRule) == 0;
}
