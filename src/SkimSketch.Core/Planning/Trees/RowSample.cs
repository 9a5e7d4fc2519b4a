using System.Runtime.CompilerServices;
using SkimSketch.Sketches.Hashing;

namespace SkimSketch.Planning.Trees;

/// <summary>
/// A table's rows, added up by their keys. When those no longer fit, it keeps a weighted sample of them: what has a mass below
/// the threshold stays with the probability mass / threshold, and is scaled up to make good the rest. Every total is thus
/// without bias, and no draw moves the answer by more than the threshold. For an exact answer, it keeps a slice instead.
/// </summary>
internal sealed class RowSample
{
    private const double KeptShare = 0.85;

    // An entry's numbers. Only an average has the last three.
    private const int Mass = 0;
    private const int Amount = 1;
    private const int AmountVariance = 2;
    private const int Divisor = 3;
    private const int DivisorVariance = 4;
    private const int Covariance = 5;

    private readonly int _width;
    private readonly int _stride;
    private readonly int _capacity;
    private readonly Coins _coins;
    private ulong[] _keys = [];
    private double[] _numbers = [];

    // Open addressing. Each slot has an entry's number plus one, or zero.
    private int[] _index = [];

    /// <param name="width">The keys of a row.</param>
    /// <param name="hasDivisor">Whether rows have a second amount.</param>
    /// <param name="bytes">How large it may grow.</param>
    /// <param name="coins">Decides what stays.</param>
    public RowSample(int width, bool hasDivisor, long bytes, Coins coins)
    {
        _width = width;
        _stride = hasDivisor ? Covariance + 1 : Divisor;
        _capacity = (int)Math.Min(bytes / ((sizeof(double) * (width + _stride)) + 6), 1 << 25);
        _coins = coins;
        Resize(Math.Min(_capacity, 256));
    }

    /// <summary>If set, it is a slice: of the rows whose keys hash from here to <see cref="SliceEnd"/>.</summary>
    public ulong? SliceStart { get; init; }

    public ulong SliceEnd { get; private set; } = ulong.MaxValue;

    public int Count { get; private set; }

    /// <summary>Zero while nothing has been left to chance.</summary>
    public double Threshold { get; private set; }

    private int Room => _numbers.Length / _stride;

    public ulong KeyOf(int entry, int key) => _keys[(entry * _width) + key];

    /// <summary>A combination of an entry's two amounts.</summary>
    public double Total(int entry, Mix mix)
    {
        ReadOnlySpan<double> numbers = NumbersOf(entry);
        return (mix.OfAmount * numbers[Amount]) + (_stride > Divisor ? mix.OfDivisor * numbers[Divisor] : 0);
    }

    /// <summary>Estimates the variance that sampling gave to <see cref="Total"/>, with that of entries that are gone.</summary>
    public double Variance(int entry, Mix mix)
    {
        ReadOnlySpan<double> numbers = NumbersOf(entry);
        double variance = mix.OfAmount * mix.OfAmount * numbers[AmountVariance];
        if (_stride > Divisor)
        {
            variance += mix.OfDivisor * ((mix.OfDivisor * numbers[DivisorVariance]) + (2 * mix.OfAmount * numbers[Covariance]));
        }

        return Math.Max(0, variance);
    }

    public double MassOf(int entry) => _numbers[entry * _stride];

    /// <summary>Draws whether a row is to be added. Its mass is the most that it can add to the answer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Takes(double mass) => mass > Threshold * _coins.Uniform();

    /// <summary>Adds a row that was taken.</summary>
    [MethodImpl(Hot.Loop)]
    public void Add(ReadOnlySpan<ulong> keys, double mass, double amount, double divisor)
    {
        ulong hash = HashOf(keys);
        if (hash < SliceStart || hash > SliceEnd)
        {
            return;
        }

        Span<double> row = [mass, amount, 0, divisor, 0, 0];
        ScaleUp(row);
        int slot = Seek(hash, keys);
        if (_index[slot] == 0)
        {
            keys.CopyTo(_keys.AsSpan(Count * _width));
            NumbersOf(Count).Clear();
            Count++;
            _index[slot] = Count;
        }

        Span<double> numbers = NumbersOf(_index[slot] - 1);
        for (int i = 0; i < numbers.Length; i++)
        {
            numbers[i] += row[i];
        }

        while (Count == Room)
        {
            MakeRoom();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong HashOf(ReadOnlySpan<ulong> keys)
    {
        ulong hash = 0;
        foreach (ulong key in keys)
        {
            hash = SeedSequence.Mix(hash ^ key);
        }

        return hash;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> NumbersOf(int entry) => _numbers.AsSpan(entry * _stride, _stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<ulong> KeysOf(int entry) => _keys.AsSpan(entry * _width, _width);

    // Horvitz and Thompson: x, kept with the probability p, stands for x/p, and (x/p)²(1 - p) estimates the variance of that.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ScaleUp(Span<double> numbers)
    {
        if (numbers[Mass] >= Threshold)
        {
            return;
        }

        double chance = numbers[Mass] / Threshold;
        foreach (ref double number in numbers)
        {
            number /= chance;
        }

        numbers[AmountVariance] += numbers[Amount] * numbers[Amount] * (1 - chance);
        if (numbers.Length > Divisor)
        {
            numbers[DivisorVariance] += numbers[Divisor] * numbers[Divisor] * (1 - chance);
            numbers[Covariance] += numbers[Amount] * numbers[Divisor] * (1 - chance);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Seek(ulong hash, ReadOnlySpan<ulong> keys)
    {
        // The low bits, since a slice fixes the high ones.
        int slot = (int)(((uint)hash * (ulong)_index.Length) >> 32);
        while (_index[slot] != 0 && !KeysOf(_index[slot] - 1).SequenceEqual(keys))
        {
            slot = slot + 1 == _index.Length ? 0 : slot + 1;
        }

        return slot;
    }

    [MethodImpl(Hot.Loop)]
    private void MakeRoom()
    {
        if (Room < _capacity)
        {
            Resize((int)Math.Min(4L * Room, _capacity));
            return;
        }

        if (SliceStart is { } start)
        {
            SliceEnd = start + (ulong)((SliceEnd - start) * KeptShare);
        }
        else
        {
            Threshold = ThresholdThatKeeps(KeptShare * Count);
        }

        int kept = 0;
        for (int entry = 0; entry < Count; entry++)
        {
            if (SliceStart is null ? Takes(MassOf(entry)) : HashOf(KeysOf(entry)) <= SliceEnd)
            {
                KeysOf(entry).CopyTo(KeysOf(kept));
                NumbersOf(entry).CopyTo(NumbersOf(kept));
                ScaleUp(NumbersOf(kept));
                kept++;
            }
        }

        Count = kept;
        Resize(Room);
    }

    // Solves Σ min(1, mass / threshold) = entries from above: each step leaves out those that are sure to stay.
    [MethodImpl(Hot.Loop)]
    private double ThresholdThatKeeps(double entries)
    {
        double threshold = double.PositiveInfinity;
        while (true)
        {
            double lightMass = 0;
            int heavy = 0;
            for (int entry = 0; entry < Count; entry++)
            {
                double mass = MassOf(entry);
                heavy += mass >= threshold ? 1 : 0;
                lightMass += mass >= threshold ? 0 : mass;
            }

            double next = lightMass / (entries - heavy);
            if (!(next < 0.99 * threshold))
            {
                return Math.Max(Threshold, next);
            }

            threshold = next;
        }
    }

    [MethodImpl(Hot.Loop)]
    private void Resize(int entries)
    {
        if (entries == Room)
        {
            _index.AsSpan().Clear();
        }
        else
        {
            Array.Resize(ref _keys, entries * _width);
            Array.Resize(ref _numbers, entries * _stride);
            _index = new int[entries + (entries / 2)];
        }

        for (int entry = 0; entry < Count; entry++)
        {
            _index[Seek(HashOf(KeysOf(entry)), KeysOf(entry))] = entry + 1;
        }
    }
}

/// <summary>A linear combination of the two amounts of an average: the sum of the values, and their number.</summary>
internal readonly record struct Mix(double OfAmount, double OfDivisor)
{
    public static Mix Amount => new(1, 0);

    public static Mix Divisor => new(0, 1);
}
