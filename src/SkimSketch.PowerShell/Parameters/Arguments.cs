using System.Globalization;
using System.Reflection;
using System.Text;
using SkimSketch.PowerShell.Commands;
using SkimSketch.PowerShell.Objects;

namespace SkimSketch.PowerShell.Parameters;

/// <summary>
/// Add-SketchElement's parameters by name, from a command line or from the hashtable of a side. This is the one place that
/// gives them their meaning.
/// </summary>
internal sealed class Arguments
{
    private readonly Dictionary<string, object?> _values = new(StringComparer.OrdinalIgnoreCase);

    public Arguments(IEnumerable<KeyValuePair<string, object?>> values)
    {
        foreach (KeyValuePair<string, object?> entry in values)
        {
            _values[entry.Key] = Values.Unwrap(entry.Value);
        }
    }

    public static IEnumerable<string> SketchSettings => DeclaredBy(typeof(CreatingCmdlet));

    public static IEnumerable<string> ReadingOptions => DeclaredBy(typeof(ReadingCmdlet));

    public bool Has(string name) => Get<object>(name) is not null;

    public T? Get<T>(string name) => _values.TryGetValue(name, out object? value) && value is T typed ? typed : default;

    /// <summary>The same, but for one value. Null takes it away.</summary>
    public Arguments With(string name, object? value) => new([.. _values, new(name, value)]);

    /// <summary>An empty sketch. What was not given is taken from <c>-Against</c>, else from the defaults.</summary>
    public Sketch NewSketch(SketchOptions? settings = null)
    {
        Sketch? against = Has("Against") ? SketchArgument.One(Get<object>("Against"), "-Against") : null;
        var sketch = new Sketch(settings ?? Apply(against?.KeyOptions ?? new SketchOptions()), against);
        if (Get<string>("Name") is { } name)
        {
            sketch.Name = name;
        }

        return sketch;
    }

    /// <summary>A table that has nothing to read yet.</summary>
    /// <param name="scripts">Gets the script blocks among the arguments.</param>
    public Table Describe(ScriptFields scripts) =>
        new([], [])
        {
            Name = Get<string>("Name"),
            Key = Get<object[]>("Property") is { } selectors ? scripts.RegisterKey(selectors) : null,
            Weight = Has("Weight") ? scripts.Register(Get<object>("Weight"), "-Weight") : null,
            Value = Has("Value") ? scripts.Register(Get<object>("Value"), "-Value") : null,
            GroupBy = Get<object[]>("GroupBy")?.Select(selector => scripts.Register(selector, "-GroupBy")).ToArray(),
            Interval = Get<TimeSpan?>("Interval"),
            Filter = Has("Where") ? FilterArgument.Read(Get<object>("Where"), scripts) : null,
            Computed = scripts.IsEmpty ? null : scripts,
            Pattern = Get<string>("Pattern"),
            KeyPattern = Get<string>("KeyPattern"),
            Split = Get<string>("Split"),
            NullValues = [.. (Get<string[]>("NullValue") ?? []).Where(value => value is not null)],
            Culture = Get<CultureInfo>("Culture"),
            Format = Get<FileFormat>("Format"),
            Delimiter = Get<string>("Delimiter") is { Length: > 0 } delimiter ? delimiter : null,
            Quote = Get<QuoteStyle>("Quote"),
            Header = Get<string[]>("Header"),
            NoHeader = Get<SwitchParameter>("NoHeader"),
            RecordPath = Get<string>("RecordPath"),
            Encoding = Get<Encoding>("Encoding"),
            Entry = Get<string>("Entry"),
            Worksheet = Get<string>("Worksheet"),
            Settings = Apply,
        };

    private static IEnumerable<string> DeclaredBy(Type cmdlet) =>
        cmdlet.GetProperties(BindingFlags.DeclaredOnly | BindingFlags.Instance | BindingFlags.Public).Select(one => one.Name);

    /// <summary>The options, with the settings that were given in place of their own.</summary>
    public SketchOptions Apply(SketchOptions options)
    {
        foreach (KeyValuePair<string, object?> entry in _values)
        {
            options = (entry.Key, entry.Value) switch
            {
                (nameof(CreatingCmdlet.Memory), long memory) => options with { Memory = memory },
                (nameof(CreatingCmdlet.Seed), long seed) => options with { Seed = seed },
                (nameof(CreatingCmdlet.CaseSensitive), SwitchParameter on) => options with { CaseSensitive = on },
                (nameof(CreatingCmdlet.KeyType), KeyType type) => options with { KeyType = type },
                (nameof(CreatingCmdlet.NoKeyNames), SwitchParameter on) => options with { NoKeyNames = on },
                (nameof(CreatingCmdlet.Algorithm), SketchAlgorithm algorithm) => options with { Algorithm = algorithm },
                (nameof(CreatingCmdlet.Width), int width) => options with { Width = width },
                (nameof(CreatingCmdlet.Depth), int depth) => options with { Depth = depth },
                (nameof(CreatingCmdlet.DomainBits), int bits) => options with { DomainBits = bits },
                _ => options,
            };
        }

        return options;
    }
}
