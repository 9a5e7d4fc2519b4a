using System.Runtime.CompilerServices;
using SkimSketch.Rows;
using SkimSketch.Rows.Groups;
using SkimSketch.Sketches;

namespace SkimSketch.Scanning.Groups;

/// <summary>The keys of one batch, dealt out to its groups on the worker that parsed it.</summary>
internal sealed class GroupBatches
{
    private KeyBatch[] _parts = [];

    /// <summary>The keys of a group that has a row which passed the filter, by its number in the batch.</summary>
    public KeyBatch this[int number] => _parts[number];

    /// <summary>The skipped rows whose group is not known.</summary>
    public long SkippedElsewhere { get; private set; }

    public static GroupBatches Of(KeyedRows rows) => (GroupBatches)(rows.SinkState ??= new GroupBatches());

    public void Deal(KeyedRows rows)
    {
        KeyColumn column = rows.Keys[0];
        ReadOnlySpan<BatchGroup> groups = rows.Groups!.Groups;
        ReadOnlySpan<int> numbers = rows.Groups.Numbers;
        int passed = rows.Groups.PassedCount;
        if (_parts.Length < passed)
        {
            _parts = [.. _parts, .. Enumerable.Range(0, passed).Select(_ => new KeyBatch { Names = column.Batch.Names })];
        }

        SkippedElsewhere = rows.Skipped;
        for (int number = 0; number < passed; number++)
        {
            _parts[number].Clear();
        }

        column.Batch.DealOut(numbers, _parts);
        for (int number = 0; number < passed; number++)
        {
            rows.Amounts.CopyTo(_parts[number]);
        }

        foreach (int row in column.EmptyRows)
        {
            (long weight, double value) = rows.Amounts[row];
            _parts[numbers[row]].Nulls = StreamTotals.AddChecked(_parts[numbers[row]].Nulls, Tally.OfRow(weight, value));
        }

        foreach (int row in column.SkippedRows)
        {
            _parts[numbers[row]].Skipped++;
        }

        if (rows.Skipped > 0)
        {
            CountBadAmounts(rows, groups.Slice(0, passed));
        }
    }

    // They passed the filter and have a group, but are not among the kept rows.
    [MethodImpl(Hot.Loop)]
    private void CountBadAmounts(KeyedRows rows, ReadOnlySpan<BatchGroup> groups)
    {
        SkippedElsewhere += rows.Kept.Count;
        for (int number = 0; number < groups.Length; number++)
        {
            _parts[number].Skipped += groups[number].Passed;
            SkippedElsewhere -= groups[number].Passed;
        }

        foreach (int row in rows.Kept.Rows)
        {
            _parts[rows.Groups!.Numbers[row]].Skipped--;
        }
    }
}
