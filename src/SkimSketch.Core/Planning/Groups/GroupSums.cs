using System.Runtime.CompilerServices;
using SkimSketch.Estimation;
using SkimSketch.Rows;
using SkimSketch.Rows.Groups;
using SkimSketch.Scanning;
using SkimSketch.Scanning.Groups;
using SkimSketch.Scanning.Slices;
using SkimSketch.Sketches;

namespace SkimSketch.Planning.Groups;

/// <summary>One group's part in a join, counted exactly.</summary>
internal sealed class CountedGroup(GroupName name)
{
    public GroupName Name => name;

    public StreamTotals Totals { get; set; } = new();

    public JoinSums Sums { get; } = new();

    /// <summary>The slots of the keys that it has matched in this slice, some of them more than once.</summary>
    public List<int> Slots { get; set; } = [];
}

/// <summary>
/// Joins grouped rows with a slice that holds the right side's keys. A join's sums are linear in the left rows, so a group needs
/// a few numbers and no sketch. It takes one pass for each slice, and is of no use after an input has failed.
/// </summary>
/// <param name="spec">What to take from each row: one key, and a grouping.</param>
/// <param name="memory">What may be spent on telling the distinct keys that each group matches.</param>
internal sealed class GroupSums(RowSpec spec, long memory) : RowSink
{
    private const int PrefetchDistance = 16;
    private const int LeastListed = 1 << 22;

    private readonly GroupIndex<CountedGroup> _groups = new(name => new CountedGroup(name));
    private readonly long _mostListed = Math.Max(LeastListed, memory / (4 * sizeof(int)));
    private KeySlice? _slice;
    private ulong[] _seen = [];
    private long _listed;
    private long _listedAtNextCheck;

    public override RowSpec Spec => spec;

    public IEnumerable<CountedGroup> Groups => _groups.All;

    /// <summary>False if there were too many to tell apart, or if rows were taken back.</summary>
    public bool KnowsMatchedKeys { get; private set; } = true;

    public void BeginSlice(KeySlice slice)
    {
        _slice = slice;
        _seen = new ulong[(slice.Slots / 64) + 1];
        _listedAtNextCheck = LeastListed;
    }

    public void EndSlice()
    {
        RemoveRepeats();
        foreach (CountedGroup group in Groups)
        {
            group.Sums.AddKeys(group.Slots.Count);
            group.Slots = [];
        }

        _listed = 0;
    }

    // The slice's keys do not change during a pass, so the workers can look them up.
    public override void Prepare(KeyedRows rows)
    {
        var matches = (Matches)(rows.SinkState ??= new Matches());
        matches.Find(rows, _slice!);
    }

    public override bool Feed(KeyedRows rows)
    {
        var matches = (Matches)rows.SinkState!;
        ReadOnlySpan<BatchGroup> groups = rows.Groups!.Groups;
        var counted = new CountedGroup[matches.Groups];
        for (int number = 0; number < counted.Length; number++)
        {
            CountedGroup group = _groups.Of(rows.Groups, groups[number]);
            counted[number] = _groups.Count <= Grouping.MostGroups ? group : throw GroupIndex<CountedGroup>.TooMany(group.Name);
            KnowsMatchedKeys &= !matches.Totals[number].HasRemovals;
            if (_slice!.From == 0)
            {
                group.Totals = group.Totals.Plus(matches.Totals[number], 1);
            }
        }

        AddUp(rows.Keys[0].Batch, matches.Found, counted);
        if (_listed > _listedAtNextCheck)
        {
            RemoveRepeats();
            _listedAtNextCheck = Math.Max(LeastListed, 2 * _listed);
        }

        return true;
    }

    [MethodImpl(Hot.Loop)]
    private void AddUp(KeyBatch keys, ReadOnlySpan<Match> found, CountedGroup[] groups)
    {
        KeySlice slice = _slice!;
        for (int i = 0; i < found.Length; i++)
        {
            if (i + PrefetchDistance < found.Length)
            {
                slice.PrefetchTallies(found[i + PrefetchDistance].Slot);
            }

            (int index, int slot, int number) = found[i];
            (long weight, double value) = keys.AmountOf(index);
            Tally row = Tally.OfRow(weight, value);
            Tally partners = slice.Own(slot);
            slice.AddOther(slot, row);
            groups[number].Sums.AddLeftRow(row, partners);
            if (KnowsMatchedKeys && weight > 0 && partners.Count > 0)
            {
                groups[number].Slots.Add(slot);
                _listed++;
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    private void RemoveRepeats()
    {
        _listed = 0;
        foreach (List<int> slots in Groups.Select(group => group.Slots))
        {
            int kept = 0;
            for (int i = 0; i < slots.Count; i++)
            {
                int slot = slots[i];
                slots[kept] = slot;
                kept += (int)(~_seen[slot >> 6] >> slot) & 1;
                _seen[slot >> 6] |= 1UL << slot;
            }

            slots.RemoveRange(kept, slots.Count - kept);
            foreach (int slot in slots)
            {
                _seen[slot >> 6] = 0;
            }

            _listed += kept;
        }

        if (_listed > _mostListed || !KnowsMatchedKeys)
        {
            KnowsMatchedKeys = false;
            _listed = 0;
            foreach (CountedGroup group in Groups)
            {
                group.Slots = [];
            }
        }
    }

    /// <param name="Index">The key's place in its batch.</param>
    /// <param name="Slot">Its place in the slice.</param>
    /// <param name="Group">The number of its group in the batch.</param>
    private readonly record struct Match(int Index, int Slot, int Group);

    private sealed class Matches
    {
        private Match[] _found = [];
        private int _count;

        /// <summary>How many of the batch's groups have a row that passed the filter.</summary>
        public int Groups { get; private set; }

        public StreamTotals[] Totals { get; private set; } = [];

        public ReadOnlySpan<Match> Found => _found.AsSpan(0, _count);

        public void Find(KeyedRows rows, KeySlice slice)
        {
            KeyColumn column = rows.Keys[0];
            ReadOnlySpan<int> numbers = rows.Groups!.Numbers;
            Groups = rows.Groups.PassedCount;
            Totals = Totals.Length < Groups ? new StreamTotals[2 * Groups] : Totals;
            _found = _found.Length < column.Batch.Count ? new Match[2 * column.Batch.Count] : _found;
            Totals.AsSpan(0, Groups).Fill(new StreamTotals());
            LookUp(column.Batch, numbers, slice);
            foreach (int row in column.EmptyRows)
            {
                (long weight, double value) = rows.Amounts[row];
                Totals[numbers[row]].Nulls = StreamTotals.AddChecked(Totals[numbers[row]].Nulls, Tally.OfRow(weight, value));
            }
        }

        [MethodImpl(Hot.Loop)]
        private void LookUp(KeyBatch batch, ReadOnlySpan<int> numbers, KeySlice slice)
        {
            ReadOnlySpan<ulong> keys = batch.Keys;
            int count = 0;
            for (int index = 0; index < keys.Length; index++)
            {
                slice.PrefetchAhead(keys, index);
                int number = numbers[batch.SourceRowOf(index)];
                (long weight, double value) = batch.AmountOf(index);
                Totals[number].AddRow(weight, value);
                int slot = slice.Covers(keys[index]) ? slice.SlotOf(keys[index]) : -1;
                _found[count] = new Match(index, slot, number);
                count += slot >= 0 ? 1 : 0;
            }

            _count = count;
        }
    }
}
