using SkimSketch.Rows;
using SkimSketch.Sources;

namespace SkimSketch.Scanning;

/// <summary>
/// Notices when fields that are used together come from one list of records. A row holds each as a list of its own, so a filter
/// keeps every element or none, and a key of both has every combination. Such fields share a parent and are equally long in
/// every row, while two lists that only stand side by side differ somewhere.
/// </summary>
internal sealed class ListLog
{
    private List<Pair>? _pairs;

    public void Add(KeyedRows rows, Func<int, string> placeOf)
    {
        RowBatch batch = rows.Batch;
        if (!batch.HasArrays || batch.AreListsExplained)
        {
            return;
        }

        _pairs ??= PairsOf(rows.Spec);
        foreach (Pair pair in _pairs)
        {
            int first = batch.Fields.Of(pair.First);
            int second = batch.Fields.Of(pair.Second);
            for (int row = 0; row < batch.Count && pair.IsInStep; row++)
            {
                int length = LengthOf(batch, batch[first, row]);
                pair.IsInStep = length == LengthOf(batch, batch[second, row]);
                pair.Place ??= length > 1 ? placeOf(batch.PositionOf(row)) : null;
            }
        }
    }

    public IEnumerable<string> Warnings()
    {
        if (_pairs?.Find(pair => pair is { IsInStep: true, Place: not null }) is { } found)
        {
            yield return $"{found.Place}: {Display.Quote(found.First)} and {Display.Quote(found.Second)} are lists within one "
                + "row, and are not paired element by element: a filter keeps all their values or none, and a key has every "
                + $"combination. If the elements of {Display.Quote(found.Parent)} are the rows, pipe those in, or give a JSON "
                + "file -RecordPath.";
        }
    }

    private static List<Pair> PairsOf(RowSpec spec)
    {
        List<Pair> pairs = [];
        foreach (KeySpec key in spec.Keys)
        {
            string[] fields = [.. key.Fields, .. spec.Filter?.Fields ?? [], .. spec.Grouping?.Fields ?? []];
            fields = [.. fields.Intersect(spec.Wanted.Columns, StringComparer.OrdinalIgnoreCase)];
            pairs.AddRange(fields.SelectMany((first, i) => fields.Skip(i + 1).Select(second => new Pair(first, second))));
        }

        return pairs.FindAll(pair => pair.Parent.Length > 0);
    }

    private static int LengthOf(RowBatch batch, Cell cell)
    {
        int length = 1;
        for (; cell.Next != 0; length++)
        {
            batch.TryGetNext(ref cell);
        }

        return length;
    }

    private static string ParentOf(string first, string second)
    {
        string[] others = second.Split('.');
        return string.Join(".", first.Split('.').Take(others.Length).TakeWhile(IsShared));

        bool IsShared(string name, int place) => name.Equals(others[place], StringComparison.OrdinalIgnoreCase);
    }

    private sealed class Pair(string first, string second)
    {
        public string First => first;

        public string Second => second;

        public string Parent => ParentOf(first, second);

        public bool IsInStep { get; set; } = true;

        /// <summary>The first row in which they are lists.</summary>
        public string? Place { get; set; }
    }
}
