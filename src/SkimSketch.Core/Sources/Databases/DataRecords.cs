using System.Data;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Databases;

/// <summary>The columns of a database's row, the same whether it comes alone or from a reader.</summary>
internal static class DataRecords
{
    public static string[] NamesOf(IDataRecord record) =>
        [.. Enumerable.Range(0, record.FieldCount).Select(column => record.GetName(column)?.Trim() ?? "")];

    public static IEnumerable<(string Name, Func<object?> Value)> MembersOf(IDataRecord record) =>
        ColumnMap.Usable(NamesOf(record)).Select((name, column) => (name, new Func<object?>(() => ValueOf(record, column))));

    /// <summary>Some drivers give a binary value as a stream.</summary>
    public static object? ValueOf(IDataRecord record, int column)
    {
        object? value = record.GetValue(column);
        if (value is not Stream blob)
        {
            return value;
        }

        using var bytes = new MemoryStream();
        blob.CopyTo(bytes);
        return bytes.ToArray();
    }
}
