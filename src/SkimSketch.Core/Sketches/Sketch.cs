using SkimSketch.Keys;
using SkimSketch.Sketches;
using SkimSketch.Sketches.Hybrid;

namespace SkimSketch;

/// <summary>A summary of one side of a join. It may be fed and queried from several threads at once.</summary>
public sealed class Sketch
{
    // Writers queue on the first lock, for a row or a whole file. The second is held only while the state is touched,
    // so a query need not wait for a file.
    private readonly object _writerGate = new();
    private readonly object _stateGate = new();
    private SketchState _state;

    // Copy on write: once a query holds the state, the next writer works on a clone.
    private bool _isShared;
    private (KeyEncoder Encoder, KeyBatch Batch)? _direct;

    /// <summary>Makes an empty sketch.</summary>
    /// <param name="options">The settings, or null for the defaults.</param>
    /// <param name="against">An exact sketch whose keys this one also counts exactly, so that their join is exact.</param>
    public Sketch(SketchOptions? options = null, Sketch? against = null)
        : this(SketchState.Create(options ?? against?.KeyOptions ?? new SketchOptions()))
    {
        if (against is not null)
        {
            SketchRules.CountAgainst(_state, against.Snapshot());
        }
    }

    internal Sketch(SketchState state) => _state = state;

    /// <summary>The given name, else the property. A group follows in brackets.</summary>
    public string Name
    {
        get => Read(state => state.Label);
        set => Write(value, static (state, name) => state.Name = name);
    }

    /// <summary>The property that the key was last taken from; several are separated by commas.</summary>
    public string Property => Read(state => state.Column);

    /// <summary>The group that its rows are in, as text: empty for the rows that have none, and null if it is not grouped.</summary>
    public string? Group => Read(state => state.Group?.ToString());

    /// <summary>The structure of the sketch.</summary>
    public SketchAlgorithm Algorithm => Options.Algorithm;

    /// <summary><see cref="Algorithm"/> as text, for formats that write an enum as its number.</summary>
    public string AlgorithmName => Algorithm.ToString();

    /// <summary>The net number of rows with a key.</summary>
    public long Count => Read(state => state.Totals.Keyed.Count);

    /// <summary>The net number of rows with an empty key.</summary>
    public long NullCount => Read(state => state.Totals.Nulls.Count);

    /// <summary>The rows that could not be read, or that a pattern did not match.</summary>
    public long SkippedCount => Read(state => state.Totals.Skipped);

    /// <summary>The rows that a filter left out.</summary>
    public long FilteredCount => Read(state => state.Totals.Filtered);

    /// <summary>The number of distinct keys: an estimate unless <see cref="IsExact"/>, and null for Dyadic and Agms.</summary>
    public long? DistinctKeys => Read(DistinctCount.Of);

    /// <summary>The lower end of a 95% interval for <see cref="DistinctKeys"/>.</summary>
    public long? DistinctKeysLowerBound => Read(state => state.Distinct?.Lower);

    /// <summary>The upper end of that interval.</summary>
    public long? DistinctKeysUpperBound => Read(state => state.Distinct?.Upper);

    /// <summary>Whether the sketch still holds the count of every key.</summary>
    public bool IsExact => Read(state => state.Exact is not null);

    /// <summary>The bytes in use, not counting key names.</summary>
    public long MemoryUsed => Read(state => state.Synopsis.Bytes + (state.Against?.Bytes ?? 0));

    /// <summary>The seed of all hashing.</summary>
    public long Seed => Options.Seed;

    /// <summary>The budget in bytes.</summary>
    public long Memory => Options.Memory;

    /// <summary>Whether case tells keys apart.</summary>
    public bool CaseSensitive => Options.CaseSensitive;

    /// <summary>How keys are compared.</summary>
    public KeyType KeyType => Options.KeyType;

    /// <summary><see cref="KeyType"/> as text.</summary>
    public string KeyTypeName => KeyType.ToString();

    /// <summary>Whether the sketch can answer sums and averages.</summary>
    public bool HasValues => Read(state => state.HasValues);

    /// <summary>The method's s1, for Dyadic and Agms.</summary>
    public int? Width => Options.Width;

    /// <summary>The method's s2, for Dyadic and Agms.</summary>
    public int? Depth => Options.Depth;

    internal SketchOptions Options => Read(state => state.Options);

    /// <summary>The default options, but with the rules for keys that a partner of this sketch needs.</summary>
    internal SketchOptions KeyOptions =>
        new()
        {
            Seed = Seed,
            CaseSensitive = CaseSensitive,
            KeyType = KeyType,
        };

    /// <summary>Adds a row.</summary>
    /// <param name="key">
    /// A string, number or other scalar; an <c>object[]</c> is a composite key. Null or blank is an empty key.
    /// </param>
    /// <param name="weight">How many rows it stands for.</param>
    /// <param name="value">The number that sums and averages add up.</param>
    /// <exception cref="SketchException">The key does not parse as its type, or a count would overflow.</exception>
    public void Add(object? key, long weight = 1, double? value = null)
    {
        object?[] parts = key as object?[] ?? [key];
        if (value is { } number && !Numbers.IsFinite(number))
        {
            throw new SketchException(SketchError.InvalidValue, "The value is no finite number. Pass null for an empty value.");
        }

        lock (_writerGate)
        {
            (KeyEncoder encoder, KeyBatch batch) = _direct ??= (new KeyEncoder(Options.KeyRules), new KeyBatch());
            batch.Clear();
            if (encoder.Encode(parts) is { } fingerprint)
            {
                batch.Add(
                    fingerprint,
                    weight,
                    value ?? double.NaN,
                    System.Text.Encoding.UTF8.GetBytes(InvariantText.OfParts(parts))
                );
            }
            else
            {
                batch.Nulls = Tally.OfRow(weight, value ?? double.NaN);
            }

            Write((batch, Parts: key is null ? 0 : parts.Length, WithValues: value is not null), static (state, row) =>
            {
                state.Expect(row.Parts, row.WithValues);
                state.Apply(row.batch);
            });
        }
    }

    /// <summary>
    /// Records the deletion of a row, which may come before its insertion. The arguments are those of <see cref="Add"/>.
    /// </summary>
    public void Remove(object? key, long weight = 1, double? value = null) => Add(key, -weight, value);

    /// <summary>Returns a new sketch of both streams.</summary>
    /// <exception cref="SketchException">The sketches do not fit together.</exception>
    public Sketch Merge(Sketch other) => new(SketchRules.Merge(Snapshot(), other.Snapshot(), 1));

    /// <summary>Returns a new sketch of this stream without the other.</summary>
    /// <exception cref="SketchException">The sketches do not fit together.</exception>
    public Sketch Subtract(Sketch other) => new(SketchRules.Merge(Snapshot(), other.Snapshot(), -1));

    /// <summary>Returns an independent copy.</summary>
    public Sketch Clone() => new(Snapshot()) { _isShared = true };

    /// <inheritdoc/>
    public override string ToString() => $"{Display.Escape(Name)} ({Display.Number(Count)} rows)".TrimStart();

    /// <summary>The current state, which will never change again.</summary>
    internal SketchState Snapshot()
    {
        lock (_stateGate)
        {
            _state.Synopsis.Settle();
            _isShared = true;
            return _state;
        }
    }

    internal T Read<T>(Func<SketchState, T> read)
    {
        lock (_stateGate)
        {
            return read(_state);
        }
    }

    internal void Write<T>(T argument, Action<SketchState, T> change)
    {
        lock (_writerGate)
        {
            lock (_stateGate)
            {
                if (_isShared)
                {
                    (_state, _isShared) = (_state.Clone(), false);
                }

                change(_state, argument);
            }
        }
    }

    /// <summary>Keeps other writers out until <see cref="EndTransaction"/> is called on the same thread.</summary>
    internal void BeginTransaction(CancellationToken cancellation)
    {
        while (!Monitor.TryEnter(_writerGate, 100))
        {
            cancellation.ThrowIfCancellationRequested();
        }
    }

    /// <summary>Takes over the content of a working copy, which is used up, or with null stays as it was.</summary>
    internal void EndTransaction(Sketch? result)
    {
        lock (_stateGate)
        {
            if (result is not null)
            {
                (_state, _isShared) = (result._state, result._isShared);
            }
        }

        Monitor.Exit(_writerGate);
    }
}
