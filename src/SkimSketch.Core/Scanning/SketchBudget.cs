using SkimSketch.Sketches;

namespace SkimSketch.Scanning;

/// <summary>The memory that the sketches of a table's groups, or of one or more tables' columns, share.</summary>
/// <param name="template">What each of them starts as.</param>
/// <param name="bytes">All sketches together, names included, stay within this, or within four sketches' memory.</param>
internal sealed class SketchBudget(Sketch template, long bytes = SketchBudget.UsualBytes)
{
    public const long UsualBytes = 256 << 20;

    // A key adds some tens of bytes, so the budget is passed by a few percent at most between two checks.
    private const int BytesPerCheckedKey = 1024;
    private const int LeastRoomForNames = 32;

    private readonly List<SketchDraft> _kept = [];
    private long _keysSinceCheck;

    public bool HasShrunk { get; set; }

    /// <summary>Refuses more sketches of a kind that takes all its memory at once, and cannot give any back.</summary>
    /// <param name="count">How many there would be.</param>
    /// <param name="each">What each is of.</param>
    /// <param name="remedy">How to have fewer.</param>
    public void Admit(int count, string each, string remedy)
    {
        bool isFixed = template.Algorithm != SketchAlgorithm.Hybrid || template.Read(state => state.Against) is not null;
        long needed = template.MemoryUsed * count;
        if (isFixed && needed > 4 * Math.Max(bytes, template.MemoryUsed))
        {
            throw new SketchException(
                SketchError.LimitExceeded,
                $"One sketch for each {each} would take over {Display.Number(needed)} bytes. {remedy}, or lower -Memory."
            );
        }
    }

    /// <summary>The least memory of a sketch that is not exact, if any was cut.</summary>
    public long? CutTo(IEnumerable<SketchDraft> drafts) =>
        HasShrunk ? drafts.Where(draft => !draft.Sketch.IsExact).Min(draft => (long?)draft.Sketch.Memory) : null;

    /// <summary>Notes that keys were fed, and now and then takes memory from the largest sketches until all fit.</summary>
    public void Spend(long keys, IReadOnlyList<SketchDraft> drafts, CancellationToken cancellation)
    {
        _keysSinceCheck += keys;
        if (_keysSinceCheck >= bytes / BytesPerCheckedKey)
        {
            Fit([.. _kept, .. drafts], cancellation);
        }
    }

    /// <summary>Takes on finished sketches, which from now on shrink with those that are being fed.</summary>
    public void Keep(IEnumerable<Sketch> sketches, CancellationToken cancellation)
    {
        foreach (Sketch sketch in sketches)
        {
            sketch.Write(0, static (state, _) => state.Synopsis.Settle());
            _kept.Add(new SketchDraft(sketch, [], withValues: false));
        }

        Fit(_kept, cancellation);
    }

    private void Fit(List<SketchDraft> drafts, CancellationToken cancellation)
    {
        _keysSinceCheck = 0;
        long budget = Math.Max(bytes, 4 * template.Memory);

        // Waiting rows have an allowance of their own: sketches that fill the budget would else be packed for every few rows.
        while (Total(state => state.Synopsis.UnsettledBytes) > budget / 2)
        {
            Relieve(state => state.Synopsis.UnsettledBytes, state => state.Synopsis.Settle());
        }

        bool canGive = true;
        while (canGive && Total(BytesOf) > budget)
        {
            // Counts matter more than the names of light keys, and less than those of the few heaviest.
            canGive =
                Relieve(RestBytes, state => state.Names!.GiveUpRest())
                || (Total(NameBytes) > budget / 4 && Relieve(SpareNameBytes, HalveNames))
                || Relieve(SpareCountBytes, Shrink)
                || Relieve(NameBytes, state => state.GiveUpNames());
        }

        long Total(Func<SketchState, long> bytesOf) => drafts.Sum(draft => draft.Current.Read(bytesOf));

        // Returns whether any sketch had something to give.
        bool Relieve(Func<SketchState, long> bytesOf, Action<SketchState> giveUp)
        {
            long most = drafts.Max(draft => draft.Current.Read(bytesOf));
            foreach (SketchDraft draft in drafts.Where(draft => draft.Current.Read(bytesOf) > most / 2))
            {
                cancellation.ThrowIfCancellationRequested();
                draft.Writable().Write(giveUp, static (state, change) => change(state));
            }

            return most > 0;
        }
    }

    /// <summary>What a sketch takes of the budget.</summary>
    public static long BytesOf(SketchState state) =>
        state.Synopsis.Bytes + (state.Against?.Bytes ?? 0) + NameBytes(state) + RestBytes(state);

    private static long NameBytes(SketchState state) => state.Names?.Bytes ?? 0;

    private static long RestBytes(SketchState state) => state.Names?.Rest?.ReservedBytes ?? 0;

    private static long SpareNameBytes(SketchState state) => state.Names is { Room: > LeastRoomForNames } names ? names.Bytes : 0;

    private static long SpareCountBytes(SketchState state) =>
        state.Options.Algorithm == SketchAlgorithm.Hybrid
        && Math.Min(state.Options.Memory, state.Synopsis.Bytes) > SketchOptions.LeastMemory
            ? state.Synopsis.Bytes
            : 0;

    private static void HalveNames(SketchState state) => state.Names!.HalveRoom(state.Synopsis, state.Options.Memory);

    private void Shrink(SketchState state)
    {
        state.Shrink();
        HasShrunk = true;
    }
}
