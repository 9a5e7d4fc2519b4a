using SkimSketch.Sketches;
using SkimSketch.Sources;

namespace SkimSketch.Scanning;

/// <summary>
/// Feeds one sketch so that the rows since <see cref="Begin"/> can be taken back. A few rows are held until the commit; more
/// go to a copy of the sketch, which then takes its place. Without a beginning, rows go straight in.
/// </summary>
/// <param name="sketch">The sketch.</param>
/// <param name="key">The fields of its key.</param>
/// <param name="withValues">Whether the rows are read with a value.</param>
internal sealed class SketchDraft(Sketch sketch, IReadOnlyList<string> key, bool withValues)
{
    // Holding a key costs about as much as copying this much of a sketch.
    private const int BytesPerHeldKey = 128;
    private const int MostHeldKeys = 1 << 18;

    // More is likely to follow a batch of this many keys.
    private const int LargeBatch = 2000;

    private readonly List<KeyBatch> _held = [];
    private Sketch? _copy;
    private bool _isBegun;
    private long _room;

    public Sketch Sketch => sketch;

    public IReadOnlyList<string> Key => key;

    /// <summary>The sketch as fed so far, but for the rows that are held.</summary>
    public Sketch Current => _copy ?? sketch;

    /// <summary>Keeps other writers out until the commit or the abandonment, which must be on the same thread.</summary>
    public void Begin(CancellationToken cancellation)
    {
        sketch.BeginTransaction(cancellation);
        _isBegun = true;
        bool isFarFromOverflow = sketch.Read(state => state.Totals.Mass < 1L << 60 && IsSmall(state.Totals.Nulls));
        _room = isFarFromOverflow ? Math.Min(MostHeldKeys, sketch.MemoryUsed / BytesPerHeldKey) : 0;
    }

    public void Feed(KeyBatch batch)
    {
        if (batch.Count >= LargeBatch)
        {
            SketchWarmUp.Start();
        }

        _room -= batch.Count + 1;
        if (_isBegun && _copy is null && _room >= 0 && CannotOverflow(batch))
        {
            _held.Add(batch.Copy());
        }
        else
        {
            Writable().Write((Draft: this, Batch: batch), static (state, input) => input.Draft.Apply(state, input.Batch));
        }
    }

    /// <summary>The sketch with all rows so far, to be changed in any other way that can be taken back.</summary>
    public Sketch Writable()
    {
        if (_isBegun && _copy is null)
        {
            _copy = sketch.Clone();
            ApplyHeld(_copy);
        }

        return Current;
    }

    /// <param name="finish">A last change that cannot fail.</param>
    public void Commit(Action<SketchState>? finish = null)
    {
        try
        {
            ApplyHeld(Current);
            if (finish is not null)
            {
                Current.Write(finish, static (state, change) => change(state));
            }
        }
        finally
        {
            End(_copy);
        }
    }

    public void Abandon() => End(null);

    private static bool IsSmall(in Tally tally) =>
        Math.Abs((double)tally.Count) < 1L << 60 && Math.Abs((double)tally.Valued) < 1L << 60 && Math.Abs(tally.Sum) < 1e50;

    // Held rows go into the sketch itself, where a failure half way could not be taken back.
    private static bool CannotOverflow(KeyBatch batch)
    {
        for (int row = 0; row < batch.Count && batch.UnitWeight == 0; row++)
        {
            (long weight, double value) = batch.AmountOf(row);
            if (weight is > int.MaxValue or < int.MinValue || Math.Abs(value) > 1e40)
            {
                return false;
            }
        }

        Tally nulls = batch.Nulls;
        return IsSmall(nulls) && nulls is { Count: > int.MinValue and < int.MaxValue, Valued: > int.MinValue and < int.MaxValue };
    }

    private void Apply(SketchState state, KeyBatch batch)
    {
        state.Expect(key.Count, withValues);
        state.Apply(batch);
        if (key[0] != WantedColumns.Self)
        {
            state.Property = key;
        }
    }

    private void ApplyHeld(Sketch target)
    {
        if (_held.Count > 0)
        {
            target.Write(_held, (state, held) => held.ForEach(batch => Apply(state, batch)));
            _held.Clear();
        }
    }

    private void End(Sketch? result)
    {
        if (_isBegun)
        {
            sketch.EndTransaction(result);
        }

        _held.Clear();
        _copy = null;
        _isBegun = false;
    }
}
