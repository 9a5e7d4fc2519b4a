using System.Runtime.CompilerServices;
using SkimSketch.Keys;

namespace SkimSketch.Planning.Trees;

/// <summary>A weight for each fingerprint. Weights are doubles, since a product of counts soon outgrows any integer.</summary>
internal sealed class WeightTable
{
    private const ulong Vacant = KeyEncoder.Vacant;
    private const int BytesEach = 16;
    private const int FirstSlots = 256;
    private const double MostLoad = 0.8;

    private readonly int _mostSlots;
    private (ulong Key, double Weight)[] _slots = [];

    /// <param name="bytes">How large it may grow.</param>
    public WeightTable(long bytes)
    {
        _mostSlots = (int)(bytes / BytesEach);
        Capacity = (int)(_mostSlots * MostLoad);
        Resize(Math.Min(FirstSlots, _mostSlots));
    }

    public int Count { get; private set; }

    /// <summary>The most keys that may be added.</summary>
    public int Capacity { get; }

    public IEnumerable<(ulong Key, double Weight)> Entries => _slots.Where(slot => slot.Key != Vacant);

    /// <summary>Zero for a key that is absent.</summary>
    public double this[ulong key]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _slots[Seek(key)].Weight;
    }

    public static WeightTable ForKeys(int keys) => new(BytesEach * (long)((keys + 2) / MostLoad));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(ulong key) => Hot.Prefetch(ref _slots[Home(key)]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AddIfPresent(ulong key, double weight)
    {
        ref (ulong Key, double Weight) slot = ref _slots[Seek(key)];
        if (slot.Key == Vacant)
        {
            return false;
        }

        slot.Weight += weight;
        return true;
    }

    [MethodImpl(Hot.Loop)]
    public void Add(ulong key, double weight)
    {
        if (AddIfPresent(key, weight))
        {
            return;
        }

        if (2 * Count > _slots.Length && _slots.Length < _mostSlots)
        {
            Resize((int)Math.Min(4L * _slots.Length, _mostSlots));
        }

        _slots[Seek(key)] = (key, weight);
        Count++;
    }

    /// <summary>Moves the heaviest keys to a new table, and hands over the others.</summary>
    /// <param name="bytes">The size of the new table, which is left half empty.</param>
    /// <param name="evict">Takes a key that is not kept, and its weight.</param>
    [MethodImpl(Hot.Loop)]
    public WeightTable Skim(long bytes, Action<ulong, double> evict)
    {
        var heavy = new WeightTable(bytes);
        heavy.Resize(heavy._mostSlots);
        int room = heavy.Capacity / 2;
        double bar = WeightExceededBy(room);
        foreach ((ulong key, double weight) in _slots)
        {
            if (Math.Abs(weight) > bar && heavy.Count < heavy.Capacity - 1)
            {
                heavy.Add(key, weight);
            }
            else if (weight != 0)
            {
                evict(key, weight);
            }
        }

        return heavy;
    }

    // Slots are in the order of their hashes, so the first ones are a random sample.
    private double WeightExceededBy(int keys)
    {
        var sample = new double[Math.Min(_slots.Length, 4096)];
        for (int slot = 0; slot < sample.Length; slot++)
        {
            sample[slot] = Math.Abs(_slots[slot].Weight);
        }

        Array.Sort(sample);
        return sample[Math.Max(0, sample.Length - 1 - (int)((long)keys * sample.Length / _slots.Length))];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Home(ulong key) => (int)(((key >> 32) * (ulong)_slots.Length) >> 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Seek(ulong key)
    {
        (ulong Key, double Weight)[] slots = _slots;
        int slot = Home(key);
        while (slots[slot].Key != key && slots[slot].Key != Vacant)
        {
            slot = slot + 1 == slots.Length ? 0 : slot + 1;
        }

        return slot;
    }

    [MethodImpl(Hot.Loop)]
    private void Resize(int length)
    {
        (ulong Key, double Weight)[] old = _slots;
        _slots = new (ulong, double)[length];
        _slots.AsSpan().Fill((Vacant, 0));
        foreach ((ulong Key, double Weight) slot in old)
        {
            if (slot.Key != Vacant)
            {
                _slots[Seek(slot.Key)] = slot;
            }
        }
    }
}
