using System.Runtime.CompilerServices;

namespace SkimSketch.Sources.Text;

/// <summary>Parses a log in which each line stands alone. Blank lines and comments are no rows.</summary>
internal abstract class LogLineParser(RowBatch batch) : BlockParser(batch)
{
    [MethodImpl(Hot.Loop)]
    public sealed override int Parse(byte[] data, int length, bool isFinal, ref ParserState state)
    {
        ReadOnlySpan<byte> text = data.AsSpan(0, length);
        BeginBlock();
        int start = 0;
        while (start < length)
        {
            int end = FileHead.EndOfLine(text, start);
            if (end == length && !isFinal)
            {
                return start;
            }

            while (start < end && (data[start] <= ' ' || (data[start] == 0xEF && text.Slice(start).StartsWith("\uFEFF"u8))))
            {
                start += data[start] == 0xEF ? 3 : 1;
            }

            if (start < end && data[start] != '#')
            {
                ParseLine(text.Slice(start, end - start), start);
            }

            start = end + 1;
        }

        return length;
    }

    protected virtual void BeginBlock() { }

    /// <summary>Adds the row of a line that starts at a position in the block, or rejects it.</summary>
    protected abstract void ParseLine(ReadOnlySpan<byte> line, int position);
}
