using System.Collections;
using SkimSketch.Keys;
using SkimSketch.PowerShell.Objects;
using SkimSketch.Rows;
using SkimSketch.Rows.Filters;

namespace SkimSketch.PowerShell.Parameters;

/// <summary>Reads <c>-Where</c>: text, a hashtable of wildcards, or a script block.</summary>
internal static class FilterArgument
{
    public static RowFilter Read(object? argument, ScriptFields scripts) =>
        Values.Unwrap(argument) switch
        {
            string text => RowFilter.Parse(text),
            ScriptBlock script => RowFilter.OfComputed(scripts.RegisterCondition(script)),
            IDictionary table => RowFilter.OfWildcards(table.Keys.Cast<object>().Select(name => EntryOf(table, name, scripts))),
            _ => throw SketchException.InvalidOption(
                "-Where takes one text such as 'Status -ge 500 -and Bytes -gt 0', a hashtable of wildcards such as "
                    + "@{ Status = '5*' }, or a script block."
            ),
        };

    private static WildcardEntry EntryOf(IDictionary table, object name, ScriptFields scripts) =>
        new(scripts.Register(name, "-Where"), [.. Values.Elements(table[name] ?? "").Select(Values.Unwrap).Select(WildcardOf)]);

    private static Wildcard WildcardOf(object? pattern) =>
        pattern is ScriptBlock
            ? throw SketchException.InvalidOption(
                "A hashtable in -Where holds wildcards, such as @{ Status = '5*' }. Give a script block to -Where by itself."
            )
            : new Wildcard(InvariantText.Of(pattern ?? ""));
}
