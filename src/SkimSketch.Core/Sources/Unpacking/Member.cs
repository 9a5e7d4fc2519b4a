namespace SkimSketch.Sources.Unpacking;

/// <summary>A text inside a file that holds several: a member of a zip archive, or a worksheet. It can only be rewound.</summary>
internal abstract class Member(string archive, string name) : ForwardStream
{
    private long _position;

    /// <summary>The file on disk.</summary>
    public string Archive => archive;

    /// <summary>What messages and marks call it.</summary>
    public string Path => archive + System.IO.Path.DirectorySeparatorChar + name;

    /// <summary>What <c>-Verbose</c> calls it.</summary>
    public abstract string Kind { get; }

    /// <summary>Knows the content without unpacking it. Never zero.</summary>
    public abstract ulong Hash { get; }

    public sealed override bool CanSeek => true;

    public sealed override long Position
    {
        get => _position;
        set
        {
            _position = value == 0 ? 0 : throw new NotSupportedException();
            Rewind();
        }
    }

    /// <summary>Names a line of the text, counted from one, for a message.</summary>
    public virtual string NameLine(long line) => $"line {line}";

    public sealed override int Read(byte[] buffer, int offset, int count)
    {
        int read = count == 0 ? 0 : ReadOn(buffer, offset, count);
        _position += read;
        return read;
    }

    protected abstract void Rewind();

    protected abstract int ReadOn(byte[] buffer, int offset, int count);
}
