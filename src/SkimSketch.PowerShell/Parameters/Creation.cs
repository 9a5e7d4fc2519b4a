using SkimSketch.PowerShell.Objects;

namespace SkimSketch.PowerShell.Parameters;

/// <summary>
/// Reads the creation parameters. Three cmdlet families declare them, as a class has only one base and dynamic parameters
/// upset positional binding; this is the one place that gives them meaning.
/// </summary>
internal sealed class Creation(IReadOnlyDictionary<string, object> bound)
{
    public static IReadOnlyList<string> Parameters { get; } =
    ["Name", "Against", "Memory", "Seed", "CaseSensitive", "KeyType", "NoKeyNames", "Algorithm", "Width", "Depth", "DomainBits"];

    /// <summary>
    /// An empty sketch. What was not given is taken from the sketch that it is meant to join, else from the defaults.
    /// </summary>
    public Sketch NewSketch()
    {
        Sketch? against = bound.TryGetValue("Against", out object? given) ? SketchArgument.One(given, "-Against") : null;
        var sketch = new Sketch(Options(against?.KeyOptions), against);
        if (bound.TryGetValue("Name", out object? name))
        {
            sketch.Name = (string)name;
        }

        return sketch;
    }

    public SketchOptions Options(SketchOptions? defaults)
    {
        SketchOptions options = defaults ?? new SketchOptions();
        foreach (KeyValuePair<string, object> parameter in bound)
        {
            options = (parameter.Key, Values.Unwrap(parameter.Value)) switch
            {
                ("Memory", long memory) => options with { Memory = memory },
                ("Seed", long seed) => options with { Seed = seed },
                ("CaseSensitive", SwitchParameter on) => options with { CaseSensitive = on },
                ("KeyType", KeyType type) => options with { KeyType = type },
                ("NoKeyNames", SwitchParameter on) => options with { NoKeyNames = on },
                ("Algorithm", SketchAlgorithm algorithm) => options with { Algorithm = algorithm },
                ("Width", int width) => options with { Width = width },
                ("Depth", int depth) => options with { Depth = depth },
                ("DomainBits", int bits) => options with { DomainBits = bits },
                _ => options,
            };
        }

        return options;
    }
}
