using System.Runtime.CompilerServices;

namespace SkimSketch.Sources.Text;

/// <summary>The start of a file's text, as UTF-8: enough lines to tell its format by.</summary>
internal sealed class FileHead(byte[] bytes, int length, bool isWhole)
{
    private readonly byte _lineEnd = LineEndOf(bytes.AsSpan(0, length));

    public int Length => length;

    /// <summary>Whether the file ends with it.</summary>
    public bool IsWhole => isWhole;

    public ReadOnlySpan<byte> Span => bytes.AsSpan(0, length);

    /// <summary>Each line, with the position after its line break.</summary>
    public IEnumerable<(string Text, int Next)> Lines =>
        Spans.Select(line =>
            (LegacyText.Decode(bytes.AsSpan(line.Start, line.End - line.Start)).TrimStart('\0'), line.Next)
        );

    /// <summary>Each line's bounds. For a last line without a break, the next position is its end.</summary>
    public IEnumerable<(int Start, int End, int Next)> Spans
    {
        get
        {
            for (int start = 0, next; start < length; start = next)
            {
                int end = EndOfLine(Span, start);
                next = Math.Min(length, end + (end + 1 < length && bytes[end] == '\r' && bytes[end + 1] == '\n' ? 2 : 1));
                yield return (start, end, next);
            }
        }
    }

    /// <summary>
    /// The length of a text without the NULs that an open IIS log ends in, or the Ctrl+Z that <c>copy</c> appends.
    /// </summary>
    public static int WithoutPadding(ReadOnlySpan<byte> text)
    {
        int length = text.Length;
        while (length > 0 && text[length - 1] is 0 or 0x1A)
        {
            length--;
        }

        return length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int EndOfLine(ReadOnlySpan<byte> text, int start) =>
        text.Slice(start).IndexOfAny((byte)'\n', (byte)'\r') is var found and >= 0 ? start + found : text.Length;

    /// <summary>The byte that lines are counted by: LF, unless most lines end in a CR alone.</summary>
    public static byte LineEndOf(ReadOnlySpan<byte> text) =>
        text.Count((byte)'\r') > 2 * text.Count((byte)'\n') ? (byte)'\r' : (byte)'\n';

    /// <summary>The line breaks in a part of this file. Only one byte counts, so a part may end inside a CRLF.</summary>
    public int CountLines(ReadOnlySpan<byte> text) => WholeBlock.Count(text, _lineEnd);

    /// <summary>A copy from <paramref name="start"/> on, as a parser takes it.</summary>
    public byte[] Padded(int start)
    {
        var copy = new byte[length - start + BlockParser.Padding];
        Span.Slice(start).CopyTo(copy);
        return copy;
    }
}
