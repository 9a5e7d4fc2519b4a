using System.Runtime.CompilerServices;
using SkimSketch.Estimation.Investigation;

namespace SkimSketch.Planning.Exact;

/// <summary>Gathers the largest keys of a sliced join, in memory for little more than those.</summary>
internal sealed class ExactKeys(int top, bool unmatched)
{
    private readonly List<Entry> _kept = [];
    private Entry? _least;
    private long _count;
    private double _joinRows;

    [MethodImpl(Hot.Loop)]
    public void Add(ulong key, long left, long right)
    {
        double rows = (double)left * right;
        _joinRows += rows;
        if (unmatched ? left <= 0 || right > 0 : rows <= 0)
        {
            return;
        }

        _count++;
        var entry = new Entry(key, left, right, unmatched ? left : rows);
        if (_least is not { } least || Compare(entry, least) < 0)
        {
            _kept.Add(entry);
        }

        if (_kept.Count > (2L * top) + 1024)
        {
            Trim();
            _least = _kept.LastOrDefault();
        }
    }

    /// <summary>The keys, with the names that the pair's sketches have for them.</summary>
    public KeyList<JoinKey> ToList(SketchPair pair)
    {
        Trim();
        var left = new FrequencyReader(pair.Left.Snapshot());
        var right = new FrequencyReader(pair.Right.Snapshot());
        double total = unmatched ? pair.Left.Count : _joinRows;
        string leftName = pair.Left.Name;
        string rightName = pair.Right.Name;
        return new KeyList<JoinKey>([.. _kept.Select(Describe)], _count - _kept.Count, IsWhole: true);

        JoinKey Describe(Entry entry) =>
            new()
            {
                Fingerprint = entry.Key,
                Name = left.NameOf(entry.Key) ?? right.NameOf(entry.Key),
                LeftCount = entry.Left,
                RightCount = entry.Right,
                JoinRows = (double)entry.Left * entry.Right,
                Share = entry.Size / total,
                IsExact = true,
                IsCertain = true,
                Left = leftName,
                Right = rightName,
            };
    }

    // Ties go by fingerprint, so that the choice does not depend on the slices.
    private static int Compare(Entry a, Entry b) => a.Size != b.Size ? b.Size.CompareTo(a.Size) : a.Key.CompareTo(b.Key);

    private void Trim()
    {
        _kept.Sort(Compare);
        int kept = Math.Max(0, Math.Min(top, _kept.Count));
        _kept.RemoveRange(kept, _kept.Count - kept);
    }

    private readonly record struct Entry(ulong Key, long Left, long Right, double Size);
}
