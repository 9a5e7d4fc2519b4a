using System.Collections;
using System.Data;
using SkimSketch.Keys;
using SkimSketch.Sources.Databases;

namespace SkimSketch.PowerShell.Objects;

/// <summary>The named values of a record: an object's properties, a dictionary's entries, or a data row's columns.</summary>
internal static class Members
{
    /// <summary>The values are fetched on demand, as a property may be slow or fail.</summary>
    public static IEnumerable<(string Name, Func<object?> Value)> Of(object record) =>
        Values.Unwrap(record) switch
        {
            IDictionary entries => entries.Keys.Cast<object>().Select(key => Member(InvariantText.Of(key), () => entries[key])),
            IEnumerable<KeyValuePair<string, object>> entries => entries.Select(entry => Member(entry.Key, () => entry.Value)),
            IDataRecord row => DataRecords.MembersOf(row),
            DataRow row => row.Table.Columns.Cast<DataColumn>().Select(column => Member(column.ColumnName, () => row[column])),
            _ => PSObject
                .AsPSObject(record)
                .Properties.Where(property => property.IsGettable)
                .Select(property => Member(property.Name, () => property.Value)),
        };

    /// <summary>Whether a value is nothing but its members, as JSON's objects are.</summary>
    public static bool IsPlainRecord(object? value) =>
        Values.Unwrap(value) is { } inner
        && (
            Values.IsDictionary(inner)
            || (inner is PSObject bag && bag.TypeNames.Any(name => name.EndsWith(".PSCustomObject", StringComparison.Ordinal)))
        );

    public static bool TryGet(object record, string name, out object? value)
    {
        object inner = record is PSObject wrapper ? wrapper.BaseObject : record;
        if (inner is Hashtable table && table.ContainsKey(name))
        {
            value = table[name];
            return true;
        }

        // A dictionary's own Count, Keys and Values are no columns, nor is a data record's FieldCount.
        bool hasEntries = inner is not PSCustomObject && (inner is IDataRecord || Values.IsDictionary(inner));
        if (!hasEntries && PSObject.AsPSObject(record).Properties[name] is { } property)
        {
            value = property.Value;
            return true;
        }

        // Dictionaries may tell case apart, and headers may be padded.
        foreach ((string member, Func<object?> get) in inner is PSCustomObject || hasEntries ? Of(record) : [])
        {
            if (string.Equals(member.Trim(), name.Trim(), StringComparison.OrdinalIgnoreCase))
            {
                value = get();
                return true;
            }
        }

        value = null;
        return false;
    }

    private static (string, Func<object?>) Member(string name, Func<object?> value) => (name, value);
}
