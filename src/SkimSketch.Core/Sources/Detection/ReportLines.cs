using System.Globalization;
using System.Text.RegularExpressions;

namespace SkimSketch.Sources.Detection;

/// <summary>Knows the lines that programs print around a table's rows, and tells names from values.</summary>
internal static class ReportLines
{
    private const RegexOptions Options = RegexOptions.CultureInvariant | RegexOptions.IgnoreCase;

    private static readonly HashSet<string> NullWords = new(
        ["null", "n/a", "#n/a", "na", "nan", "none", "nil", "unknown", "\\N", "inf"],
        StringComparer.OrdinalIgnoreCase
    );

    /// <summary>Whether a line is what a database's client prints after the rows, in whatever language.</summary>
    /// <param name="line">The line, trimmed.</param>
    /// <param name="mayBeValue">Whether the table has one column, where only the English wording is beyond doubt.</param>
    public static bool IsFooter(string line, bool mayBeValue) =>
        line.Length is >= 7 and <= 80
        && (line[0] == '(' || line.Contains(' '))
        && (Footers.English.IsMatch(line) || (!mayBeValue && Footers.Any.IsMatch(line)));

    /// <summary>Whether cells are the rule under a header, or between parts of a report.</summary>
    public static bool IsRule(string[] cells, string[] names) =>
        Array.TrueForAll(cells, cell => cell.AsSpan().TrimStart("-=+|: ".AsSpan()).IsEmpty)
        && (
            cells.Any(cell => cell.Contains("---") || cell.Contains("==="))
            || (
                cells.Any(cell => cell.Length > 1)
                && cells.Select(cell => cell.Length).SequenceEqual(names.Select(name => name.Length))
            )
        );

    /// <summary>Whether a line begins as a remark or a directive does, and not as <c>#4</c> or <c>#hashtag</c>.</summary>
    public static bool IsRemark(string line) =>
        line is "#" or ['#', ' ' or '\t', ..]
        || (
            line is ['#', var letter, ..]
            && char.IsLetter(letter)
            && line.Skip(1).SkipWhile(IsDirectivePart).FirstOrDefault() == ':'
        );

    /// <summary>Whether a cell is a number, an amount, a date or the like, which no name is.</summary>
    public static bool IsValue(string cell)
    {
        int digits = 0;
        int letters = 0;
        foreach (char c in cell)
        {
            // The first letter or digit must be one of 0 to 9.
            if (digits == 0 && c is not (>= '0' and <= '9') && char.IsLetterOrDigit(c))
            {
                return false;
            }

            digits += char.IsDigit(c) ? 1 : 0;
            letters += char.IsLetter(c) ? 1 : 0;
        }

        return digits > 0 && digits >= letters;
    }

    /// <summary>Whether a cell could be the name of a column.</summary>
    public static bool IsName(string cell) =>
        cell.Length is > 0 and <= 200
        && !IsValue(cell)
        && cell.IndexOf('@') <= 0
        && cell.Any(c => char.IsLetter(c) || c is '%' or '#' || char.GetUnicodeCategory(c) == UnicodeCategory.CurrencySymbol)
        && !NullWords.Contains(cell);

    private static bool IsDirectivePart(char c) => char.IsLetter(c) || c is '-' or ' ';

    // Built on first use: most files have no line that comes this far.
    private static class Footers
    {
        public static readonly Regex English = new(
            @"^(\([0-9]+ rows?(\(s\))?( affected)?\)|[0-9]+ (rows?|record\(s\)) (selected|in set)\b.*|no rows selected"
                + @"|Completion time: .*|Changed database context to .*|Elapsed: [0-9:.]+|Time: [0-9.,]+ ms.*)$",
            Options
        );

        public static readonly Regex Any = new(@"^\([0-9]+ ?\p{L}[\p{L}() ]*\)$", Options);
    }
}
