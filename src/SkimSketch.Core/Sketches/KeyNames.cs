using System.Runtime.CompilerServices;
using System.Text;
using SkimSketch.Keys;
using SkimSketch.Sketches.Counters;
using SkimSketch.Sketches.Hybrid;

namespace SkimSketch.Sketches;

/// <summary>
/// The text of some keys, as first seen. When the store fills, it keeps the heaviest half and a random quarter (the lowest
/// fingerprints), and from then on admits only keys that would have made that cut. While the sketch is exact, the other names
/// go to a log, as far as they fit a second memory.
/// </summary>
internal sealed class KeyNames(long countBar = 1, ulong sliceBar = KeyEncoder.Vacant)
{
    public const int Capacity = 4096;
    public const int MostCharacters = 256;

    private const int LookUpEvery = 32;

    // Linear probing at no more than half load; this is looked up for most rows of a skewed stream.
    private ulong[] _keys = new ulong[16];
    private string?[] _names = new string?[16];

    // About how many names in the log are of deleted keys, or are there twice.
    private long _staleNames;
    private long _textBytes;

    /// <summary>The most entries: less than <see cref="Capacity"/> where many sketches share their memory.</summary>
    public int Room { get; set; } = Capacity;

    /// <summary>False once the log has been given up.</summary>
    public bool KeepsRest { get; private set; } = true;

    public int Count { get; private set; }

    /// <summary>The names that did not make the cut. They are in neither <see cref="Entries"/> nor <see cref="Bytes"/>.</summary>
    public NameLog? Rest { get; set; }

    public long CountBar { get; private set; } = countBar;

    public ulong SliceBar { get; private set; } = sliceBar;

    public long Bytes => (_keys.Length * 16L) + _textBytes;

    /// <summary>In the order of their fingerprints.</summary>
    public IEnumerable<(ulong Key, string Name)> Entries => SortedKeys().Select(key => (key, _names[Seek(key)]!));

    private int KeptHeaviest => Room / 2;

    private int KeptSlice => Room / 4;

    public string? this[ulong key] => Rest?[key] ?? _names[Seek(key)];

    /// <summary>The names of all, the earliest spelling winning, cut to size by the keys' merged weights.</summary>
    [MethodImpl(Hot.Loop)]
    public static KeyNames Merge(IReadOnlyList<KeyNames> terms, Synopsis merged, long memory)
    {
        var names = new KeyNames(1, terms.Min(term => term.SliceBar));
        foreach (KeyNames term in terms)
        {
            for (int slot = 0; slot < term._keys.Length; slot++)
            {
                if (term._names[slot] is { } name && names[term._keys[slot]] is null)
                {
                    names.Put(term._keys[slot], name);
                }
            }
        }

        if (names.Count > Capacity)
        {
            names.Prune(merged, memory);
        }

        if (merged is ExactSynopsis exact)
        {
            var all = new NameLog();
            foreach (NameLog log in terms.Select(term => term.Rest).Append(names.Rest).OfType<NameLog>())
            {
                all.AddFrom(log, _ => true, long.MaxValue);
            }

            names.Rest = all.Bytes == 0 ? null : all.Of(exact.Table, memory);
        }

        return names;
    }

    /// <summary>The warning for a list with placeholders.</summary>
    public static string Lost(int keys) =>
        $"{Display.Number(keys)} of the listed keys have no name. A sketch keeps every name only while it is exact and the names "
        + "fit a second -Memory. Make the sketch with more -Memory, or give Get-JoinKey the files.";

    /// <summary>Whether a key that now has <paramref name="count"/> rows lacks a name and deserves one.</summary>
    [MethodImpl(Hot.Loop)]
    public bool Wants(ulong key, long count, long weight)
    {
        // A key that rose one row at a time was looked up as it passed the bar. Far above it, a look now and then is enough.
        bool isHeavy = count >= CountBar && (weight != 1 || count % LookUpEvery == 0 || count - CountBar < LookUpEvery);
        return (isHeavy || (count != 0 && (key < SliceBar || Count < KeptHeaviest))) && _names[Seek(key)] is null;
    }

    /// <summary>A cheap first test for single rows, good until a name is added.</summary>
    public Screen ScreenForOnes() =>
        new(Count < KeptHeaviest || CountBar <= 1 ? KeyEncoder.Vacant : SliceBar, CountBar, LookUpEvery);

    public static string Shorten(string name) =>
        name.Length <= MostCharacters ? name : Display.Cut(name, MostCharacters - 3) + "...";

    /// <summary>A cut spares a pair of surrogates, so it may come one character sooner.</summary>
    public static bool IsShortened(string name) =>
        name.Length >= MostCharacters - 1 && name.EndsWith("...", StringComparison.Ordinal);

    public void Add(ulong key, string name, Synopsis synopsis, long memory)
    {
        if (Count >= Room)
        {
            Prune(synopsis, memory);
        }

        Put(key, Shorten(name));
    }

    public void HalveRoom(Synopsis synopsis, long memory)
    {
        Room /= 2;
        if (Count > Room)
        {
            Prune(synopsis, memory);
        }
    }

    public void GiveUpRest()
    {
        Rest = null;
        KeepsRest = false;
    }

    /// <summary>Keeps the name of a key that <see cref="Wants"/> passed over, if there is room.</summary>
    public void AddToRest(ulong key, ReadOnlySpan<byte> name, KeyTable keys, long memory)
    {
        name = name.Length <= MostCharacters ? name : Encoding.UTF8.GetBytes(Shorten(Encoding.UTF8.GetString(name)));
        Rest ??= new NameLog();
        int bytes = NameLog.BytesFor(name);

        // Sweeping out stale names is slow, so it waits until there are many.
        if (Rest.Bytes + bytes > memory && _staleNames > keys.Count / 16)
        {
            Rest = Rest.Of(keys, memory);
            _staleNames = 0;
        }

        if (Rest.Bytes + bytes <= memory)
        {
            Rest.Add(key, name);
        }
    }

    public void Put(ulong key, string name)
    {
        if (2 * Count >= _keys.Length)
        {
            Grow();
        }

        int slot = Seek(key);
        Count += _names[slot] is null ? 1 : 0;
        _textBytes += BytesOf(name) - BytesOf(_names[slot]);
        _keys[slot] = key;
        _names[slot] = name;
    }

    /// <summary>Makes room when a key is deleted, so that a sliding window keeps naming its current keys.</summary>
    public void Forget(ulong key)
    {
        _staleNames++;
        int slot = Seek(key),
            mask = _keys.Length - 1;
        if (_names[slot] is null)
        {
            return;
        }

        // The rest of the run may have probed past this slot.
        Vacate(slot);
        while (_names[slot = (slot + 1) & mask] is { } name)
        {
            Vacate(slot);
            Put(_keys[slot], name);
        }

        if (Count < KeptHeaviest)
        {
            CountBar = 1;
        }
    }

    public KeyNames Clone() =>
        new(CountBar, SliceBar)
        {
            _keys = (ulong[])_keys.Clone(),
            _names = (string?[])_names.Clone(),
            Count = Count,
            Rest = Rest?.Clone(),
            Room = Room,
            KeepsRest = KeepsRest,
            _staleNames = _staleNames,
            _textBytes = _textBytes,
        };

    private static long BytesOf(string? name) => name is null ? 0 : 24 + (2 * name.Length);

    private void Vacate(int slot)
    {
        _textBytes -= BytesOf(_names[slot]);
        _names[slot] = null;
        Count--;
    }

    private void StartOver(int slots)
    {
        _keys = slots == _keys.Length ? _keys : new ulong[slots];
        _names = new string?[slots];
        _textBytes = 0;
        Count = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Seek(ulong key)
    {
        int mask = _keys.Length - 1,
            slot = (int)((key * 0x9E3779B97F4A7C15) >> 40) & mask;
        while (_keys[slot] != key && _names[slot] is not null)
        {
            slot = (slot + 1) & mask;
        }

        return slot;
    }

    [MethodImpl(Hot.Loop)]
    private void Prune(Synopsis synopsis, long memory)
    {
        ulong[] keys = SortedKeys();
        var names = new string[keys.Length];
        var weights = new long[keys.Length];
        for (int i = 0; i < keys.Length; i++)
        {
            names[i] = _names[Seek(keys[i])]!;
            weights[i] = Bits.Magnitude(synopsis.Weigh(keys[i]));
        }

        long[] ranked = [.. weights];
        Array.Sort(ranked);
        long least = ranked[^KeptHeaviest];
        int ties = Array.LastIndexOf(ranked, least) + 1 - (ranked.Length - KeptHeaviest);
        CountBar = Math.Min(least, long.MaxValue - 1) + 1;
        SliceBar = Math.Min(SliceBar, keys[KeptSlice]);

        StartOver(2 * Room);
        for (int i = 0; i < keys.Length; i++)
        {
            if (weights[i] > least || (weights[i] == least && ties-- > 0) || keys[i] < SliceBar)
            {
                Put(keys[i], names[i]);
            }
            else if (KeepsRest && synopsis is ExactSynopsis exact)
            {
                _staleNames++;
                AddToRest(keys[i], Encoding.UTF8.GetBytes(names[i]), exact.Table, memory);
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    private ulong[] SortedKeys()
    {
        var keys = new ulong[Count];
        for (int slot = 0, next = 0; slot < _keys.Length; slot++)
        {
            if (_names[slot] is not null)
            {
                keys[next++] = _keys[slot];
            }
        }

        Array.Sort(keys);
        return keys;
    }

    private void Grow()
    {
        ulong[] keys = _keys;
        string?[] names = _names;
        StartOver(2 * keys.Length);
        for (int slot = 0; slot < keys.Length; slot++)
        {
            if (names[slot] is { } name)
            {
                Put(keys[slot], name);
            }
        }
    }

    /// <summary>Passes every key that <see cref="Wants"/> would, by its fingerprint or its count, and few others.</summary>
    public readonly record struct Screen(ulong KeysBelow, long CountsFrom, ulong Counts)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MayWantCount(long count) => ((count & (LookUpEvery - 1)) == 0) | ((ulong)(count - CountsFrom) < Counts);
    }
}
