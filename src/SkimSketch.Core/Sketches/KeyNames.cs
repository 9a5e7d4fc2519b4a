using System.Runtime.CompilerServices;
using SkimSketch.Keys;

namespace SkimSketch.Sketches;

/// <summary>
/// The text of some keys, as first seen. When the store fills, it keeps the heaviest half and a random quarter (the lowest
/// fingerprints), and from then on admits only keys that would have made that cut.
/// </summary>
internal sealed class KeyNames(long countBar = 1, ulong sliceBar = KeyEncoder.Vacant)
{
    public const int Capacity = 4096;
    public const int MostCharacters = 256;

    private const int KeptHeaviest = Capacity / 2;
    private const int KeptSlice = Capacity / 4;

    // Linear probing at no more than half load; this is looked up for most rows of a skewed stream.
    private ulong[] _keys = new ulong[16];
    private string?[] _names = new string?[16];

    public int Count { get; private set; }

    public long CountBar { get; private set; } = countBar;

    public ulong SliceBar { get; private set; } = sliceBar;

    public long Bytes => (_keys.Length * 16L) + _names.Sum(name => name is null ? 0 : 24L + (2 * name.Length));

    /// <summary>In the order of their fingerprints.</summary>
    public IEnumerable<(ulong Key, string Name)> Entries =>
        Enumerable.Range(0, _keys.Length).Where(slot => _names[slot] is not null).Select(slot => (Key: _keys[slot], _names[slot]!)).OrderBy(entry => entry.Key);

    public string? this[ulong key] => _names[Seek(key)];

    /// <summary>The names of both, the first's spelling winning, cut to size by the keys' merged weights.</summary>
    public static KeyNames Merge(KeyNames first, KeyNames second, Synopsis merged)
    {
        var names = new KeyNames(1, Math.Min(first.SliceBar, second.SliceBar));
        foreach ((ulong key, string name) in first.Entries.Concat(second.Entries).Where(entry => names[entry.Key] is null))
        {
            names.Put(key, name);
        }

        if (names.Count > Capacity)
        {
            names.Prune(merged);
        }

        return names;
    }

    /// <summary>Whether a key that now has <paramref name="count"/> rows lacks a name and deserves one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Wants(ulong key, long count) =>
        (count >= CountBar || (count != 0 && (key < SliceBar || Count < KeptHeaviest))) && _names[Seek(key)] is null;

    public void Add(ulong key, string name, Synopsis synopsis)
    {
        if (Count >= Capacity)
        {
            Prune(synopsis);
        }

        Put(key, name.Length <= MostCharacters ? name : Display.Cut(name, MostCharacters - 3) + "...");
    }

    public void Put(ulong key, string name)
    {
        if (2 * Count >= _keys.Length)
        {
            Rebuild(2 * _keys.Length, [.. Entries]);
        }

        int slot = Seek(key);
        Count += _names[slot] is null ? 1 : 0;
        (_keys[slot], _names[slot]) = (key, name);
    }

    /// <summary>Makes room when a key is deleted, so that a sliding window keeps naming its current keys.</summary>
    public void Forget(ulong key)
    {
        int slot = Seek(key), mask = _keys.Length - 1;
        if (_names[slot] is null)
        {
            return;
        }

        // The rest of the run may have probed past this slot.
        _names[slot] = null;
        Count--;
        while (_names[slot = (slot + 1) & mask] is { } name)
        {
            _names[slot] = null;
            Count--;
            Put(_keys[slot], name);
        }

        if (Count < KeptHeaviest)
        {
            CountBar = 1;
        }
    }

    public KeyNames Clone() => new(CountBar, SliceBar) { _keys = (ulong[])_keys.Clone(), _names = (string?[])_names.Clone(), Count = Count };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Seek(ulong key)
    {
        int mask = _keys.Length - 1, slot = (int)((key * 0x9E3779B97F4A7C15) >> 40) & mask;
        while (_keys[slot] != key && _names[slot] is not null)
        {
            slot = (slot + 1) & mask;
        }

        return slot;
    }

    private void Prune(Synopsis synopsis)
    {
        (ulong Key, string Name)[] all = [.. Entries];
        long[] weights = Array.ConvertAll(all, entry => Bits.Magnitude(synopsis.Weigh(entry.Key)));
        int[] heaviest = [.. Enumerable.Range(0, all.Length).OrderByDescending(i => weights[i]).Take(KeptHeaviest)];
        CountBar = Math.Min(weights[heaviest[KeptHeaviest - 1]], long.MaxValue - 1) + 1;
        SliceBar = Math.Min(SliceBar, all[KeptSlice].Key);
        Rebuild(2 * Capacity, [.. heaviest.Concat(Enumerable.Range(0, KeptSlice).Where(i => all[i].Key < SliceBar)).Select(i => all[i])]);
    }

    private void Rebuild(int slots, (ulong Key, string Name)[] entries)
    {
        (_keys, _names, Count) = (new ulong[slots], new string?[slots], 0);
        foreach ((ulong key, string name) in entries)
        {
            Put(key, name);
        }
    }
}
