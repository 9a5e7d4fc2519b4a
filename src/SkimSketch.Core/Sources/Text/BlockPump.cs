using SkimSketch.Keys;

namespace SkimSketch.Sources.Text;

/// <summary>A place between two records of a file's text.</summary>
/// <param name="Offset">The bytes before it.</param>
/// <param name="Lines">The line breaks before it.</param>
/// <param name="State">What the parser knows there.</param>
internal readonly record struct TextPosition(long Offset, long Lines, ParserState State);

/// <summary>
/// Parses a file on several threads and applies it in order, so that the result does not depend on their number. A block is
/// parsed on the guess that it starts at a record under the current header. When its turn comes the guess is checked; if a
/// quoted field or a new header spoiled it, the block is parsed again. Only the calling thread applies rows, which keeps the
/// sketches in one core's cache.
/// </summary>
/// <param name="source">The text, positioned at <paramref name="position"/>.</param>
/// <param name="position">Where reading starts.</param>
/// <param name="endIsFinal">Whether a last record without a line break counts, or is left for later.</param>
/// <param name="apply">Called for each block in order.</param>
internal sealed class BlockPump(DecodedText source, TextPosition position, bool endIsFinal, BlockPump.Applier apply)
{
    public const int LongestRecord = 64 << 20;
    private const int BlocksAheadForEachHelper = 4;

    // What the last block applied left unparsed.
    private readonly ByteBuffer _carried = new();
    private readonly object _gate = new();
    private TextPosition _position = position;
    private int _retryAt;
    private bool _isDone;

    /// <summary>Gets a block's lane, its text, and a function that names the line of a position in it. False stops.</summary>
    public delegate bool Applier(ILane lane, ReadOnlySpan<byte> text, Func<int, string> lineOf);

    /// <summary>The text after the last complete record.</summary>
    public ReadOnlySpan<byte> Rest => _carried.Span;

    /// <summary>Returns the position after the last complete record.</summary>
    public TextPosition Run(Func<int, Block> newBlock, int threads, int blockSize, CancellationToken cancellation)
    {
        var ring = new Block[1 + (BlocksAheadForEachHelper * (threads - 1))];
        for (int i = 0; i < ring.Length; i++)
        {
            ring[i] = newBlock(i);
        }

        using var queue = new BlockQueue(source, ring, blockSize, threads - 1, block =>
            block.Guess = threads > 1 ? Guess(block) : null
        );
        while (!_isDone)
        {
            cancellation.ThrowIfCancellationRequested();
            Block block = queue.Next();
            _isDone = block.IsLast;
            if (block.Guess is { } guess && _carried.Length == 0 && guess.Before == _position.State)
            {
                Commit(block, block.Text, guess);
            }
            else
            {
                ParseInTurn(block);
            }

            queue.Release();
        }

        return _position;
    }

    private Parsed? Guess(Block block)
    {
        ParserState state;
        lock (_gate)
        {
            if (_retryAt > 0)
            {
                return null;
            }

            state = _position.State;
        }

        return block.Parse(block.Text, block.IsLast && endIsFinal, state);
    }

    private void ParseInTurn(Block block)
    {
        ByteBuffer text = block.Text;
        if (_carried.Length > 0)
        {
            _carried.Append(text.Span);
            text = _carried;
        }

        // A record that spans many blocks is tried again only when it has doubled, which keeps the work linear.
        if (text.Length >= _retryAt || block.IsLast)
        {
            Commit(block, text, block.Parse(text, block.IsLast && endIsFinal, _position.State));
        }
    }

    private void Commit(Block block, ByteBuffer text, Parsed parsed)
    {
        if (parsed.Fault is { } fault)
        {
            throw fault is BlockException located ? located.Reason.At(LineOf(located.Position)) : fault;
        }

        _isDone |= !apply(block.Lane, text.Span.Slice(0, parsed.Consumed), LineOf);
        if (text.Length - parsed.Consumed > LongestRecord)
        {
            throw new SketchException(
                SketchError.LimitExceeded,
                "The record that starts here is over 64 MB. Look for a quote or bracket that is never closed."
            ).At(LineOf(parsed.Consumed));
        }

        if (text == _carried)
        {
            _carried.RemoveFirst(parsed.Consumed);
        }
        else
        {
            _carried.Append(text.Span.Slice(parsed.Consumed));
        }

        lock (_gate)
        {
            _position = new TextPosition(_position.Offset + parsed.Consumed, _position.Lines + parsed.Lines, parsed.After);
            _retryAt = Math.Min(2 * _carried.Length, LongestRecord + 1);
        }

        string LineOf(int at) => source.PlaceOf(_position.Lines + source.Head.CountLines(text.Span.Slice(0, at)) + 1);
    }
}
