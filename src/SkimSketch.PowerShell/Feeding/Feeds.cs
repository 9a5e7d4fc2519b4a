using System.Collections;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using SkimSketch.Keys;
using SkimSketch.PowerShell.Objects;
using SkimSketch.PowerShell.Parameters;
using SkimSketch.Rows;
using SkimSketch.Sources.Resuming;

namespace SkimSketch.PowerShell.Feeding;

/// <summary>
/// Turns a command's options into the texts that a sketch remembers, and back. A script block is kept in braces, to be
/// compared; a file never holds code that is run.
/// </summary>
internal static class Feeds
{
    /// <summary>Stands among the options where there is one sketch for each column.</summary>
    public const string EveryColumn = "*";

    private static readonly string[] Selectors = ["Property", "Weight", "Value", "GroupBy"];

    private static readonly string[] OfKey = ["Property", "GroupBy", "Interval", EveryColumn];

    private static IEnumerable<string> Names => Selectors.Concat(Arguments.ReadingOptions).Concat(["Interval", "Name"]);

    public static Feed Of(Arguments arguments, bool isEveryColumn) =>
        new(
            Names
                .Where(arguments.Has)
                .Select(name => new KeyValuePair<string, string[]>(name, Spell(name, arguments.Get<object>(name)!)))
                .Where(option => option.Value.Length > 0)
                .Concat(isEveryColumn ? [new(EveryColumn, [])] : [])
        );

    /// <summary>The given options, and the remembered ones where they were left out.</summary>
    public static Arguments Restore(Feed remembered, Arguments given, string store)
    {
        var entries = new Hashtable();
        string[] leftOut = [.. Names.Where(name => !given.Has(name))];
        foreach (KeyValuePair<string, string[]> option in remembered.Options.Where(one => leftOut.Contains(one.Key)))
        {
            if (HasScript(option.Key, option.Value))
            {
                throw SketchException.InvalidOption(
                    $"{Display.File(store)} is fed with {Show(option.Key, option.Value)}. A script block is never run from a "
                        + "file, so give it again on every run."
                );
            }

            entries[option.Key] = option.Key == "NoHeader" ? true : option.Value is [var only] ? only : option.Value;
        }

        return SideEntries.Read(entries, Display.File(store)).Aggregate(given, (all, entry) => all.With(entry.Key, entry.Value));
    }

    /// <summary>Each option that differs, in words that follow "was fed with".</summary>
    /// <param name="before">The remembered options.</param>
    /// <param name="now">The present ones.</param>
    /// <param name="ignored">Options that may differ.</param>
    public static IEnumerable<string> Differences(Feed before, Feed now, IEnumerable<string> ignored) =>
        from name in Names.Except(ignored).Except(["Name"])
        let old = before[name] ?? []
        let present = now[name] ?? []
        where !AreSame(name, old, present) && (name != "Property" || (old.Length > 0 && present.Length > 0))
        select Difference(name, old, present);

    public static string Difference(string name, string[] old, string[] present) =>
        $"{Show(name, old)}, and now with {Show(name, present)}";

    /// <summary>The present options, with what a sketch goes by even when it is left out: its key and its groups.</summary>
    public static Feed KeepingKey(Feed before, Feed now) =>
        new([.. now.Options, .. before.Options.Where(option => OfKey.Contains(option.Key) && now[option.Key] is null)]);

    private static bool HasScript(string name, string[] texts) =>
        (name == "Where" || Selectors.Contains(name)) && texts.Any(text => text is ['{', .., '}']);

    private static string Show(string name, string[] texts) =>
        texts.Length == 0 ? $"no -{name}"
        : name == "NoHeader" ? "-NoHeader"
        : $"-{name} {Display.List(texts)}";

    private static bool AreSame(string name, string[] old, string[] present)
    {
        if (old.SequenceEqual(present) || HasScript(name, old) || HasScript(name, present))
        {
            return old.SequenceEqual(present);
        }

        return name switch
        {
            "Where" => old is [var a] && present is [var b] && RowFilter.Parse(a).Terms.SequenceEqual(RowFilter.Parse(b).Terms),
            "NullValue" => new HashSet<string>(old).SetEquals(present),
            "Pattern" or "KeyPattern" or "Split" or "Delimiter" => false,
            _ => old.SequenceEqual(present, StringComparer.OrdinalIgnoreCase),
        };
    }

    private static string[] Spell(string name, object value) =>
        value switch
        {
            IDictionary { Count: 0 } => [],
            _ when name == "Where" => [SpellFilter(value)],
            IDictionary or ScriptBlock => [SpellSelector(value, name)],
            _ when Selectors.Contains(name) => [.. Values.Elements(value).Select(selector => SpellSelector(selector, name))],
            SwitchParameter on => on ? ["true"] : [],
            Enum choice => choice.ToString() == "Auto" ? [] : [choice.ToString()],
            CultureInfo culture => [culture.Name],
            Encoding encoding => [InvariantText.Of(encoding.CodePage)],
            TimeSpan span => [span.ToString("c")],
            _ => [.. Values.Elements(value).Select(Values.Unwrap).OfType<object>().Select(InvariantText.Of)],
        };

    private static string SpellFilter(object value)
    {
        var scripts = new ScriptFields();
        string text = FilterArgument.Read(value, scripts).Text;
        return scripts.IsEmpty ? text : InBraces(text is ['{', .. var inner, '}'] ? inner : text);
    }

    // A label names the sketch's column, and hides what the script does.
    private static string SpellSelector(object? selector, string name)
    {
        var scripts = new ScriptFields();
        string field = scripts.Register(selector, $"-{name}");
        return scripts.IsEmpty ? field : InBraces(scripts.TextOf(field));
    }

    private static string InBraces(string script) => $"{{ {Regex.Replace(script.Trim(), @"\s+", " ")} }}";
}
