using SkimSketch.Rows.Groups;
using SkimSketch.Sketches;

namespace SkimSketch.Scanning.Groups;

/// <summary>What a sink keeps for each group of a scan. A group's name is worked out only when it is first met.</summary>
internal sealed class GroupIndex<T>(Func<GroupName, T> create)
    where T : class
{
    private readonly Dictionary<ulong, T> _bySignature = [];
    private readonly Dictionary<string, T> _byIdentity = [];

    public int Count => _byIdentity.Count;

    public IEnumerable<T> All => _byIdentity.Values;

    public static SketchException TooMany(GroupName last) =>
        new(
            SketchError.LimitExceeded,
            $"There are more than {Display.Number(Grouping.MostGroups)} groups of {Display.Quote(last.By.Text)}, the last being "
                + $"{Display.Quote(last.ToString())}. "
                + (last.By.Interval is null ? "Cut dates into buckets with -Interval" : "Give a longer -Interval")
                + ", group by a coarser column, or keep fewer rows with a filter."
        );

    public bool Has(in BatchGroup group) => _bySignature.ContainsKey(group.Signature);

    public T Of(GroupColumn column, in BatchGroup group)
    {
        if (!_bySignature.TryGetValue(group.Signature, out T? entry))
        {
            entry = Of(column.NameOf(group));
            _bySignature.Add(group.Signature, entry);
        }

        return entry;
    }

    public T Of(GroupName name)
    {
        if (!_byIdentity.TryGetValue(name.Identity, out T? entry))
        {
            entry = create(name);
            _byIdentity.Add(name.Identity, entry);
        }

        return entry;
    }
}
