using System.Collections;
using System.Management.Automation.Language;
using SkimSketch.Planning.Trees;
using SkimSketch.PowerShell.Objects;

namespace SkimSketch.PowerShell.Parameters;

/// <summary>Completes <c>-Of</c>: the names of the tables on the command line.</summary>
public sealed class TableCompleter : IArgumentCompleter
{
    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters
    )
    {
        IEnumerable<string> names = Values.Elements(fakeBoundParameters["Table"] ?? "").Select(NameOf).OfType<string>();
        return names
            .Where(name => name.Length > 0 && name.StartsWith(wordToComplete.Trim('\'', '"'), StringComparison.OrdinalIgnoreCase))
            .Select(name => new CompletionResult(
                name.All(char.IsLetter) ? name : $"'{CodeGeneration.EscapeSingleQuotedStringContent(name)}'",
                name,
                CompletionResultType.ParameterValue,
                name
            ));
    }

    private static string? NameOf(object? side) =>
        Values.Unwrap(side) switch
        {
            string path => TreePlanner.BaseName(path),
            IDictionary entries => Values.Unwrap(entries["Name"]) as string ?? NameOf(entries["Path"]),
            Sketch sketch => sketch.Name,
            _ => null,
        };
}
