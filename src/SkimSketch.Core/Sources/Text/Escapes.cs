using System.Buffers.Text;
using System.Runtime.CompilerServices;
using SkimSketch.Keys;

namespace SkimSketch.Sources.Text;

/// <summary>Logs write a byte that would confuse as \xNN, and a backslash as two. Any other backslash is text.</summary>
internal static class Escapes
{
    /// <param name="text">The text as the log has it.</param>
    /// <param name="target">Gets what it stands for.</param>
    /// <param name="hasQuotes">Whether a backslash escapes a quote too.</param>
    public static void Undo(ReadOnlySpan<byte> text, ByteBuffer target, bool hasQuotes = false)
    {
        for (int i = 0; i < text.Length; i++)
        {
            ReadOnlySpan<byte> next = text[i] == '\\' ? text.Slice(i + 1) : default;
            if (
                next is [(byte)'x', _, _, ..]
                && Utf8Parser.TryParse(next.Slice(1, 2), out byte value, out int used, 'X')
                && used == 2
            )
            {
                target.Append(value);
                i += 3;
            }
            else
            {
                i += next is [(byte)'\\', ..] || (hasQuotes && next is [(byte)'"', ..]) ? 1 : 0;
                target.Append(text[i]);
            }
        }
    }

    /// <summary>The cell of a field in the batch's block. Escaped bytes that are no text stay as they are written.</summary>
    [MethodImpl(Hot.Loop)]
    public static Cell Read(RowBatch batch, int start, int length)
    {
        ReadOnlySpan<byte> text = batch.Source.AsSpan(start, length);
        if (text.IndexOf((byte)'\\') < 0)
        {
            return batch.SourceCell(start, length);
        }

        int from = batch.Scratch.Length;
        Undo(text, batch.Scratch, hasQuotes: true);
        if (Utf8Text.IsValid(batch.Scratch.Span.Slice(from)) || !Utf8Text.IsValid(text))
        {
            return batch.ScratchCell(from);
        }

        batch.Scratch.Length = from;
        return batch.SourceCell(start, length);
    }

    /// <summary>
    /// The cell of a value in CEF, which escapes a backslash, an equals sign and line breaks. A value with any other backslash is
    /// from a writer that escapes nothing.
    /// </summary>
    public static Cell ReadCef(RowBatch batch, int start, int length)
    {
        ReadOnlySpan<byte> text = batch.Source.AsSpan(start, length);
        if (text.IndexOf((byte)'\\') < 0)
        {
            return batch.SourceCell(start, length);
        }

        int from = batch.Scratch.Length;
        for (int i = 0; i < text.Length; i++)
        {
            if (text[i] != '\\')
            {
                batch.Scratch.Append(text[i]);
                continue;
            }

            // A line break stays as it is written, since CORP\nick could not be told from one.
            ReadOnlySpan<byte> escaped = text.Slice(i + 1);
            if (escaped is not [(byte)'\\' or (byte)'=' or (byte)'n' or (byte)'r', ..])
            {
                batch.Scratch.Length = from;
                return batch.SourceCell(start, length);
            }

            i += escaped[0] is (byte)'\\' or (byte)'=' ? 1 : 0;
            batch.Scratch.Append(text[i]);
        }

        return batch.ScratchCell(from);
    }

    /// <summary>The first quote from a position on that no backslash escapes, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int NextQuote(ReadOnlySpan<byte> text, int from)
    {
        while (from < text.Length && text.Slice(from).IndexOfAny((byte)'"', (byte)'\\') is var found and >= 0)
        {
            if (text[from + found] == '"')
            {
                return from + found;
            }

            from += found + 2;
        }

        return -1;
    }
}
