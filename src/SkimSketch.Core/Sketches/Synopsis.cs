namespace SkimSketch.Sketches;

/// <summary>The part of a sketch that summarises the tallies of its keys. Not safe across threads.</summary>
internal abstract class Synopsis
{
    public abstract long Bytes { get; }

    /// <summary>The memory beyond <see cref="Bytes"/> that <see cref="Settle"/> frees.</summary>
    public virtual long UnsettledBytes => 0;

    /// <summary>Set by <see cref="Add"/> when the synopsis no longer fits its memory and needs <see cref="Refit"/>.</summary>
    public bool IsOutgrown { get; protected set; }

    /// <summary>Returns about how many rows the key has now, which decides whether its name is kept.</summary>
    public abstract long Add(ulong key, in Tally change);

    /// <summary>Says that a key will soon be added, so that its memory can be fetched meanwhile.</summary>
    public virtual void Prefetch(ulong key) { }

    /// <summary>Finishes any work that was put off, after which reading changes nothing.</summary>
    public virtual void Settle() { }

    /// <summary>About how many rows a key has.</summary>
    public abstract long Weigh(ulong key);

    /// <summary>The same rows within the given memory, with room for values if asked. This instance is used up.</summary>
    public abstract Synopsis Refit(SketchOptions options, bool hasValues);

    /// <summary>A new synopsis of this stream with one or more others added or subtracted. None of them changes.</summary>
    public abstract Synopsis Merge(IEnumerable<(Synopsis Synopsis, int Sign)> others, SketchOptions options, bool hasValues);

    public abstract Synopsis Clone();
}
