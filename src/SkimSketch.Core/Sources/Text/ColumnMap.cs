namespace SkimSketch.Sources.Text;

/// <summary>Which of a header's columns are wanted, and for which slots.</summary>
internal sealed class ColumnMap
{
    public ColumnMap(string[] names, RowBatch batch)
    {
        Names = names;
        string[] usable = Usable(names);
        for (int column = 0; column < names.Length; column++)
        {
            int slot = names[column].Length == 0 || usable[column] == names[column] ? -1 : batch.Fields.Of(names[column]);
            if (slot >= 0 && slot < batch.Fields.Named)
            {
                throw new SketchException(
                    SketchError.AmbiguousFile,
                    $"The header names the column {Display.Quote(batch.Fields.Names[slot])} twice. Rename one in the file, "
                        + $"or ask for the later one as {Display.Quote(usable[column])} and name all columns with -Header "
                        + "for the first."
                );
            }
        }

        Wanted =
        [
            .. usable.Select((name, column) => (Column: column, Slot: batch.Fields.Of(name))).Where(pair => pair.Slot >= 0),
        ];
    }

    public string[] Names { get; }

    public (int Column, int Slot)[] Wanted { get; }

    /// <summary>
    /// As in Import-Csv, a column without a name is H and its number. A repeated name gets its number appended.
    /// </summary>
    public static string[] Usable(string[] names)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return
        [
            .. names.Select(
                (name, column) =>
                    name.Length == 0 ? $"H{column + 1}"
                    : taken.Add(name) ? name
                    : $"{name}_{column + 1}"
            ),
        ];
    }

    /// <summary>Warns if this header, in mid-file, lacks a column that was asked for and that the first one has.</summary>
    public void WarnOfLost(ColumnMap first, RowBatch batch, int position)
    {
        IReadOnlyList<string> asked = batch.Fields.Wanted.Columns;
        foreach (int slot in first.Wanted.Select(pair => pair.Slot).Except(Wanted.Select(pair => pair.Slot)))
        {
            if (asked.Contains(batch.Fields.Names[slot]))
            {
                batch.Findings.AddDoubt(
                    nameof(WarnOfLost),
                    position,
                    $"a new header begins, and the column {Display.Quote(batch.Fields.Names[slot])} is gone: it is empty in the "
                        + $"rows below. They have {Display.List(Usable(Names))}. If it was renamed, split the file there."
                );
            }
        }
    }

    /// <summary>Tells a batch that these columns exist.</summary>
    public ColumnMap DeclareTo(RowBatch batch)
    {
        foreach ((_, int slot) in Wanted)
        {
            batch.Declare(slot);
        }

        return this;
    }
}
