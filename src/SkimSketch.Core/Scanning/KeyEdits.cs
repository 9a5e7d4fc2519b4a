using System.Text.RegularExpressions;
using SkimSketch.Sources;

namespace SkimSketch.Scanning;

/// <summary>Tells a key whose script was edited, which goes on where it was, from a second key of the same files.</summary>
internal static class KeyEdits
{
    private static readonly Regex ColumnInScript = new(
        @"\$(?:_|PSItem)(?:\.(?<name>\w+)\b(?!\()|[.\[]['""](?<name>[^'""]+))",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );

    /// <summary>A key of other columns is a second key. Any other script is an edit.</summary>
    public static bool IsEdit(IReadOnlyList<string> before, IReadOnlyList<string> now)
    {
        string[] old = ColumnsOf(before);
        string[] present = ColumnsOf(now);
        return before.Concat(now).Any(IsScript)
            && (old.Length == 0 || present.Length == 0 || old.Intersect(present, StringComparer.OrdinalIgnoreCase).Any());
    }

    private static bool IsScript(string field) => field.StartsWith("{", StringComparison.Ordinal);

    // A script with a label is known by that.
    private static string[] ColumnsOf(IReadOnlyList<string> key) =>
        [
            .. key.Where(field => field != WantedColumns.Self)
                .SelectMany(field =>
                    IsScript(field) && field.Contains('$')
                        ? ColumnInScript.Matches(field).Cast<Match>().Select(match => match.Groups["name"].Value)
                        : [field.Trim('{', '}')]
                ),
        ];
}
