using System.Runtime.ExceptionServices;
using SkimSketch.Keys;
using SkimSketch.Reading.Formats;
using SkimSketch.Reading.Rows;

namespace SkimSketch.Reading.Files;

/// <summary>A place between two records of a file's text.</summary>
/// <param name="Offset">The bytes before it.</param>
/// <param name="Lines">The line breaks before it.</param>
/// <param name="State">What the parser knows there.</param>
internal readonly record struct TextPosition(long Offset, long Lines, ParserState State);

/// <summary>
/// Parses a file on several threads and applies it in order, so that the result does not depend on their number. Each thread
/// takes a block that ends at a line break, and parses it on the guess that it starts at a record under the current header.
/// When its turn comes the guess is checked; if a quoted field or a new header spoiled it, the block is parsed again.
/// </summary>
/// <param name="source">The text, positioned at <paramref name="position"/>.</param>
/// <param name="position">Where reading starts.</param>
/// <param name="blockSize">The bytes that a thread takes at a time.</param>
/// <param name="endIsFinal">Whether a last record without a line break counts, or is left for later.</param>
/// <param name="cancellation">Stops all threads within a block.</param>
internal sealed class BlockPump(TextSource source, TextPosition position, int blockSize, bool endIsFinal, CancellationToken cancellation)
{
    public const int LongestRecord = 64 << 20;

    private readonly object _readGate = new(), _turnGate = new();

    // What follows the last line break that was read, and what the last block applied left unparsed.
    private readonly ByteBuffer _uncut = new(), _carried = new();
    private TextPosition _position = position;
    private long _blocksRead, _turn;
    private bool _isAtEnd;
    private int _retryAt;
    private volatile ExceptionDispatchInfo? _failure;

    /// <summary>Gets a block's rows, its text, and a function that names the line of a position in it.</summary>
    public delegate void Applier(MappedRows rows, ReadOnlySpan<byte> text, Func<long, string> lineOf);

    /// <summary>The length of a text without the NULs that an open IIS log ends in, or the Ctrl+Z that <c>copy</c> appends.</summary>
    public static int WithoutPadding(ReadOnlySpan<byte> text)
    {
        int length = text.Length;
        while (length > 0 && text[length - 1] is 0 or 0x1A)
        {
            length--;
        }

        return length;
    }

    /// <summary>Returns the position after the last complete record.</summary>
    /// <param name="parsers">One for each thread. The first runs on the calling thread.</param>
    /// <param name="apply">Called for each block in order, on any of the threads.</param>
    /// <param name="betweenBlocks">Called on the calling thread only.</param>
    public TextPosition Run(BlockParser[] parsers, Applier apply, Action betweenBlocks)
    {
        Thread[] helpers = [.. parsers.Skip(1).Select(parser => new Thread(() => Work(parser, apply, null, mayGuess: true)) { IsBackground = true })];
        Array.ForEach(helpers, helper => helper.Start());
        Work(parsers[0], apply, betweenBlocks, mayGuess: helpers.Length > 0);
        Array.ForEach(helpers, helper => helper.Join());
        _failure?.Throw();
        return _position;
    }

    private static Parsed Parse(BlockParser parser, ByteBuffer block, bool isFinal, ParserState state)
    {
        block.Reserve(BlockParser.Padding);
        parser.Rows.Begin(block.Bytes);
        try
        {
            int consumed = parser.Parse(block.Bytes, isFinal ? WithoutPadding(block.Span) : block.Length, isFinal, ref state);
            return new Parsed(consumed, FileHead.CountLines(block.Span.Slice(0, consumed)), state, null);
        }
        catch (Exception fault) when (fault is BlockException or SketchException)
        {
            // It may come of a wrong guess, so it waits for the block's turn.
            return new Parsed(0, 0, state, fault);
        }
    }

    private void Work(BlockParser parser, Applier apply, Action? betweenBlocks, bool mayGuess)
    {
        try
        {
            var block = new ByteBuffer();
            while (Take(block) is (long number, bool isLast))
            {
                (ParserState guess, bool isInRecord) = Current();
                Parsed? parsed = mayGuess && !isInRecord ? Parse(parser, block, isLast && endIsFinal, guess) : null;
                if (!AwaitTurn(number))
                {
                    return;
                }

                if (parsed is { } guessed && _carried.Length == 0 && guess == _position.State)
                {
                    Commit(parser, block, guessed, apply);
                }
                else
                {
                    ParseInTurn(parser, block, isLast, apply);
                }

                Announce(() => _turn++);
                betweenBlocks?.Invoke();
            }
        }
        catch (Exception error)
        {
            Announce(() => _failure ??= ExceptionDispatchInfo.Capture(error));
        }
    }

    private (long Number, bool IsLast)? Take(ByteBuffer block)
    {
        lock (_readGate)
        {
            cancellation.ThrowIfCancellationRequested();
            if (_isAtEnd || _failure is not null)
            {
                return null;
            }

            block.Clear();
            block.Append(_uncut.Span);
            block.Reserve(blockSize + BlockParser.Padding);
            int read = source.Read(block.Bytes, block.Length, blockSize);
            block.Length += read;
            _isAtEnd = read < blockSize;

            // A CR at the very end may be half of a CRLF, so it goes with the next block.
            int cut = block.Length - (!_isAtEnd && block.Bytes[block.Length - 1] == '\r' ? 1 : 0);
            int lastBreak = _isAtEnd ? -1 : block.Span.Slice(0, cut).LastIndexOfAny((byte)'\n', (byte)'\r');
            cut = lastBreak >= 0 ? lastBreak + 1 : cut;
            _uncut.Clear();
            _uncut.Append(block.Span.Slice(cut));
            block.Length = cut;
            return (_blocksRead++, _isAtEnd);
        }
    }

    private (ParserState State, bool IsInRecord) Current()
    {
        lock (_turnGate)
        {
            return (_position.State, _carried.Length > 0);
        }
    }

    private bool AwaitTurn(long number)
    {
        // The wait is usually shorter than putting a thread to sleep and waking it.
        for (int spins = 0; spins < 2000 && Volatile.Read(ref _turn) != number; spins++)
        {
            Thread.SpinWait(4);
        }

        lock (_turnGate)
        {
            while (_turn != number && _failure is null)
            {
                Monitor.Wait(_turnGate);
            }

            return _failure is null;
        }
    }

    private void Announce(Action change)
    {
        lock (_turnGate)
        {
            change();
            Monitor.PulseAll(_turnGate);
        }
    }

    private void ParseInTurn(BlockParser parser, ByteBuffer block, bool isLast, Applier apply)
    {
        if (_carried.Length > 0)
        {
            _carried.Append(block.Span);
            block = _carried;
        }

        // A record that spans many blocks is tried again only when it has doubled, which keeps the work linear.
        if (block.Length >= _retryAt || isLast)
        {
            Commit(parser, block, Parse(parser, block, isLast && endIsFinal, _position.State), apply);
        }
    }

    private void Commit(BlockParser parser, ByteBuffer block, Parsed parsed, Applier apply)
    {
        if (parsed.Fault is { } fault)
        {
            throw fault is BlockException located ? located.Reason.At(LineOf(located.Position)) : fault;
        }

        apply(parser.Rows.Output, block.Span.Slice(0, parsed.Consumed), LineOf);
        if (block.Length - parsed.Consumed > LongestRecord)
        {
            throw new SketchException(
                SketchError.LimitExceeded, "The record that starts here is over 64 MB. Look for a quote or bracket that is never closed.").At(LineOf(parsed.Consumed));
        }

        lock (_turnGate)
        {
            _position = new TextPosition(_position.Offset + parsed.Consumed, _position.Lines + parsed.Lines, parsed.State);
            if (block == _carried)
            {
                _carried.RemoveFirst(parsed.Consumed);
            }
            else
            {
                _carried.Append(block.Span.Slice(parsed.Consumed));
            }

            _retryAt = Math.Min(2 * _carried.Length, LongestRecord + 1);
        }

        string LineOf(long at) => $"{Display.File(source.Path)}, line {_position.Lines + FileHead.CountLines(block.Span.Slice(0, (int)at)) + 1}";
    }

    private readonly record struct Parsed(int Consumed, int Lines, ParserState State, Exception? Fault);
}
