using SkimSketch.Keys;

namespace SkimSketch.Sources;

/// <summary>A batch to fill, and the way on for its rows.</summary>
internal interface ILane
{
    RowBatch Batch { get; }

    /// <summary>Room for the text that the batch points into. Kept from file to file, as large arrays are freed late.</summary>
    ByteBuffer Buffer { get; }

    /// <summary>Computes what is wanted of the filled batch. It may run on any thread, and has no lasting effect.</summary>
    void Prepare();

    /// <summary>Hands the prepared batch on, in the source's order and on the thread that called the source.</summary>
    /// <param name="placeOf">Names a row's position for a message, such as its file and line.</param>
    /// <returns>False when no more rows are wanted.</returns>
    bool Deliver(Func<int, string> placeOf);
}

/// <summary>One open table, which yields its rows in batches. It knows nothing of what becomes of them.</summary>
internal abstract class RowSource : IDisposable
{
    /// <summary>What messages call it.</summary>
    public abstract string Name { get; }

    /// <summary>What was detected.</summary>
    public abstract string Description { get; }

    /// <summary>The columns, if a header or schema fixes them before any row is read.</summary>
    public virtual IReadOnlyList<string>? Columns => null;

    /// <summary>Whether reading began after rows that were read on an earlier run.</summary>
    public virtual bool IsResumed => false;

    /// <summary>The bytes read so far and in all, or zeros.</summary>
    public virtual (long Done, long Total) Progress => (0, 0);

    /// <summary>Reads to the end, or until a delivery says to stop.</summary>
    /// <param name="lanes">The lane of each number from zero. A source takes as many as it has batches under way at once.</param>
    public abstract void Read(Func<int, ILane> lanes);

    /// <summary>The columns that the first rows have. The source can still be read afterwards.</summary>
    public virtual IReadOnlyList<string> PeekColumns() => Columns ?? [];

    /// <summary>A sentence, after a space, on why a column may not have been found; or nothing.</summary>
    public virtual string AdviceOnMissing(string column) => "";

    public abstract void Dispose();
}
