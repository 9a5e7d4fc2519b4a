using System.Collections;
using System.Data;
using System.Text;
using System.Xml;
using SkimSketch.Keys;
using SkimSketch.Sources;
using SkimSketch.Sources.Json;

namespace SkimSketch.PowerShell.Objects;

/// <summary>What a PowerShell value is to a sketch: a single key, a list of them, or a record.</summary>
internal static class Values
{
    /// <summary>Lists and records that contain themselves end here.</summary>
    public const int MostDepth = 32;

    /// <summary>The .NET object inside a wrapper. An object made only of properties stays wrapped.</summary>
    public static object? Unwrap(object? value) =>
        value switch
        {
            PSObject wrapper when wrapper == System.Management.Automation.Internal.AutomationNull.Value => null,
            PSObject { BaseObject: not PSCustomObject } wrapper => wrapper.BaseObject is DBNull ? null : wrapper.BaseObject,
            DBNull => null,
            _ => value,
        };

    /// <summary>The elements of an unwrapped value, or null if it is no list.</summary>
    public static IEnumerable? AsList(object? value) =>
        value switch
        {
            null or string or PSObject or byte[] or XmlNode or IDataRecord => null,
            DataTable table => table.Rows,
            IEnumerable list when !IsDictionary(value) && !InvariantText.IsScalar(value) => list,
            _ => null,
        };

    /// <summary>A list's elements, or the one value; nothing for null.</summary>
    public static IEnumerable<object?> Elements(object? value) =>
        Unwrap(value) is not { } inner ? [] : AsList(inner)?.Cast<object?>() ?? [value];

    public static bool IsScalar(object value) => value is not PSObject && InvariantText.IsScalar(value);

    public static bool IsDictionary(object value) => value is IDictionary or IEnumerable<KeyValuePair<string, object>>;

    /// <summary>Adds a field's value to a row: one cell, or one for each element.</summary>
    /// <param name="batch">Has the row that is being built.</param>
    /// <param name="slot">The field.</param>
    /// <param name="value">Its value, wrapped or not.</param>
    /// <param name="isNamed">Whether the user asked for this field, and so should hear that it cannot be a key.</param>
    /// <param name="depth">The lists around the value.</param>
    public static void AddTo(RowBatch batch, int slot, object? value, bool isNamed, int depth = 0)
    {
        object? inner = value as string ?? Unwrap(value);
        if (inner is null or string)
        {
            batch.AddText(slot, (string?)inner ?? "");
        }
        else if (inner is TextOnPath holder)
        {
            JsonPick.AddFromText(Encoding.UTF8.GetBytes(holder.Text), batch, slot, holder.Walked);
        }
        else if (IsScalar(inner))
        {
            // Remoting sends an enum as its number, with its name as the text.
            bool isEnum = value is PSObject wrapper && wrapper.TypeNames.Contains("Deserialized.System.Enum");
            batch.AddText(slot, isEnum ? value!.ToString()! : InvariantText.Of(inner), CellKind.Typed);
        }
        else if (AsList(inner) is { } list && depth < MostDepth)
        {
            bool isEmpty = true;
            foreach (object? element in list)
            {
                isEmpty = false;
                AddTo(batch, slot, element, isNamed, depth + 1);
            }

            if (isEmpty && !batch.Has(slot))
            {
                batch.AddEmpty(slot);
            }
        }
        else if (OwnText(inner) is var text && (text is not null || !isNamed))
        {
            batch.AddText(slot, text ?? "");
        }
        else
        {
            batch.AddText(slot, RowBatch.NestedRecordFault, CellKind.Fault);
        }
    }

    // The text that a type gives itself, as a file or a security id does. A type name or @{a=1} is none.
    private static string? OwnText(object value)
    {
        string typeName = value is PSObject bag ? bag.TypeNames.FirstOrDefault() ?? "" : value.GetType().ToString();
        string text = value.ToString() ?? "";
        return
            text.Length == 0
            || typeName.EndsWith(text, StringComparison.Ordinal)
            || text.StartsWith("@{", StringComparison.Ordinal)
            ? null
            : text;
    }
}
