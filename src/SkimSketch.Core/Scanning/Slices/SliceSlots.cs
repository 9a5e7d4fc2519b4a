using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SkimSketch.Sketches;

namespace SkimSketch.Scanning.Slices;

/// <summary>
/// Slots that each hold a key and its tallies in two tables, 0 and 1. The array is far larger than any cache, so all of a slot
/// lies side by side and costs one miss.
/// </summary>
internal sealed class SliceSlots
{
    private const int WordBytes = 16;

    private readonly Word[] _words;
    private readonly int _stride;

    // Where each table's values are within a slot; zero if it has none.
    private readonly int _firstValues;
    private readonly int _secondValues;

    // What does not fit 32 bits: of each table's rows, and then of its rows with a value.
    private readonly long[]?[] _excess = new long[]?[4];
    private bool _hasExcess;

    public SliceSlots(int length, bool firstHasValues, bool secondHasValues)
    {
        Length = length;
        _stride = BytesEach(firstHasValues, secondHasValues) / WordBytes;
        _firstValues = firstHasValues ? 1 : 0;
        _secondValues = secondHasValues ? _stride - 1 : 0;
        _words = new Word[length * _stride];
    }

    public int Length { get; }

    public static int BytesEach(bool firstHasValues, bool secondHasValues) =>
        WordBytes * (1 + (firstHasValues ? 1 : 0) + (secondHasValues ? 1 : 0));

    /// <summary>Zero in a vacant slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref ulong Key(int slot) => ref _words[slot * _stride].Key;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int slot)
    {
        // A search often runs on into the next cache line.
        Hot.Prefetch(ref _words[slot * _stride]);
        Hot.Prefetch(ref _words[Math.Min((slot * _stride) + 3, _words.Length - 1)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Tally Get(int slot, int table)
    {
        long rows = Rows(slot, table) + Excess(slot, table);
        int at = table == 0 ? _firstValues : _secondValues;
        ref Word values = ref _words[(slot * _stride) + at];
        return at == 0 ? new Tally(rows) : new Tally(rows, values.Valued + Excess(slot, 2 + table), values.Sum, values.SumError);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int slot, int table, in Tally change)
    {
        Add(ref Rows(slot, table), change.Count, slot, table);
        if (change.Valued != 0 || change.Sum != 0)
        {
            AddValues(slot, table, change);
        }
    }

    /// <summary>Moves a slot's content to a vacant slot, here or in an array of the same kind.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Move(int slot, SliceSlots target, int targetSlot)
    {
        for (int word = 0; word < _stride; word++)
        {
            target._words[(targetSlot * _stride) + word] = _words[(slot * _stride) + word];
        }

        for (int kind = 0; _hasExcess && kind < _excess.Length; kind++)
        {
            target.AddExcess(targetSlot, kind, Excess(slot, kind));
        }

        Vacate(slot);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Vacate(int slot)
    {
        for (int word = 0; word < _stride; word++)
        {
            _words[(slot * _stride) + word] = default;
        }

        for (int kind = 0; _hasExcess && kind < _excess.Length; kind++)
        {
            _excess[kind]?[slot] = 0;
        }
    }

    public void Clear()
    {
        Array.Clear(_words, 0, _words.Length);
        foreach (long[] excess in _excess.OfType<long[]>())
        {
            Array.Clear(excess, 0, Length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref int Rows(int slot, int table) =>
        ref table == 0 ? ref _words[slot * _stride].FirstRows : ref _words[slot * _stride].SecondRows;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Excess(int slot, int kind) => _hasExcess && _excess[kind] is { } excess ? excess[slot] : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(ref int count, long change, int slot, int kind)
    {
        long total = count + change;
        count = (int)total;
        if (count != total)
        {
            AddExcess(slot, kind, total - count);
        }
    }

    private void AddExcess(int slot, int kind, long change)
    {
        if (change != 0)
        {
            (_excess[kind] ??= new long[Length])[slot] += change;
            _hasExcess = true;
        }
    }

    [MethodImpl(Hot.Loop)]
    private void AddValues(int slot, int table, in Tally change)
    {
        int at = table == 0 ? _firstValues : _secondValues;
        if (at > 0)
        {
            ref Word values = ref _words[(slot * _stride) + at];
            Tally sum = new Tally(0, values.Valued + Excess(slot, 2 + table), values.Sum, values.SumError) + change;
            values.Sum = sum.Sum;
            values.SumError = sum.SumError;
            Add(ref values.Valued, change.Valued, slot, 2 + table);
        }
    }

    // A slot's first word has the key and the rows. Each further one has the values of a table.
    [StructLayout(LayoutKind.Explicit, Size = WordBytes)]
    private struct Word
    {
        [FieldOffset(0)]
        public ulong Key;

        [FieldOffset(8)]
        public int FirstRows;

        [FieldOffset(12)]
        public int SecondRows;

        [FieldOffset(0)]
        public double Sum;

        [FieldOffset(8)]
        public float SumError;

        [FieldOffset(12)]
        public int Valued;
    }
}
