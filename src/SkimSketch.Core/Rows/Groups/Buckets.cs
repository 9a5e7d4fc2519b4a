using System.Runtime.CompilerServices;
using SkimSketch.Keys;
using SkimSketch.Sketches;
using SkimSketch.Sources;

namespace SkimSketch.Rows.Groups;

/// <summary>
/// Finds the dates among a batch's group columns, and the bucket of each. Every row is judged by itself, so that the outcome does
/// not depend on how a file is cut into batches.
/// </summary>
internal sealed class Buckets(RowBatch batch, Grouping grouping, int[] slots, Instants instants, NullValues nulls)
{
    /// <summary>The cell is no date.</summary>
    public const long None = -1;

    /// <summary>The cell is the time of the day before it, as in a W3C log, and has gone into that one's bucket.</summary>
    public const long TimeOfDay = -2;

    private readonly long _length = grouping.Interval!.Value.Ticks;
    private readonly Cell[][] _cells = new Cell[slots.Length][];
    private long[] _starts = [];
    private long _lastStart = long.MaxValue;

    /// <summary>The rows that have no date, although none of their columns is empty.</summary>
    public List<int> Undated { get; } = [];

    /// <summary>The start of a cell's bucket, or one of the constants.</summary>
    public long this[int part, int row] => _starts[(row * slots.Length) + part];

    [MethodImpl(Hot.Loop)]
    public void Read()
    {
        if (_starts.Length < batch.Count * slots.Length)
        {
            _starts = new long[2 * batch.Count * slots.Length];
        }

        for (int part = 0; part < slots.Length; part++)
        {
            _cells[part] = batch.Column(slots[part]).ByRow(batch.Count);
        }

        Undated.Clear();
        for (int row = 0; row < batch.Count; row++)
        {
            // A number may as well be an id, so it is a date only if nothing else is.
            Span<long> starts = _starts.AsSpan(row * slots.Length, slots.Length);
            if (!ReadRow(row, starts, numbers: false) && !ReadRow(row, starts, numbers: true) && !HasEmptyPart(row))
            {
                Undated.Add(row);
            }
        }
    }

    public SketchException Refusal(int row)
    {
        IEnumerable<string> texts = slots.Select((_, part) => Utf8Text.Decode(TextOf(part, row)));
        string advice = Instants.TryReadTime(TextOf(0, row), out _)
            ? "It is a time of day. Name the column of its date before it, as in -GroupBy date, time."
            : DateText.Advice(texts.First(), instants.Culture);
        return new SketchException(
            SketchError.InvalidKey,
            $"-Interval needs a date in {Display.List(grouping.Fields)}, and {Display.List(texts)} is no certain one. {advice}"
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool ReadRow(int row, Span<long> starts, bool numbers)
    {
        bool isDated = false;
        for (int part = 0; part < starts.Length; part++)
        {
            starts[part] = None;
            ReadOnlySpan<byte> text = TextOf(part, row);
            bool isInTurn = Instants.IsNumber(text) ? numbers && !isDated : !numbers;
            bool isTyped = _cells[part][row].Kind == CellKind.Typed;
            if (!isInTurn || nulls.IsEmpty(text) || !instants.TryRead(text, isTyped, out long ticks))
            {
                continue;
            }

            isDated = true;
            bool mayHaveTime = part + 1 < starts.Length && ticks % TimeSpan.TicksPerDay == 0;
            if (mayHaveTime && Instants.TryReadTime(TextOf(part + 1, row), out long time))
            {
                starts[part] = BucketOf(ticks + time);
                part++;
                starts[part] = TimeOfDay;
            }
            else
            {
                starts[part] = BucketOf(ticks);
            }
        }

        return isDated;
    }

    // Neighbouring rows are mostly in the same bucket, which spares a division.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long BucketOf(long ticks)
    {
        if ((ulong)(ticks - _lastStart) >= (ulong)_length || _lastStart == 0)
        {
            _lastStart = grouping.BucketOf(ticks);
        }

        return _lastStart;
    }

    private bool HasEmptyPart(int row) => Enumerable.Range(0, slots.Length).Any(part => nulls.IsEmpty(TextOf(part, row)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<byte> TextOf(int part, int row)
    {
        ref readonly Cell cell = ref _cells[part][row];
        return Utf8Text.Trim(batch.TextOf(cell));
    }
}
