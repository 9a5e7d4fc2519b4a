using System.Runtime.CompilerServices;
using SkimSketch.Sketches;

namespace SkimSketch.Estimation.Investigation.Links;

/// <summary>
/// Estimates how many keys each two columns share. A few hundred keys of every column go into one index, and each column's
/// sample is run past it once, so that columns with nothing in common cost nothing.
/// </summary>
internal sealed class Overlaps
{
    private const int IndexedKeys = 512;
    private const int LookedUpKeys = 16;

    private readonly IReadOnlyList<ColumnProfile> _columns;
    private readonly Dictionary<ulong, List<int>> _holders = [];
    private readonly ulong[][] _lookedUp;

    public Overlaps(IReadOnlyList<ColumnProfile> columns, CancellationToken cancellation)
    {
        _columns = columns;
        _lookedUp = new ulong[columns.Count][];
        for (int column = 0; column < columns.Count; column++)
        {
            cancellation.ThrowIfCancellationRequested();
            _lookedUp[column] = SomeKeys(columns[column]);
            foreach (ulong key in columns[column].Sample.Keys.Take(IndexedKeys))
            {
                if (!_holders.TryGetValue(key, out List<int>? holders))
                {
                    holders = [];
                    _holders[key] = holders;
                }

                holders.Add(column);
            }
        }
    }

    /// <summary>The columns of other tables that have fewer keys than this one and share some, with about how many.</summary>
    public IEnumerable<(ColumnProfile Column, double SharedKeys)> Within(int index)
    {
        ColumnProfile many = _columns[index];
        int[] found = Count(many.Sample.Keys);
        var counts = new Lazy<FrequencyReader>(() => new FrequencyReader(many.State, confidence: 1 - 1e-6));
        for (int other = 0; other < _columns.Count; other++)
        {
            ColumnProfile few = _columns[other];
            bool hasFewer = few.Distinct < many.Distinct || (few.Distinct == many.Distinct && other < index);
            if (!hasFewer || few.Table == many.Table)
            {
                continue;
            }

            // Half a miss is added to a sample, so that one lucky key does not speak for a whole column.
            int judged = Judged(few.Sample.Keys, many.Sample.Share);
            double contained = found[other] / Math.Max(1, judged + (judged < few.Distinct ? 0.5 : 0));
            if (judged < LookedUpKeys && many.Sample.Share < 1 && _lookedUp[other] is { Length: > 0 } keys)
            {
                // The sample says little of so few keys, but the sketch also knows those that are heavy in it.
                contained = Math.Max(contained, (double)keys.Count(key => counts.Value.Read(key).Lower > 0) / keys.Length);
            }

            if (contained > 0)
            {
                yield return (few, Math.Min(1, contained) * few.Distinct);
            }
        }
    }

    private static ulong[] SomeKeys(ColumnProfile column)
    {
        List<ulong> keys = [];
        if (column.State.Exact is { } exact)
        {
            foreach ((ulong key, Tally tally) in exact)
            {
                if (keys.Count == LookedUpKeys)
                {
                    break;
                }

                if (tally.Count > 0)
                {
                    keys.Add(key);
                }
            }
        }

        return [.. keys];
    }

    /// <summary>How many of a column's indexed keys lie where another's sample would hold them.</summary>
    private static int Judged(ulong[] keys, double share)
    {
        int indexed = Math.Min(IndexedKeys, keys.Length);
        int place = share < 1 ? Array.BinarySearch(keys, 0, indexed, (ulong)(share * ulong.MaxValue)) : indexed;
        return place < 0 ? ~place : place;
    }

    [MethodImpl(Hot.Loop)]
    private int[] Count(ulong[] keys)
    {
        var found = new int[_columns.Count];
        foreach (ulong key in keys)
        {
            if (_holders.TryGetValue(key, out List<int>? holders))
            {
                foreach (int column in holders)
                {
                    found[column]++;
                }
            }
        }

        return found;
    }
}
