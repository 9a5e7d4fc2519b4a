using System.Runtime.CompilerServices;
using SkimSketch.Keys;
using SkimSketch.Sketches;

namespace SkimSketch.Reading.Rows;

/// <summary>The sketches that one command feeds: a fixed set, or one for each column that turns up.</summary>
internal sealed class Targets
{
    /// <summary>All column sketches together, names included, stay within this many bytes, or four sketches' memory.</summary>
    private const long ColumnBudget = 256 << 20;
    private const int KeysPerBudgetCheck = 1 << 18;

    private readonly RowSpec _spec;
    private readonly Sketch? _template;
    private List<Sketch> _sketches;
    private Dictionary<string, int> _columns = new(StringComparer.OrdinalIgnoreCase);
    private Tally _total;
    private long _skipped,
        _keysSinceCheck;

    /// <summary>Feeds one given sketch for each key of the spec.</summary>
    public Targets(RowSpec spec, IEnumerable<Sketch> sketches)
    {
        (_spec, _sketches) = (spec, [.. sketches]);
        for (int i = 0; i < _sketches.Count; i++)
        {
            _sketches[i].Read(state => state).CheckKeyParts(spec.Keys[i].Count);
        }
    }

    /// <summary>Feeds a copy of an empty sketch for each column.</summary>
    public Targets(RowSpec spec, Sketch template) => (_spec, _template, _sketches) = (spec, template, []);

    public RowSpec Spec => _spec;

    public IReadOnlyList<Sketch> Sketches => _sketches;

    /// <summary>The sketches to hand out: without any column, one empty sketch.</summary>
    public IReadOnlyList<Sketch> Results => _sketches.Count > 0 ? _sketches : [NewColumn(RowSpec.Self)];

    public IReadOnlyList<KeyRules> Rules =>
        [.. (_template is null ? _sketches : [_template]).Select(sketch => sketch.Options.KeyRules)];

    /// <summary>Whether the columns had to give up memory to stay within their common budget.</summary>
    public bool HasShrunk { get; private set; }

    /// <summary>The fields of the key that goes to a sketch.</summary>
    public IReadOnlyList<string> KeyOf(int sketch) => _template is null ? _spec.Keys[sketch] : [_sketches[sketch].Property];

    public void Apply(MappedRows rows)
    {
        if (_template is not null)
        {
            ApplyToColumns(rows);
            return;
        }

        for (int i = 0; i < _sketches.Count; i++)
        {
            Feed(_sketches[i], _spec.Keys[i], rows.Columns[i].Batch, rows.SkippedByAll);
        }
    }

    /// <summary>Runs <paramref name="feed"/> on copies of the sketches, and keeps the result only if it returns.</summary>
    public void Transact(Action<Targets> feed, CancellationToken cancellation)
    {
        // One order for all threads, so that two commands feeding the same sketches cannot deadlock.
        List<int> locked = [];
        Targets? result = null;
        try
        {
            foreach (int i in Enumerable.Range(0, _sketches.Count).OrderBy(i => RuntimeHelpers.GetHashCode(_sketches[i])))
            {
                _sketches[i].BeginTransaction(cancellation);
                locked.Add(i);
            }

            var copy = (Targets)MemberwiseClone();
            (copy._sketches, copy._columns) = ([.. _sketches.Select(sketch => sketch.Clone())], new(_columns, _columns.Comparer));
            feed(copy);
            result = copy;
        }
        finally
        {
            locked.ForEach(i => _sketches[i].EndTransaction(result?._sketches[i]));
        }

        _sketches.AddRange(result._sketches.Skip(_sketches.Count));
        (_columns, _total, _skipped, _keysSinceCheck, HasShrunk) = (
            result._columns,
            result._total,
            result._skipped,
            result._keysSinceCheck,
            result.HasShrunk
        );
    }

    private void Feed(Sketch sketch, IReadOnlyList<string>? key, KeyBatch batch, long skipped)
    {
        batch.Skipped += skipped;
        sketch.Write((Key: key, Batch: batch, WithValues: _spec.Value is not null), static (state, input) =>
        {
            state.Expect(input.Key?.Count ?? 1, input.WithValues);
            state.Apply(input.Batch);
            state.Property = input.Key is null || input.Key[0] == RowSpec.Self ? state.Property : input.Key;
        });
    }

    private void ApplyToColumns(MappedRows rows)
    {
        var fed = new bool[_sketches.Count + rows.Columns.Count];
        foreach (MappedColumn column in rows.Columns)
        {
            if (!_columns.TryGetValue(column.Name, out int index))
            {
                _columns[column.Name] = index =
                    _sketches.Count < FieldSlots.MostColumns ? _sketches.Count : throw FieldSlots.TooManyColumns();
                _sketches.Add(NewColumn(column.Name));
            }

            column.Batch.Nulls += rows.Total + -column.Present;
            _keysSinceCheck += column.Batch.Count;
            Feed(_sketches[index], null, column.Batch, rows.SkippedByAll);
            fed[index] = true;
        }

        for (int index = 0; index < _sketches.Count; index++)
        {
            if (!fed[index])
            {
                Feed(_sketches[index], null, new KeyBatch { Nulls = rows.Total }, rows.SkippedByAll);
            }
        }

        (_total, _skipped) = (StreamTotals.AddChecked(_total, rows.Total), _skipped + rows.SkippedByAll);
        if (_keysSinceCheck >= KeysPerBudgetCheck)
        {
            KeepWithinBudget();
        }
    }

    // The rows so far all lacked this column.
    private Sketch NewColumn(string column)
    {
        Sketch sketch = _template!.Clone();
        sketch.Write(column, (state, name) =>
        {
            state.Property = name == RowSpec.Self ? [] : [name];
            state.Name = state.Name is null || name == RowSpec.Self ? state.Name : $"{state.Name}.{name}";
            (state.Totals.Nulls, state.Totals.Skipped) = (_total, _skipped);
            state.Expect(0, _spec.Value is not null);
        });
        if (_template.Algorithm != SketchAlgorithm.Hybrid || _template.Read(state => state.Against) is not null)
        {
            // These take all their memory at once, and cannot give any back.
            long bytes = sketch.MemoryUsed * (_sketches.Count + 1);
            return bytes <= 4 * Math.Max(ColumnBudget, sketch.MemoryUsed)
                ? sketch
                : throw new SketchException(
                    SketchError.LimitExceeded,
                    $"One sketch for each column would take over {Display.Number(bytes)} bytes. "
                        + "Name the key with -Property, or lower -Memory."
                );
        }

        return sketch;
    }

    private void KeepWithinBudget()
    {
        _keysSinceCheck = 0;
        long budget = Math.Max(ColumnBudget, 4 * _template!.Memory);
        for (
            bool canShrink = true;
            canShrink && _sketches.Sum(sketch => sketch.MemoryUsed + sketch.Read(state => state.Names?.Bytes ?? 0)) > budget;

        )
        {
            canShrink = false;
            _sketches.ForEach(sketch => sketch.Write(0, (state, _) => canShrink |= state.Shrink()));
            HasShrunk |= canShrink;
        }
    }
}
