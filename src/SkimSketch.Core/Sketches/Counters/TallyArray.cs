using System.Runtime.CompilerServices;

namespace SkimSketch.Sketches.Counters;

/// <summary>Tallies stored by column, so that a sketch without values pays for counts alone.</summary>
internal sealed class TallyArray
{
    private readonly CountArray? _valued;
    private readonly double[] _sums;
    private readonly float[] _sumErrors;

    public TallyArray(int length, bool hasValues)
        : this(length, new CountArray(length), hasValues ? new CountArray(length) : null) { }

    private TallyArray(int length, CountArray counts, CountArray? valued)
    {
        Length = length;
        Counts = counts;
        _valued = valued;
        _sums = valued is null ? [] : new double[length];
        _sumErrors = valued is null ? [] : new float[length];
    }

    public int Length { get; }

    public CountArray Counts { get; }

    public bool HasValues => _valued is not null;

    public bool IsWide
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Counts.Narrow is null || _valued is { Narrow: null };
    }

    public long Bytes =>
        (long)Length * (Counts.BytesEach + (_valued is null ? 0 : _valued.BytesEach + sizeof(double) + sizeof(float)));

    public Tally this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _valued is null ? new(Counts[index]) : new(Counts[index], _valued[index], _sums[index], _sumErrors[index]);
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            Counts[index] = value.Count;
            if (_valued is not null)
            {
                _valued[index] = value.Valued;
                _sums[index] = value.Sum;
                _sumErrors[index] = value.SumError;
            }
        }
    }

    public static int BytesEach(bool hasValues, bool isWide) =>
        ((isWide ? sizeof(long) : sizeof(int)) * (hasValues ? 2 : 1)) + (hasValues ? sizeof(double) + sizeof(float) : 0);

    /// <summary>Returns the new count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Add(int index, in Tally change) => _valued is null ? Counts[index] += change.Count : AddWithValues(index, change);

    public void Move(int from, int to, int count)
    {
        Counts.Move(from, to, count);
        if (_valued is not null)
        {
            _valued.Move(from, to, count);
            Array.Copy(_sums, from, _sums, to, count);
            Array.Copy(_sumErrors, from, _sumErrors, to, count);
        }
    }

    public TallyArray Copy(int length, bool withValues = false)
    {
        var copy = new TallyArray(
            length,
            Counts.Copy(length),
            _valued?.Copy(length) ?? (withValues ? new CountArray(length) : null)
        );
        Array.Copy(_sums, copy._sums, Math.Min(length, _sums.Length));
        Array.Copy(_sumErrors, copy._sumErrors, Math.Min(length, _sums.Length));
        return copy;
    }

    [MethodImpl(Hot.Loop)]
    private long AddWithValues(int index, in Tally change) => (this[index] += change).Count;
}
