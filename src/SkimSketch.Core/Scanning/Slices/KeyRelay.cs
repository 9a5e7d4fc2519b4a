using SkimSketch.Sketches;

namespace SkimSketch.Scanning.Slices;

/// <summary>
/// Hands keys and their amounts to functions on another thread, in their order. One load is gathered while the one before it is
/// worked on. A relay that is abandoned needs no cleaning up: its last load ends within milliseconds.
/// </summary>
internal sealed class KeyRelay
{
    // Enough work to be worth waking a thread for.
    private const int KeysPerLoad = 1 << 16;

    private Load _gathering = new();
    private Load _sent = new();
    private Task _work = Task.CompletedTask;

    public void Send(KeyBatch keys, Action<KeyBatch> take)
    {
        _gathering.Add(keys, take);
        if (_gathering.Size >= KeysPerLoad)
        {
            _work.GetAwaiter().GetResult();
            Load full = _gathering;
            _gathering = _sent;
            _sent = full;
            _work = Task.Run(full.Deliver);
        }
    }

    /// <summary>Returns when all that was sent has been taken, and throws what taking it threw.</summary>
    public void Finish()
    {
        _work.GetAwaiter().GetResult();
        _gathering.Deliver();
    }

    private sealed class Load
    {
        // An empty batch takes room too.
        private const int LeastSize = 64;

        private readonly List<KeyBatch> _copies = [];
        private readonly List<Action<KeyBatch>> _takers = [];

        public int Size { get; private set; }

        public void Add(KeyBatch keys, Action<KeyBatch> take)
        {
            if (_copies.Count == _takers.Count)
            {
                _copies.Add(new KeyBatch());
            }

            _copies[_takers.Count].CopyUnnamed(keys);
            _takers.Add(take);
            Size += Math.Max(keys.Count, LeastSize);
        }

        public void Deliver()
        {
            for (int i = 0; i < _takers.Count; i++)
            {
                _takers[i](_copies[i]);
            }

            _takers.Clear();
            Size = 0;
        }
    }
}
