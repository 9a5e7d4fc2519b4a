using System.Collections;
using System.Collections.ObjectModel;
using System.Globalization;
using SkimSketch.Keys;
using SkimSketch.Reading.Rows;

namespace SkimSketch.PowerShell.Objects;

/// <summary>The fields that script blocks compute, with the row as <c>$_</c>.</summary>
internal sealed class ScriptFields : IComputedFields
{
    private readonly Dictionary<string, ScriptBlock> _scripts = new(StringComparer.OrdinalIgnoreCase);
    private object? _current;
    private bool _hasCurrent;

    public bool IsEmpty => _scripts.Count == 0;

    /// <summary>The field name for a name, a script block or <c>@{ Expression = … }</c>.</summary>
    public string Register(object? selector, string parameter)
    {
        string? label = null;
        if (Values.Unwrap(selector) is IDictionary table)
        {
            (selector, label) = (Entry(table, "Expression"), (Entry(table, "Name") ?? Entry(table, "Label"))?.ToString());
        }

        switch (Values.Unwrap(selector))
        {
            case ScriptBlock script:
                // The braces keep a label apart from the column of that name, which the script may well read.
                string name = $"{{{label ?? script.ToString().Trim()}}}";
                while (_scripts.TryGetValue(name, out ScriptBlock? other) && other != script)
                {
                    name += "'";
                }

                _scripts[name] = script;
                return name;
            case { } value when Values.IsScalar(value) && InvariantText.Of(value).Trim().Length > 0:
                return InvariantText.Of(value).Trim();
            default:
                throw SketchException.InvalidOption(
                    $"{parameter} takes a property name, a script block, or @{{ Expression = ... }}."
                );
        }

        // As in Select-Object, any prefix of a key will do.
        static object? Entry(IDictionary table, string key) =>
            table
                .Keys.OfType<string>()
                .FirstOrDefault(given => given.Length > 0 && key.StartsWith(given, StringComparison.OrdinalIgnoreCase))
                is { } found
                ? table[found]
                : null;
    }

    public bool Computes(string field) => _scripts.ContainsKey(field);

    /// <summary>Gives the object that the next row came from. Without one, it is rebuilt from the record.</summary>
    public void SetCurrent(object? row) => (_current, _hasCurrent) = (row, true);

    public void Fill(RowMapper row)
    {
        object? current = _hasCurrent ? _current : Rebuild(row);
        _hasCurrent = false;
        foreach (KeyValuePair<string, ScriptBlock> script in _scripts)
        {
            int slot = row.Fields.Of(script.Key);
            try
            {
                Values.AddTo(row.Record, slot, Run(script.Value, current), isNamed: true);
            }
            catch (RuntimeException error) when (Errors.IsScriptFailure(error))
            {
                row.Record.AddText(slot, $"failed: {Display.Escape(error.Message)}", CellKind.Fault);
            }
        }
    }

    // PowerShell unrolls a byte[] on output; it was one key.
    private static object Run(ScriptBlock script, object? current)
    {
        Collection<PSObject> output = script.InvokeWithContext(null, [new PSVariable("_", current)], [current]);
        return output.Count > 1 && output.All(item => item?.BaseObject is byte)
            ? output.Select(item => (byte)item.BaseObject).ToArray()
            : output;
    }

    private static object? Rebuild(RowMapper row)
    {
        if (row.Record.Filled is [var only] && row.Fields.Names[only] == RowSpec.Self)
        {
            return ValueOf(row.Record, only);
        }

        var record = new PSObject();
        foreach (int slot in row.Record.Filled.Where(slot => row.Fields.Names[slot] != RowSpec.Self))
        {
            // Both $_.'id.orig_h' and $_.id.orig_h work.
            string name = row.Fields.Names[slot];
            object? value = ValueOf(row.Record, slot);
            Put(record, name, value);
            if (name.Split('.') is [_, _, ..] path && path.All(step => step.Length > 0))
            {
                PSObject parent = path.Take(path.Length - 1)
                    .Aggregate(record, (outer, step) =>
                        outer.Properties[step]?.Value as PSObject ?? Put(outer, step, new PSObject())
                    );
                Put(parent, path[^1], value);
            }
        }

        return record;
    }

    private static T Put<T>(PSObject record, string name, T value)
    {
        // PowerShell reserves the last few names.
        if (
            record.Properties[name] is null
            && name.ToUpperInvariant() is not ("PSBASE" or "PSOBJECT" or "PSADAPTED" or "PSEXTENDED" or "PSTYPENAMES")
        )
        {
            record.Properties.Add(new PSNoteProperty(name, value));
        }

        return value;
    }

    private static object? ValueOf(Record record, int slot)
    {
        List<object> values = [];
        Cell cell = record[slot];
        do
        {
            string text = Utf8Text.Decode(record.TextOf(cell));
            values.Add(
                cell.Kind != CellKind.Typed ? text
                : bool.TryParse(text, out bool flag) ? flag
                : long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long whole) ? whole
                : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double real) ? real
                : (object)text
            );
        } while (record.TryGetNext(ref cell));
        return values.Count == 1 ? values[0] : values.ToArray();
    }
}
