using System.Collections;
using System.Management.Automation.Language;
using System.Text.RegularExpressions;
using SkimSketch.Rows.Filters;

namespace SkimSketch.PowerShell.Parameters;

/// <summary>Completes the column that the text of a filter ends in.</summary>
public sealed class FilterCompleter : IArgumentCompleter
{
    private static readonly Regex EndsInColumn = new(
        @"^(?<before>(?:.*-(?:and|or|not)\b)?[\s(]*)(?:\[(?<name>[^\]]*)|(?<name>[^\s\[]*))$",
        RegexOptions.IgnoreCase
    );

    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters
    )
    {
        // PowerShell hands over the content of a string, with its quotes put around it again.
        char quote = wordToComplete is ['"', ..] ? '"' : '\'';
        string typed = wordToComplete is ['"' or '\'', .. var rest] ? rest : wordToComplete;
        Match match = EndsInColumn.Match(typed is [.. var open, var last] && last == quote ? open : typed);
        return (match.Success ? ColumnCompleter.Columns(parameterName, commandAst, fakeBoundParameters) : [])
            .Where(name => name.StartsWith(match.Groups["name"].Value, StringComparison.OrdinalIgnoreCase))
            .Select(name => new CompletionResult(
                Enclose(match.Groups["before"].Value, FilterTokens.SpellName(name), quote),
                name,
                CompletionResultType.ParameterValue,
                name
            ));
    }

    // What was typed in double quotes may hold variables, which are to stay; a column's name is never to become one.
    private static string Enclose(string before, string name, char quote) =>
        quote == '"'
            ? $"\"{Regex.Replace(before, "[\"\u201C-\u201E]", "`$0")}{Regex.Replace(name, "[`$\"\u201C-\u201E]", "`$0")}\""
            : $"'{CodeGeneration.EscapeSingleQuotedStringContent(before + name)}'";
}
