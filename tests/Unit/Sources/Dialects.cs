using SkimSketch.Sources;

namespace SkimSketch.Tests.Sources;

/// <summary>A way to write a table whose columns are Bytes, User and Referer.</summary>
/// <param name="Alphabet">The characters that a value may have between its first and last letter.</param>
/// <param name="Write">Makes the lines from the header and the rows.</param>
/// <param name="Options">What a user has to say about it.</param>
internal sealed record Dialect(string Alphabet, Func<string[][], IEnumerable<string>> Write, ReadOptions? Options = null);

internal static class Dialects
{
    public static readonly string[] Header = ["Bytes", "User", "Referer"];

    private const string Word = "abXY019._\u00E9";
    private const string Text = $"{Word}  ,;|=#\\\"'-";

    public static IReadOnlyDictionary<string, Dialect> All { get; } =
        new Dictionary<string, Dialect>
        {
            ["RFC 4180"] = new($"{Word} ,;\"", rows => Joined(rows, ",", Doubled)),
            ["quoted"] = new($"{Text}\n", rows => Joined(rows, ";", Doubled), new() { Quote = QuoteStyle.Double }),
            ["backslash"] = new(Text, rows => Joined(rows, ",", Escaped), new() { Quote = QuoteStyle.Backslash }),
            ["no quotes"] = new(Text, rows => Joined(rows, "\t"), new() { Quote = QuoteStyle.None }),
            ["two bars"] = new($"{Word} |,\"", rows => Joined(rows, "||", Doubled), new() { Delimiter = "||" }),
            ["section sign"] = new($"{Word} ,", rows => Joined(rows, "\u00A7"), new() { Delimiter = "\u00A7" }),
            ["flow log"] = new(Word, rows => Joined(rows, " ")),
            ["sqlcmd"] = new($"{Word} ", rows => Joined([rows[0], ["-----", "----", "-------"], .. rows[1..]], ",")),
            ["W3C"] = new($"{Word}=;", rows => Joined(rows, " ").Select((line, i) => i == 0 ? $"#Fields: {line}" : line)),
            ["Zeek"] = new($"{Word} ,\"\\\t", Zeek),
            ["access log"] = new($"{Word} \\\"", AccessLog),
            ["key=value"] = new(Text, rows => Joined(rows[1..].Select(Pairs), " ")),
            ["Format-Table"] = new($"{Word} ,|\"", rows => Aligned(rows, " ", " ", (name, _) => name.Length)),
            ["SQL*Plus"] = new($"{Word} ,|\"", rows => Aligned(rows, " ", " ", (_, width) => width)),
            ["psql"] = new(Text, Psql),
        };

    public static TheoryData<string> Names => [.. All.Keys];

    private static IEnumerable<string> Joined(IEnumerable<string[]> rows, string delimiter, Func<string, string>? quote = null) =>
        rows.Select(row => string.Join(delimiter, row.Select(quote ?? (cell => cell))));

    private static string Doubled(string cell) =>
        cell.All(char.IsLetterOrDigit) ? cell : $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private static string Slashed(string cell) => string.Concat(cell.Select(c => c is '"' or '\\' ? $"\\{c}" : $"{c}"));

    private static string Escaped(string cell) => cell.All(char.IsLetterOrDigit) ? cell : $"\"{Slashed(cell)}\"";

    private static string[] Pairs(string[] row) => [.. Header.Zip(row, (name, cell) => $"{name}={Escaped(cell)}")];

    private static IEnumerable<string> Zeek(string[][] rows) =>
        Joined(rows, "\t", cell => string.Concat(cell.Select(c => c is '\t' or '\\' ? $"\\x{(int)c:x2}" : $"{c}")))
            .Select((line, i) => i == 0 ? $"#fields\t{line}" : line);

    private static IEnumerable<string> AccessLog(string[][] rows) =>
        rows[1..]
            .Select(row =>
                $"192.0.2.1 - {Slashed(row[1])} [10/Oct/2026:13:55:36 +0000] "
                + $"\"GET / HTTP/2\" 200 {row[0]} \"{Slashed(row[2])}\" \"-\""
            );

    private static IEnumerable<string> Psql(string[][] rows) =>
        Aligned(rows, " | ", "-+-", (_, width) => width).Select((line, i) => i == 1 ? $"-{line}-" : $" {line}");

    // The first column is aligned right.
    private static IEnumerable<string> Aligned(string[][] rows, string gap, string joint, Func<string, int, int> dashes)
    {
        int[] widths = [.. Header.Select((_, column) => rows.Max(row => row[column].Length))];
        string Line(IEnumerable<string> cells, string between) =>
            string.Join(between, cells.Select((cell, i) => i == 0 ? cell.PadLeft(widths[i]) : cell.PadRight(widths[i])))
                .TrimEnd();
        string rule = Line(Header.Select((name, i) => new string('-', dashes(name, widths[i]))), joint);
        return [Line(rows[0], gap), rule, .. rows[1..].Select(row => Line(row, gap))];
    }
}
