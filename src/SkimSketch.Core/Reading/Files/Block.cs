using SkimSketch.Keys;
using SkimSketch.Reading.Formats;

namespace SkimSketch.Reading.Files;

/// <summary>What parsing a block came to. A fault may come of a wrong guess, so it waits for the block's turn.</summary>
internal readonly record struct Parsed(ParserState Before, int Consumed, int Lines, ParserState After, Exception? Fault);

/// <summary>A piece of a file on its way to the sketches, with the parser that holds its rows. Reused.</summary>
internal sealed class Block(BlockParser parser, ByteBuffer buffer)
{
    public BlockParser Parser => parser;

    public ByteBuffer Text => buffer;

    public bool IsLast { get; set; }

    /// <summary>The outcome of parsing it ahead of its turn, if that was tried.</summary>
    public Parsed? Guess { get; set; }

    /// <summary>Whether it has been read and, if at all, guessed at.</summary>
    public bool IsReady { get; set; }

    public Parsed Parse(ByteBuffer text, bool isFinal, ParserState before)
    {
        text.Reserve(BlockParser.Padding);
        parser.Rows.Begin(text.Bytes);
        try
        {
            ParserState state = before;
            int consumed = parser.Parse(
                text.Bytes,
                isFinal ? FileHead.WithoutPadding(text.Span) : text.Length,
                isFinal,
                ref state
            );
            return new Parsed(before, consumed, FileHead.CountLines(text.Span.Slice(0, consumed)), state, null);
        }
        catch (Exception fault) when (fault is BlockException or SketchException)
        {
            return new Parsed(before, 0, 0, before, fault);
        }
    }
}
