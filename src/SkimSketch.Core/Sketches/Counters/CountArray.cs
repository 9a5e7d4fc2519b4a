using System.Runtime.CompilerServices;

namespace SkimSketch.Sketches.Counters;

/// <summary>Counts that take four bytes each until one of them needs eight.</summary>
internal sealed class CountArray(int length)
{
    private long[]? _wide;

    /// <summary>The counts while they are narrow, else null.</summary>
    public int[]? Narrow { get; private set; } = new int[length];

    public int BytesEach => Narrow is null ? sizeof(long) : sizeof(int);

    private Array Storage => (Array?)Narrow ?? _wide!;

    public long this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Narrow is { } narrow ? narrow[index] : _wide![index];
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            if (Narrow is { } narrow && (int)value == value)
            {
                narrow[index] = (int)value;
            }
            else
            {
                Widen()[index] = value;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int index)
    {
        if (Narrow is { } narrow)
        {
            Hot.Prefetch(ref narrow[index]);
        }
    }

    public void Move(int from, int to, int count)
    {
        if (Narrow is { } narrow)
        {
            narrow.AsSpan(from, count).CopyTo(narrow.AsSpan(to));
        }
        else
        {
            Array.Copy(_wide!, from, _wide!, to, count);
        }
    }

    public CountArray Copy(int newLength)
    {
        var copy = new CountArray(0)
        {
            Narrow = Narrow is null ? null : new int[newLength],
            _wide = Narrow is null ? new long[newLength] : null,
        };
        Array.Copy(Storage, copy.Storage, Math.Min(newLength, Storage.Length));
        return copy;
    }

    public long[] Widen()
    {
        if (_wide is null)
        {
            _wide = Array.ConvertAll(Narrow!, count => (long)count);
            Narrow = null;
        }

        return _wide;
    }
}
