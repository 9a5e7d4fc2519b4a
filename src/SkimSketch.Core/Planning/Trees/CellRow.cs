using System.Runtime.CompilerServices;

namespace SkimSketch.Planning.Trees;

/// <summary>
/// One row of unsigned cells, each the total weight of the keys that hash to it, and so a ceiling for each of them. Cells start
/// at four bits. When one overflows, neighbours merge into cells of twice the width, and a cell of 64 bits is a double.
/// </summary>
internal sealed class CellRow(long bytes, ulong salt)
{
    private const int WordBitsLog = 6;

    private readonly ulong[] _words = new ulong[bytes / sizeof(ulong)];
    private int _widthLog = 2;
    private ulong _mask = 0xF;

    public long Count => (long)_words.Length << (WordBitsLog - _widthLog);

    public double Total { get; private set; }

    public double this[ulong key]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ReadAt(BitOf(key));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(ulong key) => Hot.Prefetch(ref _words[BitOf(key) >> WordBitsLog]);

    /// <param name="key">A fingerprint.</param>
    /// <param name="weight">A whole number, not negative.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ulong key, double weight)
    {
        long bit = BitOf(key);
        if (_widthLog < WordBitsLog && ReadAt(bit) + weight <= (long)_mask)
        {
            _words[bit >> WordBitsLog] += (ulong)(long)weight << (int)bit;
            Total += weight;
        }
        else
        {
            AddLarge(key, weight);
        }
    }

    /// <summary>The variance of a cell drawn at random, which is the noise in a key's reading.</summary>
    [MethodImpl(Hot.Loop)]
    public double Variance()
    {
        double mean = Total / Count;
        double squares = 0;
        for (long cell = 0; cell < Count; cell++)
        {
            squares += Numbers.Square(ReadAt(cell << _widthLog) - mean);
        }

        return squares / (Count - 1);
    }

    // Where the key's cell starts. It lies within the wider cell that takes its place.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long BitOf(ulong key)
    {
        // Multiplying by a random odd number is universal hashing, so rows with different salts collide independently.
        ulong bit = Bits.MultiplyHigh(key * (salt | 1), (ulong)_words.Length << WordBitsLog);
        return (long)bit >> _widthLog << _widthLog;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ReadAt(long bit)
    {
        long cell = (long)((_words[bit >> WordBitsLog] >> (int)bit) & _mask);
        return _widthLog == WordBitsLog ? BitConverter.Int64BitsToDouble(cell) : cell;
    }

    private void AddLarge(ulong key, double weight)
    {
        if (_widthLog < WordBitsLog)
        {
            Widen();
            Add(key, weight);
            return;
        }

        long bit = BitOf(key);
        _words[bit >> WordBitsLog] = (ulong)BitConverter.DoubleToInt64Bits(ReadAt(bit) + weight);
        Total += weight;
    }

    [MethodImpl(Hot.Loop)]
    private void Widen()
    {
        int width = 1 << _widthLog;
        ulong everyOther = ulong.MaxValue / (_mask + 2);
        _widthLog++;
        _mask |= _mask << width;
        foreach (ref ulong word in _words.AsSpan())
        {
            word = (word & everyOther) + ((word >> width) & everyOther);
            if (_widthLog == WordBitsLog)
            {
                word = (ulong)BitConverter.DoubleToInt64Bits(word);
            }
        }
    }
}
