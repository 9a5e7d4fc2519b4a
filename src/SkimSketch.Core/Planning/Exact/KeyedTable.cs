using SkimSketch.Rows;
using SkimSketch.Scanning;
using SkimSketch.Scanning.Slices;
using SkimSketch.Sketches;
using SkimSketch.Sources;

namespace SkimSketch.Planning.Exact;

/// <summary>A table that is read time and again by one key. Every whole pass must see the same rows, or is refused.</summary>
/// <param name="table">Its inputs should be <see cref="Input.Pinned"/>, so that a growing file can be read again.</param>
/// <param name="spec">What to take from each row. The first key is the one that is meant.</param>
internal sealed class KeyedTable(Table table, RowSpec spec)
{
    private ulong? _digest;
    private long? _rows;

    public Table Table => table;

    public RowSpec Spec => spec;

    /// <summary>Whether a pass has been made, and so has reported the table's bad rows.</summary>
    public bool IsRead { get; private set; }

    /// <summary>A table that has not been read yet.</summary>
    public static KeyedTable Of(Table table, IReadOnlyList<string> key, SketchOptions options)
    {
        var keySpec = new KeySpec(key.Count > 0 ? key : [WantedColumns.Self], options.KeyRules);
        return new KeyedTable(table, table.Rows(options.CaseSensitive) with { Keys = [keySpec] });
    }

    /// <summary>The table that a sketch has just been made of, with the digest of that pass if one was taken.</summary>
    public static KeyedTable Of(Table table, Sketch sketch, KeyDigest? digest = null)
    {
        KeyedTable keyed = Of(table, sketch.Read(state => state.Property), sketch.Options);
        keyed.IsRead = true;
        keyed._rows = sketch.Count;
        keyed._digest = digest?.Value;
        return keyed;
    }

    /// <summary>One pass, which gives each batch's keys to a function.</summary>
    public void Scan(PlanRunner runner, Action<KeyBatch> take) => Scan(runner, new KeySink(spec, take));

    /// <summary>One pass, into a sink whose first key is this table's.</summary>
    /// <exception cref="SketchException">The table cannot be read again, or has changed.</exception>
    public void Scan(PlanRunner runner, RowSink sink)
    {
        if (IsRead)
        {
            RequireAnotherPass();
        }

        var digest = new KeyDigest();
        var tapped = new TappedSink(sink, rows => digest.Add(rows.Keys[0].Batch));
        (IsRead ? runner.Again() : runner).Scan(table, tapped);
        IsRead = true;
        if (!tapped.IsStopped && ((_digest ??= digest.Value) != digest.Value || (_rows ??= digest.Rows) != digest.Rows))
        {
            throw Changed();
        }
    }

    /// <exception cref="SketchException">The table cannot be read again.</exception>
    public void RequireAnotherPass()
    {
        if (table.Inputs.FirstOrDefault(input => !input.CanReadAgain) is { } once)
        {
            throw new SketchException(
                SketchError.CannotReadAgain,
                $"An exact answer needs another pass over {Display.File(once.Name)}, which can be read only once. "
                    + "Raise -Memory until the keys fit (about 25 bytes each), or save the rows to a file first."
            );
        }
    }

    public SketchException Changed() => Changed(table);

    public static SketchException Changed(Table table) =>
        new(
            SketchError.FileChanged,
            $"The rows of {Display.List(table.Inputs.Select(input => input.Name), 3)} changed between two passes, so no answer "
                + "would be true of them. Run the command again, or on a copy."
        );
}
