using SkimSketch.Scanning;

namespace SkimSketch.Planning;

/// <summary>How one table becomes sketches.</summary>
/// <param name="Table">The table. If it is sketched already, its sketches are only picked from.</param>
/// <param name="Keys">The fields of each key. None asks for every column.</param>
/// <param name="Options">The settings of each sketch.</param>
internal sealed record TableRead(Table Table, IReadOnlyList<IReadOnlyList<string>> Keys, SketchOptions Options)
{
    /// <summary>A sink of new sketches.</summary>
    /// <param name="against">For a key, the exact sketch whose keys are to be counted exactly, if there is one.</param>
    public SketchSink NewSink(Func<IReadOnlyList<string>, Sketch?>? against = null)
    {
        Rows.RowSpec spec = Table.Rows(Options.CaseSensitive);
        return Keys.Count == 0
            ? new ColumnSketches(spec, NewSketch([]))
            : new KeySketches(spec, Keys, [.. Keys.Select(NewSketch)]);

        Sketch NewSketch(IReadOnlyList<string> key)
        {
            var sketch = new Sketch(Options, against?.Invoke(key));
            if (Table.Name is { } name)
            {
                sketch.Name = Keys.Count > 1 ? $"{name}.{string.Join(", ", key)}" : name;
            }

            return sketch;
        }
    }

    public override string ToString()
    {
        if (Table.IsSketched)
        {
            return $"take the sketch of {Display.List(Table.Sketches.Select(sketch => sketch.Name), 3)}";
        }

        string files = Display.File(Table.Inputs[0].Name) + (Table.Inputs.Count > 1 ? $" and {Table.Inputs.Count - 1} more" : "");
        string keys = Keys.Count == 0 ? "every column" : Display.List(Keys.Select(key => string.Join(", ", key)));
        return $"read {files} by {keys}" + (Table.Where is { } filter ? $" where {Display.Escape(filter)}" : "");
    }
}

/// <summary>Which side of a join is read when, how often, and into what. Making a plan reads no more than headers.</summary>
/// <param name="First">The side that is sketched first.</param>
/// <param name="Second">The other side; null for a self-join.</param>
internal sealed record JoinPlan(TableRead First, TableRead? Second = null)
{
    public bool IsLeftFirst { get; init; } = true;

    /// <summary>Whether the second side counts the keys of the first exactly, if those fit.</summary>
    public bool CountsAgainst { get; init; }

    /// <summary>Whether the second side starts without waiting to see if they do.</summary>
    public bool ReadsAtOnce { get; init; }

    /// <summary>Whether the first side is read again if only the keys of the second fit.</summary>
    public bool MayReadAgain { get; init; }

    /// <summary>If set, the first side's keys are also counted exactly, in slices that fit this memory.</summary>
    public long? SliceMemory { get; init; }

    public override string ToString()
    {
        string steps = Second is null ? $"{First}" : $"{First}, and {(ReadsAtOnce ? "at once" : "then")} {Second}";
        return $"Plan: {steps}."
            + (CountsAgainst ? " If the first side's keys fit, the second counts them exactly." : "")
            + (MayReadAgain ? " If only the second side's do, the first is read again." : "")
            + (SliceMemory is { } memory ? $" Each slice of the keys that fits {Display.Bytes(memory)} takes a pass." : "");
    }
}
