using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using SkimSketch.Keys;

namespace SkimSketch.Sources.Text;

/// <summary>
/// Cuts a text into blocks that end at line breaks, and hands them to the calling thread in order. Helper threads prepare the
/// blocks ahead, and so does the calling thread whenever it would otherwise wait.
/// </summary>
internal sealed class BlockQueue : IDisposable
{
    private readonly DecodedText _source;
    private readonly Block[] _ring;
    private readonly int _blockSize;
    private readonly Action<Block> _prepare;
    private readonly Thread[] _helpers;
    private readonly object _readGate = new();
    private readonly object _gate = new();

    // What follows the last line break that was read.
    private readonly ByteBuffer _uncut = new();
    private long _claimed;
    private long _read;
    private long _finished;
    private volatile bool _isAtEnd;
    private ExceptionDispatchInfo? _failure;

    public BlockQueue(DecodedText source, Block[] ring, int blockSize, int helpers, Action<Block> prepare)
    {
        _source = source;
        _ring = ring;
        _blockSize = blockSize;
        _prepare = prepare;
        _helpers = new Thread[helpers];
        for (int i = 0; i < helpers; i++)
        {
            _helpers[i] = new Thread(Help) { IsBackground = true };
            _helpers[i].Start();
        }
    }

    private Block Head => _ring[_finished % _ring.Length];

    private bool HasRoom => !_isAtEnd && _claimed - _finished < _ring.Length;

    /// <summary>The next block. It is the caller's until <see cref="Release"/>.</summary>
    public Block Next()
    {
        while (true)
        {
            lock (_gate)
            {
                while (_failure is null && !Head.IsReady && !HasRoom)
                {
                    Monitor.Wait(_gate);
                }

                _failure?.Throw();
                if (Head.IsReady)
                {
                    return Head;
                }

                _claimed++;
            }

            PrepareOne();
        }
    }

    public void Release()
    {
        lock (_gate)
        {
            Head.IsReady = false;
            _finished++;

            // Waking a thread is slow enough to be worth doing only for several blocks at a time.
            if (_claimed - _finished <= _ring.Length / 2)
            {
                Monitor.PulseAll(_gate);
            }
        }
    }

    public void Dispose()
    {
        Announce(() => _isAtEnd = true);
        Array.ForEach(_helpers, helper => helper.Join());
    }

    private void Help()
    {
        try
        {
            while (Claim())
            {
                PrepareOne();
            }
        }
        catch (Exception error)
        {
            Announce(() => _failure ??= ExceptionDispatchInfo.Capture(error));
        }
    }

    private bool Claim()
    {
        lock (_gate)
        {
            while (!_isAtEnd && !HasRoom)
            {
                Monitor.Wait(_gate);
            }

            _claimed++;
            return !_isAtEnd;
        }
    }

    [MethodImpl(Hot.Step)]
    private void PrepareOne()
    {
        if (Read() is { } block)
        {
            _prepare(block);
            Announce(() => block.IsReady = true);
        }
    }

    [MethodImpl(Hot.Step)]
    private Block? Read()
    {
        lock (_readGate)
        {
            if (_isAtEnd)
            {
                return null;
            }

            Block block = _ring[_read++ % _ring.Length];
            ByteBuffer text = block.Text;
            text.Clear();
            text.Reserve(_blockSize + Math.Max(_uncut.Length, _blockSize / 32) + BlockParser.Padding);
            text.Append(_uncut.Span);
            int read = 0;
            try
            {
                read = _source.Read(text.Bytes, text.Length, _blockSize);
                text.Length += read;
            }
            finally
            {
                // After a failure too, so that no other thread reads on from a broken stream.
                block.IsLast = read < _blockSize;
                if (block.IsLast)
                {
                    _isAtEnd = true;
                }
            }

            // What ends the text so far goes with the next block. It may be half of a CRLF, or end the last row, which the
            // parser must see in the last block to know it as such.
            int cut = text.Length - (block.IsLast ? 0 : text.Span.EndsWith("\r\n"u8) ? 2 : 1);
            int lastBreak = block.IsLast ? -1 : text.Span.Slice(0, cut).LastIndexOfAny((byte)'\n', (byte)'\r');
            cut = lastBreak >= 0 ? lastBreak + 1 : cut;
            _uncut.Clear();
            _uncut.Append(text.Span.Slice(cut));
            text.Length = cut;
            return block;
        }
    }

    private void Announce(Action change)
    {
        lock (_gate)
        {
            change();
            Monitor.PulseAll(_gate);
        }
    }
}
