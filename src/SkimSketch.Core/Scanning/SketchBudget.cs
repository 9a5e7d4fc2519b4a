namespace SkimSketch.Scanning;

/// <summary>The memory that the sketches of a table's columns, or of its groups, share.</summary>
/// <param name="template">What each of them starts as.</param>
internal sealed class SketchBudget(Sketch template)
{
    /// <summary>All sketches together, names included, stay within this many bytes, or four sketches' memory.</summary>
    private const long Bytes = 256 << 20;
    private const int KeysPerCheck = 1 << 18;

    private long _keysSinceCheck;

    public bool HasShrunk { get; set; }

    /// <summary>Refuses more sketches of a kind that takes all its memory at once, and cannot give any back.</summary>
    /// <param name="count">How many there would be.</param>
    /// <param name="each">What each is of.</param>
    /// <param name="remedy">How to have fewer.</param>
    public void Admit(int count, string each, string remedy)
    {
        bool isFixed = template.Algorithm != SketchAlgorithm.Hybrid || template.Read(state => state.Against) is not null;
        long bytes = template.MemoryUsed * count;
        if (isFixed && bytes > 4 * Math.Max(Bytes, template.MemoryUsed))
        {
            throw new SketchException(
                SketchError.LimitExceeded,
                $"One sketch for each {each} would take over {Display.Number(bytes)} bytes. {remedy}, or lower -Memory."
            );
        }
    }

    /// <summary>Notes that keys were fed, and now and then halves the largest memory until all sketches fit.</summary>
    public void Spend(long keys, IReadOnlyList<SketchDraft> drafts, CancellationToken cancellation)
    {
        _keysSinceCheck += keys;
        if (_keysSinceCheck < KeysPerCheck)
        {
            return;
        }

        _keysSinceCheck = 0;
        long budget = Math.Max(Bytes, 4 * template.Memory);
        bool canShrink = true;
        while (canShrink && drafts.Sum(BytesOf) > budget)
        {
            canShrink = false;
            long most = drafts.Max(draft => draft.Current.Memory);
            foreach (SketchDraft draft in drafts.Where(draft => draft.Current.Memory == most))
            {
                cancellation.ThrowIfCancellationRequested();
                draft.Writable().Write(0, (state, _) => canShrink |= state.Shrink());
            }

            HasShrunk |= canShrink;
        }
    }

    private static long BytesOf(SketchDraft draft) => draft.Current.MemoryUsed + draft.Current.Read(state => state.Names?.Bytes ?? 0);
}
