using System.IO.Hashing;
using System.Text;
using SkimSketch.Rows;
using SkimSketch.Sketches;
using SkimSketch.Sources.Resuming;

namespace SkimSketch.Scanning;

/// <summary>The ledgers of the sketches that one scan feeds, as a source sees them.</summary>
internal sealed class SketchHistory(RowSpec spec, IReadOnlyList<SketchDraft> drafts) : IReadHistory
{
    private readonly List<(ReadMark Mark, Func<ReadMark, bool> IsReplaced)> _recorded = [];

    public IReadOnlyList<ReadMark> Marks => drafts.Count == 0 ? [] : [.. MarksOf(drafts[0])];

    public ulong Selection => XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(spec.Selection));

    public bool AllHave(Func<ReadMark, bool> isWanted) => drafts.All(draft => MarksOf(draft).Any(isWanted));

    public void Record(ReadMark mark, Func<ReadMark, bool> isReplaced) => _recorded.Add((mark, isReplaced));

    /// <summary>What writes the recorded marks into a sketch, or null if there are none.</summary>
    public Action<SketchState>? ChangeFor(SketchDraft draft)
    {
        if (_recorded.Count == 0)
        {
            return null;
        }

        ulong purpose = PurposeOf(draft);
        ReadLedger ledger = draft.Sketch.Read(state => state.Ledger);
        if (spec.EveryColumn is not null && ledger.Marks.Count == 0)
        {
            // A column that first turns up in this file has, in effect, read the earlier files too.
            ledger = new ReadLedger([.. Marks.Select(old => old with { Purpose = purpose })]);
        }

        foreach ((ReadMark mark, Func<ReadMark, bool> isReplaced) in _recorded)
        {
            ReadMark? replaced = ledger.Marks.FirstOrDefault(old => old.Purpose == purpose && isReplaced(old));
            ledger = ledger.With(mark with { Purpose = purpose }, replaced);
        }

        return state => state.Ledger = ledger;
    }

    public void ForgetRecorded() => _recorded.Clear();

    private ulong PurposeOf(SketchDraft draft)
    {
        string key = string.Join("\n", draft.Key.Select(name => name.Trim())).ToUpperInvariant();
        return XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(key), spec.Sign);
    }

    private IEnumerable<ReadMark> MarksOf(SketchDraft draft)
    {
        ulong purpose = PurposeOf(draft);
        return draft.Sketch.Read(state => state.Ledger).Marks.Where(mark => mark.Purpose == purpose);
    }
}
