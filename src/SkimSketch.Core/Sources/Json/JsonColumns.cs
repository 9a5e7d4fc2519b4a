using System.Text.Json;

namespace SkimSketch.Sources.Json;

/// <summary>The list of column names that a query service gives once, before rows that are arrays.</summary>
internal static class JsonColumns
{
    private const char Separator = '\n';

    private static readonly HashSet<string> Lists = new(StringComparer.OrdinalIgnoreCase)
    {
        "columns", "cols", "columnNames", "column_names", "columnHeaders", "headers", "header", "fields", "schema", "meta",
        "rowType",
    };

    private static readonly string[] NameMembers = ["name", "ColumnName", "column_name", "field", "text", "title", "label", "id"];

    // Beside a query's result, Kusto sends tables on how to draw it and how it went.
    private static readonly string[] KustoTables =
    [
        Join(["TableId", "Key", "Value"]),
        Join(["Timestamp", "Severity", "SeverityName", "StatusCode"]),
        Join(["Timestamp", "ClientRequestId", "ActivityId", "SubActivityId"]),
        Join(["Ordinal", "Kind", "Name", "Id", "PrettyName"]),
    ];

    public static bool MayBeList(string member) => Lists.Contains(member);

    /// <summary>The names, as one text.</summary>
    public static string Join(IEnumerable<string> names) =>
        string.Concat(names.Select(name => name.Replace(Separator, ' ').Trim() + Separator));

    public static string[] Split(string names) => names.Substring(0, Math.Max(0, names.Length - 1)).Split(Separator);

    /// <summary>Whether a table is about a query, and not its result.</summary>
    /// <param name="names">Its columns.</param>
    /// <param name="result">The columns of a result that came before it, or nothing.</param>
    public static bool IsAboutQuery(string names, string result) =>
        Array.Exists(KustoTables, table => names.StartsWith(table, StringComparison.Ordinal))
        || (names == Join(["Value"]) && result.Length > 0 && result != names);

    /// <summary>The names in the array that a reader stands on; null if it is no such list, or is cut short.</summary>
    public static string? Read(Utf8JsonReader reader)
    {
        if (reader.TokenType != JsonTokenType.StartArray)
        {
            return null;
        }

        List<string> names = [];
        while (reader.Read() && names.Count <= FieldSlots.MostColumns)
        {
            if (reader.TokenType == JsonTokenType.EndArray)
            {
                return names.Count > 0 ? Join(names) : null;
            }

            string? name = reader.TokenType == JsonTokenType.String ? JsonText.StringAt(ref reader) : NameIn(ref reader);
            if (name is null)
            {
                break;
            }

            names.Add(name);
        }

        return null;
    }

    private static string? NameIn(ref Utf8JsonReader reader)
    {
        if (reader.TokenType != JsonTokenType.StartObject)
        {
            return null;
        }

        string? name = null;
        int best = NameMembers.Length;
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            string member = JsonText.StringAt(ref reader);
            int rank = Array.FindIndex(NameMembers, known => known.Equals(member, StringComparison.OrdinalIgnoreCase));
            if (!reader.Read() || !reader.TrySkip())
            {
                return null;
            }

            if (reader.TokenType == JsonTokenType.String && rank >= 0 && rank < best)
            {
                name = JsonText.StringAt(ref reader);
                best = rank;
            }
        }

        return name;
    }
}
