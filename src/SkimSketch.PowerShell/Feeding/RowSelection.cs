using System.Runtime.CompilerServices;
using SkimSketch.PowerShell.Objects;
using SkimSketch.PowerShell.Parameters;
using SkimSketch.Rows;
using SkimSketch.Scanning;
using SkimSketch.Scanning.Groups;
using SkimSketch.Sketches;

namespace SkimSketch.PowerShell.Feeding;

/// <summary>Works out from a command's parameters what to take from each row, and into which sketches.</summary>
internal static class RowSelection
{
    // A saved sketch remembers its property by name. Script blocks are remembered in this process only: a file never holds code.
    private static readonly ConditionalWeakTable<Sketch, StrongBox<(string Column, object[] Selectors)>> Selectors = new();

    /// <summary>For sketches that exist. Without <c>-Property</c>, each is fed by the property that it remembers.</summary>
    public static SketchSink ForGiven(Arguments arguments, Sketch[] sketches, int sign)
    {
        var scripts = new ScriptFields();
        object[]? selectors = arguments.Get<object[]>("Property");
        RowSpec spec = WithRememberedGroups(arguments.Describe(scripts), sketches).GroupedRows(sketches[0].CaseSensitive);
        string[][] keys = [.. sketches.Select(sketch => scripts.RegisterKey(selectors ?? Remembered(sketch, spec)))];
        spec = spec with
        {
            Sign = sign,
            ScalarIsKey = selectors is null && !keys[0].Any(scripts.Computes),
            Computed = scripts.IsEmpty ? null : scripts,
        };
        SketchSink sink = spec.Grouping is null
            ? new KeySketches(spec, keys, sketches)
            : new GroupSketches(spec, OnlyKey(keys), sketches);
        for (int i = 0; selectors is not null && !scripts.IsEmpty && i < sketches.Length; i++)
        {
            Selectors.GetOrCreateValue(sketches[i]).Value = (string.Join(", ", keys[i]), selectors);
        }

        return sink;
    }

    /// <summary>For a new sketch or, if nothing names a key, for a copy of it for each column.</summary>
    public static SketchSink ForNew(Arguments arguments, SketchOptions? settings = null)
    {
        Sketch empty = arguments.NewSketch(settings);
        return arguments.Has("Property") || arguments.Has("Pattern") || arguments.Has("GroupBy")
            ? ForGiven(arguments, [empty], 1)
            : new ColumnSketches(arguments.Describe(new ScriptFields()).Rows(empty.CaseSensitive), empty);
    }

    // The sketch of a group takes that group's rows only, so its grouping holds even if it is not given again.
    private static Table WithRememberedGroups(Table table, Sketch[] sketches)
    {
        Grouping? known = sketches.Select(sketch => sketch.Read(state => state.Group?.By)).FirstOrDefault(by => by is not null);
        if (table.GroupBy is null && known?.Fields.FirstOrDefault(name => name is ['{', ..]) is { } script)
        {
            throw SketchException.InvalidOption(
                $"The sketches are grouped by the script {Display.Quote(script)}, and a sketch holds no code. "
                    + "Give -GroupBy again."
            );
        }

        return known is null
            ? table
            : table with { GroupBy = table.GroupBy ?? known.Fields, Interval = table.Interval ?? known.Interval };
    }

    private static string[] OnlyKey(string[][] keys) =>
        keys.All(key => key.SequenceEqual(keys[0], StringComparer.OrdinalIgnoreCase))
            ? keys[0]
            : throw SketchException.InvalidOption("The groups in -Sketch are of different columns. Feed those of one at a time.");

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
}
