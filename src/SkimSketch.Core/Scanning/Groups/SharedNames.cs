using SkimSketch.Sketches;

namespace SkimSketch.Scanning.Groups;

/// <summary>
/// Keeping a key's name takes longer than counting it, and a key is new in each of its groups. So the groups that one run makes
/// share an allowance for names. Those that it was given keep their own.
/// </summary>
/// <param name="template">What each new group starts as.</param>
/// <param name="drafts">The given groups, to which the new ones will be added.</param>
internal sealed class SharedNames(Sketch template, IReadOnlyList<SketchDraft> drafts)
{
    private const int SharedRoom = 8 * KeyNames.Capacity;
    private const int LeastRoom = 256;
    private const long SharedRestBytes = 32 << 20;
    private const int KeysPerCheck = 1 << 17;

    private readonly int _given = drafts.Count;
    private long _keysSinceCheck;

    private IEnumerable<SketchDraft> Made => drafts.Skip(_given);

    /// <summary>Notes that a group was added.</summary>
    public void MakeRoom()
    {
        int room = template.Read(state => state.Names?.Room ?? 0);
        if (room <= LeastRoom || room * (drafts.Count - _given) <= SharedRoom)
        {
            return;
        }

        foreach (Sketch sketch in Made.Select(draft => draft.Current).Append(template))
        {
            sketch.Write(room / 2, static (state, half) => state.Names?.Room = Math.Min(state.Names.Room, half));
        }
    }

    /// <summary>Notes that keys were fed. Past the allowance, only small groups go on naming every key.</summary>
    public void Spend(long keys)
    {
        _keysSinceCheck += keys;
        if (_keysSinceCheck < KeysPerCheck)
        {
            return;
        }

        _keysSinceCheck = 0;
        long total = Made.Sum(RestBytesOf);
        if (total > Math.Max(SharedRestBytes, 4 * template.Memory))
        {
            long small = total / (2 * (drafts.Count - _given));
            IEnumerable<SketchDraft> large = Made.Where(draft => RestBytesOf(draft) > small);
            foreach (Sketch sketch in large.Select(draft => draft.Writable()).Append(template))
            {
                sketch.Write(0, static (state, _) => state.Names?.GiveUpRest());
            }
        }
    }

    private static long RestBytesOf(SketchDraft draft) => draft.Current.Read(state => state.Names?.Rest?.Bytes ?? 0);
}
