using System.Runtime.CompilerServices;
using SkimSketch.Keys;

namespace SkimSketch.Sources.Text;

/// <summary>What parsing a block came to. A fault may come of a wrong guess, so it waits for the block's turn.</summary>
internal readonly record struct Parsed(ParserState Before, int Consumed, int Lines, ParserState After, Exception? Fault);

/// <summary>A piece of a text on its way to a lane, with the parser that fills the lane's batch. Reused.</summary>
internal sealed class Block(BlockParser parser, ILane lane, FileHead head)
{
    public ILane Lane => lane;

    public ByteBuffer Text => lane.Buffer;

    public bool IsLast { get; set; }

    /// <summary>The outcome of parsing it ahead of its turn, if that was tried.</summary>
    public Parsed? Guess { get; set; }

    /// <summary>Whether it has been read and, if at all, guessed at.</summary>
    public bool IsReady { get; set; }

    [MethodImpl(Hot.Step)]
    public Parsed Parse(ByteBuffer text, bool isFinal, ParserState before)
    {
        text.Reserve(BlockParser.Padding);
        int length = isFinal ? FileHead.WithoutPadding(text.Span) : text.Length;
        lane.Batch.Begin(text.Bytes, length);
        try
        {
            if (MixedEncodings.FindWideLine(text.Span.Slice(0, length)) is var wide and >= 0)
            {
                throw new BlockException(wide, MixedEncodings.WideAfterNarrow());
            }

            ParserState state = before;
            int consumed = parser.Parse(text.Bytes, length, isFinal, ref state);
            lane.Prepare();
            return new Parsed(before, consumed, head.CountLines(text.Span.Slice(0, consumed)), state, null);
        }
        catch (Exception fault) when (fault is BlockException or SketchException)
        {
            return new Parsed(before, 0, 0, before, fault);
        }
    }
}
