using System.Collections;
using System.Runtime.CompilerServices;
using SkimSketch.Keys;
using SkimSketch.PowerShell.Commands;
using SkimSketch.PowerShell.Objects;
using SkimSketch.Reading.Rows;

namespace SkimSketch.PowerShell.Feeding;

/// <summary>Works out from a command's parameters what to take from each row, and into which sketches.</summary>
internal static class RowSelection
{
    // A saved sketch remembers its property by name. Script blocks are remembered in this process only: a file never holds code.
    private static readonly ConditionalWeakTable<Sketch, StrongBox<(string Column, object[] Selectors)>> Selectors = new();

    /// <summary>For sketches that exist. Without <c>-Property</c>, each is fed by the property that it remembers.</summary>
    public static Targets ForGiven(ElementCmdlet cmdlet, Sketch[] sketches, int sign)
    {
        var scripts = new ScriptFields();
        RowSpec spec = Common(cmdlet, scripts, sketches[0].CaseSensitive) with { Sign = sign };
        IReadOnlyList<string>[] keys = [.. sketches.Select(sketch => Key(cmdlet.Property ?? Remembered(sketch, spec), scripts))];
        var targets = new Targets(
            Complete(spec with { Keys = keys, ScalarIsKey = cmdlet.Property is null && !keys[0].Any(scripts.Computes) }, scripts),
            sketches
        );
        Remember(targets, cmdlet.Property);
        return targets;
    }

    /// <summary>For a new sketch or, if nothing names a key, for a copy of it for each column.</summary>
    public static Targets ForNew(ElementCmdlet cmdlet, Sketch empty)
    {
        if (cmdlet.Property is not null || cmdlet.Pattern is not null)
        {
            return ForGiven(cmdlet, [empty], 1);
        }

        var scripts = new ScriptFields();
        return new Targets(Complete(Common(cmdlet, scripts, empty.CaseSensitive) with { ScalarIsKey = true }, scripts), empty);
    }

    /// <summary>Checks that a pattern has the groups that are asked of it, which needs no row.</summary>
    public static RowSpec Checked(RowSpec spec)
    {
        if (
            spec.Pattern?.GetGroupNames() is { } groups
            && spec.Columns.FirstOrDefault(name => !groups.Contains(name, StringComparer.OrdinalIgnoreCase)) is { } missing
        )
        {
            throw MissingProperty.Error(
                missing,
                groups.Skip(1),
                $" With -Pattern, the properties are its groups: name one with (?<{Display.Escape(missing)}>...)."
            );
        }

        return spec;
    }

    private static RowSpec Common(ElementCmdlet cmdlet, ScriptFields scripts, bool caseSensitive) =>
        cmdlet.RowOptions(caseSensitive) with
        {
            Weight = cmdlet.Weight is null ? null : scripts.Register(cmdlet.Weight, "-Weight"),
            Value = cmdlet.Value is null ? null : scripts.Register(cmdlet.Value, "-Value"),
            Where = cmdlet.Where is not { } filters
                ? []
                : [.. filters.Keys.Cast<object>().Select(name => (scripts.Register(name, "-Where"), Wildcards(filters, name)))],
        };

    private static RowSpec Complete(RowSpec spec, ScriptFields scripts) =>
        Checked(spec with { Computed = scripts.IsEmpty ? null : scripts });

    private static Wildcard[] Wildcards(IDictionary filters, object name) =>
        [
            .. Values
                .Elements(filters[name] ?? "")
                .Select(pattern =>
                    Values.Unwrap(pattern) is ScriptBlock
                        ? throw SketchException.InvalidOption(
                            "-Where takes wildcards, such as @{ Status = '5*' }. "
                                + "For a script block, filter with Where-Object first."
                        )
                        : new Wildcard(InvariantText.Of(Values.Unwrap(pattern) ?? ""))
                ),
        ];

    private static string[] Key(object[] selectors, ScriptFields scripts) =>
        selectors.Length == 0 ? [RowSpec.Self] : [.. selectors.Select(selector => scripts.Register(selector, "-Property"))];

    private static object[] Remembered(Sketch sketch, RowSpec spec)
    {
        if (
            Selectors.TryGetValue(sketch, out StrongBox<(string Column, object[] Selectors)>? last)
            && last.Value.Column == sketch.Property
            && spec.Pattern is null
        )
        {
            return last.Value.Selectors;
        }

        IReadOnlyList<string> names = sketch.Read(state => state.Property);
        bool isUsable = spec.Pattern is { } pattern
            ? names.All(name => pattern.GetGroupNames().Contains(name, StringComparer.OrdinalIgnoreCase))
            : !names.Any(name =>
                name.StartsWith("{", StringComparison.Ordinal) && name.TrimEnd('\'').EndsWith("}", StringComparison.Ordinal)
            );
        return isUsable ? [.. names] : [];
    }

    private static void Remember(Targets targets, object[]? selectors)
    {
        for (int i = 0; selectors is not null && targets.Spec.Computed is not null && i < targets.Sketches.Count; i++)
        {
            Selectors.GetOrCreateValue(targets.Sketches[i]).Value = (string.Join(", ", targets.Spec.Keys[i]), selectors);
        }
    }
}
