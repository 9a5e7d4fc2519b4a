using System.Collections;
using System.Management.Automation.Language;
using System.Text.RegularExpressions;
using SkimSketch.PowerShell.Objects;
using SkimSketch.Scanning;
using SkimSketch.Sources;

namespace SkimSketch.PowerShell.Parameters;

/// <summary>Completes column names from the files or sketches that are already on the command line.</summary>
public sealed class ColumnCompleter : IArgumentCompleter
{
    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters
    ) =>
        Columns(parameterName, commandAst, fakeBoundParameters)
            .Where(name => name.StartsWith(wordToComplete.Trim('\'', '"'), StringComparison.OrdinalIgnoreCase))
            .Select(name => new CompletionResult(
                Regex.IsMatch(name, @"^\p{L}[\w.-]*$") ? name : $"'{CodeGeneration.EscapeSingleQuotedStringContent(name)}'",
                name,
                CompletionResultType.ParameterValue,
                name
            ));

    /// <summary>The columns that a parameter can name.</summary>
    internal static IEnumerable<string> Columns(string parameterName, CommandAst commandAst, IDictionary fakeBoundParameters)
    {
        string[] sources = parameterName switch
        {
            "LeftOn" or "LeftWhere" or "GroupBy" when fakeBoundParameters.Contains("Left") => ["Left"],
            "RightOn" or "RightWhere" when fakeBoundParameters.Contains("Right") => ["Right"],
            "Where" or "GroupBy" => ["Path", "LiteralPath", "Left", "Right"],
            _ => ["Path", "LiteralPath", "Sketch", "Left", "Right"],
        };
        var options = new ReadOptions
        {
            NoHeader = fakeBoundParameters.Contains("NoHeader"),
            Delimiter = fakeBoundParameters["Delimiter"]?.ToString() is { Length: > 0 } delimiter ? delimiter : null,
        };
        string[][] lists =
        [
            .. sources
                .Select(source => (Given: (object?)fakeBoundParameters[source], IsLiteral: source == "LiteralPath"))
                .Append((Given: ImportedFile(commandAst), IsLiteral: false))
                .Select(source =>
                    Values.Elements(source.Given).SelectMany(item => ColumnsOf(item, source.IsLiteral, options)).ToArray()
                )
                .Where(list => list.Length > 0),
        ];

        bool isForBothSides = parameterName is "On" or "Where";
        return lists
            .SelectMany(list => list)
            .Distinct(StringComparer.OrdinalIgnoreCase)
            .Where(name => !isForBothSides || lists.All(list => list.Contains(name, StringComparer.OrdinalIgnoreCase)))
            .Where(name => name.Length > 0 && name == Display.Escape(name));
    }

    // Import-Csv a.csv | Add-SketchElement -Property <Tab>
    private static string? ImportedFile(CommandAst command) =>
        command.Parent is PipelineAst { PipelineElements: [CommandAst first, _, ..] }
        && string.Equals(first.GetCommandName(), "Import-Csv", StringComparison.OrdinalIgnoreCase)
            ? first.CommandElements.Skip(1).OfType<StringConstantExpressionAst>().FirstOrDefault()?.Value
            : null;

    private static IEnumerable<string> ColumnsOf(object? source, bool isLiteral, ReadOptions options)
    {
        try
        {
            if (SketchBag.TryRead(source) is { } sketch)
            {
                return sketch.Read(state => state.Property);
            }

            using var shell = System.Management.Automation.PowerShell.Create(RunspaceMode.CurrentRunspace);
            string? path = FilePaths.OfItem(source)
                ?? shell
                    .AddCommand("Convert-Path")
                    .AddParameter(isLiteral ? "LiteralPath" : "Path", $"{source}")
                    .AddParameter("ErrorAction", "Ignore")
                    .Invoke<string>()
                    .FirstOrDefault();

            // A pipe has no length, and reading it would block the prompt.
            return File.Exists(path) && new FileInfo(path).Length > 0 ? Scan.ColumnsOf(new FileInput(path!), options) : [];
        }
        catch (Exception error) when (error is SketchException or RuntimeException)
        {
            // The command itself will say what is wrong with the file.
            return [];
        }
    }
}
