using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SkimSketch.Sketches.Counters;

/// <summary>
/// Rows of signed counters in a fixed number of bytes. What is left after skimming is small, so counters start at one
/// byte: four times as many as 32-bit ones, for half the error. The few that outgrow their size move to a side table.
/// When that fills, the rows fold to half their width and the counters double in size.
/// </summary>
internal sealed class PackedRows : ICounterRows
{
    /// <summary>Bytes of counters for each entry of the side table.</summary>
    public const int BytesPerOutlier = 512;

    private readonly int _depth;
    private byte[] _bytes;
    private Dictionary<int, Outlier> _outliers;

    public PackedRows(int depth, int width, int counterSize = 1)
    {
        (_depth, Width, CounterSize) = (depth, width, counterSize);
        _bytes = new byte[depth * width * counterSize];
        _outliers = new Dictionary<int, Outlier>(MostOutliers + depth);
    }

    /// <summary>A power of two.</summary>
    public int Width { get; private set; }

    public int CounterSize { get; private set; }

    /// <summary>The counters in the machine's byte order; an outlier's place holds the least number of its size.</summary>
    public byte[] Raw => _bytes;

    public IEnumerable<(int Index, long Value)> Outliers =>
        _outliers.Keys.OrderBy(index => index).Select(index => (index, this[index]));

    public int MostOutliers => _bytes.Length / BytesPerOutlier;

    public long Bytes => _bytes.Length + (MostOutliers * 32L);

    private long OutlierMark => -1L << ((8 * CounterSize) - 1);

    public long this[int index]
    {
        [MethodImpl(Hot.Loop)]
        get
        {
            long stored = CounterSize switch
            {
                1 => (sbyte)_bytes[index],
                2 => As<short>()[index],
                4 => As<int>()[index],
                _ => As<long>()[index],
            };
            return stored == OutlierMark && _outliers.TryGetValue(index, out Outlier outlier) ? outlier.Value : stored;
        }
        set
        {
            bool fits = CounterSize == sizeof(long) || (value > OutlierMark && value < -OutlierMark);
            if (fits)
            {
                _outliers.Remove(index);
            }
            else
            {
                _outliers[index] = new Outlier(value);
            }

            Store(index, fits ? value : OutlierMark);
        }
    }

    /// <summary>Both sets of rows added up, in the bytes of a row that are given, with counters as small as will do.</summary>
    public static PackedRows Sum(PackedRows first, PackedRows? second, int sign, int rowBytes)
    {
        int width = Math.Min(first.Width, second?.Width ?? int.MaxValue);
        int size = Math.Max(first.CounterSize, second?.CounterSize ?? 1);
        for (; ; size *= 2)
        {
            var sum = new PackedRows(first._depth, Math.Min(width, rowBytes / size), size);
            if (sum.TryFill(first, second, sign))
            {
                return sum;
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    public double Get(int row, int column) => this[(row * Width) + column];

    /// <summary>Returns the counter's new value. Call <see cref="Settle"/> once a key is in all rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Add(int row, uint hash, long change)
    {
        int index = (row * Width) + (int)(hash & (uint)(Width - 1));
        if (CounterSize == 1)
        {
            ref byte counter = ref _bytes[index];
            long sum = (sbyte)counter + change;
            if ((ulong)(sum + sbyte.MaxValue) <= 2 * sbyte.MaxValue && (sbyte)counter != sbyte.MinValue)
            {
                counter = (byte)sum;
                return sum;
            }
        }
        else if (CounterSize == 2)
        {
            ref short counter = ref Unsafe.As<byte, short>(ref _bytes[2 * index]);
            long sum = counter + change;
            if ((ulong)(sum + short.MaxValue) <= 2 * short.MaxValue && counter != short.MinValue)
            {
                counter = (short)sum;
                return sum;
            }
        }

        return this[index] += change;
    }

    [MethodImpl(Hot.Loop)]
    public void Prefetch(int row, ReadOnlySpan<ulong> hashes)
    {
        ref byte first = ref _bytes[row * Width * CounterSize];
        (uint mask, uint size) = ((uint)Width - 1, (uint)CounterSize);
        foreach (ulong hash in hashes)
        {
            Hot.Prefetch(ref Unsafe.Add(ref first, (nint)(((uint)hash & mask) * size)));
        }
    }

    /// <summary>Folds the rows if the side table is over its limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Settle()
    {
        if (_outliers.Count > MostOutliers)
        {
            Fold();
        }
    }

    [MethodImpl(Hot.Loop)]
    public void AddTo(Span<double> target, int row, int firstColumn, double factor)
    {
        int start = (row * Width) + firstColumn;
        if (CounterSize == 1)
        {
            ReadOnlySpan<sbyte> counters = As<sbyte>().Slice(start, target.Length);
            for (int i = 0; i < counters.Length; i++)
            {
                target[i] += factor * (counters[i] == sbyte.MinValue ? this[start + i] : counters[i]);
            }
        }
        else if (CounterSize == 2)
        {
            ReadOnlySpan<short> counters = As<short>().Slice(start, target.Length);
            for (int i = 0; i < counters.Length; i++)
            {
                target[i] += factor * (counters[i] == short.MinValue ? this[start + i] : counters[i]);
            }
        }
        else
        {
            for (int i = 0; i < target.Length; i++)
            {
                target[i] += factor * this[start + i];
            }
        }
    }

    public PackedRows Clone()
    {
        var copy = new PackedRows(_depth, Width, CounterSize);
        _bytes.CopyTo(copy._bytes, 0);
        foreach (KeyValuePair<int, Outlier> outlier in _outliers)
        {
            copy._outliers.Add(outlier.Key, outlier.Value);
        }

        return copy;
    }

    private void Fold()
    {
        PackedRows folded = Sum(this, null, 1, Width * CounterSize);
        (_bytes, _outliers, Width, CounterSize) = (folded._bytes, folded._outliers, folded.Width, folded.CounterSize);
    }

    [MethodImpl(Hot.Loop)]
    private bool TryFill(PackedRows first, PackedRows? second, int sign)
    {
        for (int row = 0; row < _depth; row++)
        {
            for (int column = 0; column < Width; column++)
            {
                Add(row, (uint)column, first.Folded(row, column, Width) + (sign * (second?.Folded(row, column, Width) ?? 0)));
                if (_outliers.Count > MostOutliers)
                {
                    return false;
                }
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Folded(int row, int column, int width)
    {
        long sum = 0;
        for (; column < Width; column += width)
        {
            sum += this[(row * Width) + column];
        }

        return sum;
    }

    private void Store(int index, long value)
    {
        switch (CounterSize)
        {
            case 1:
                _bytes[index] = (byte)value;
                break;
            case 2:
                As<short>()[index] = (short)value;
                break;
            case 4:
                As<int>()[index] = (int)value;
                break;
            default:
                As<long>()[index] = value;
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<T> As<T>()
        where T : struct => MemoryMarshal.Cast<byte, T>(_bytes.AsSpan());

    /// <summary>Packed, which keeps an entry within its 32 bytes when the dictionary rounds its size up to a prime.</summary>
    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private readonly record struct Outlier(long Value);
}
