using System.Collections;
using System.Collections.ObjectModel;
using System.Globalization;
using SkimSketch.Keys;
using SkimSketch.Rows;
using SkimSketch.Sources;

namespace SkimSketch.PowerShell.Objects;

/// <summary>The fields that script blocks compute, with the row as <c>$_</c>.</summary>
internal sealed class ScriptFields : IComputedFields
{
    private readonly Dictionary<string, ScriptBlock> _scripts = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> _conditions = [];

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

    /// <summary>The field that is empty where a script gives what PowerShell takes for false.</summary>
    public string RegisterCondition(ScriptBlock script)
    {
        // The blanks keep it apart from the field of the same script as a key.
        string name = $"{{ {script.ToString().Trim()} }}";
        _scripts[name] = script;
        _conditions.Add(name);
        return name;
    }

    public bool Computes(string field) => _scripts.ContainsKey(field);

    /// <summary>The script that computes a field.</summary>
    public string TextOf(string field) => _scripts[field].ToString();

    /// <summary>The fields of a key. Without any selector, a row is its own key.</summary>
    public string[] RegisterKey(object[] selectors) =>
        selectors.Length == 0 ? [WantedColumns.Self] : [.. selectors.Select(selector => Register(selector, "-Property"))];

    public void Fill(RowBatch batch)
    {
        for (batch.Row = 0; batch.Row < batch.Count; batch.Row++)
        {
            batch.Cancellation.ThrowIfCancellationRequested();
            FillRow(batch);
        }
    }

    /// <summary>Computes the fields of the batch's current row, from an object that is rebuilt of its cells.</summary>
    public void FillRow(RowBatch batch) => FillRow(batch, Rebuild(batch));

    /// <summary>Computes the fields of the batch's current row, from the object that the row came from.</summary>
    public void FillRow(RowBatch batch, object? current)
    {
        foreach (KeyValuePair<string, ScriptBlock> script in _scripts)
        {
            int slot = batch.Fields.Of(script.Key);
            try
            {
                object output = Run(script.Value, current);
                bool isCondition = _conditions.Contains(script.Key);
                Values.AddTo(batch, slot, !isCondition ? output : LanguagePrimitives.IsTrue(output) ? "true" : "", isNamed: true);
            }
            catch (RuntimeException error) when (Errors.IsScriptFailure(error))
            {
                batch.AddText(slot, $"failed: {Display.Escape(error.Message)}", CellKind.Fault);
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

    private static object? Rebuild(RowBatch batch)
    {
        int[] filled = [.. batch.Present.Where(slot => batch[slot, batch.Row].Kind != CellKind.Missing)];
        if (filled is [var only] && batch.Fields.Names[only] == WantedColumns.Self)
        {
            return ValueOf(batch, only);
        }

        var record = new PSObject();
        foreach (int slot in filled.Where(slot => batch.Fields.Names[slot] != WantedColumns.Self))
        {
            // Both $_.'id.orig_h' and $_.id.orig_h work.
            string name = batch.Fields.Names[slot];
            object? value = ValueOf(batch, slot);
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

    private static object? ValueOf(RowBatch batch, int slot)
    {
        List<object> values = [];
        Cell cell = batch[slot, batch.Row];
        do
        {
            string text = Utf8Text.Decode(batch.TextOf(cell));
            values.Add(
                cell.Kind != CellKind.Typed ? text
                : bool.TryParse(text, out bool flag) ? flag
                : long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long whole) ? whole
                : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double real) ? real
                : (object)text
            );
        } while (batch.TryGetNext(ref cell));
        return values.Count == 1 ? values[0] : values.ToArray();
    }
}
