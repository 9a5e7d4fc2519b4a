namespace SkimSketch.Portability;

/// <summary>The sketches in tests/Fixtures. Released fixtures were made from these, so a recipe never changes.</summary>
internal static class Recipes
{
    public static IReadOnlyList<string> Names { get; } =
    ["exact", "exact-values", "skimmed", "skimmed-values", "skimmed-wide", "against", "dyadic", "dyadic-domain", "agms"];

    public static SketchOptions Options(string name) =>
        name switch
        {
            "dyadic" => new()
            {
                Algorithm = SketchAlgorithm.Dyadic,
                Width = 32,
                Depth = 3,
            },
            "dyadic-domain" => new()
            {
                Algorithm = SketchAlgorithm.Dyadic,
                Width = 128,
                Depth = 5,
                DomainBits = 12,
            },
            "agms" => new()
            {
                Algorithm = SketchAlgorithm.Agms,
                Width = 64,
                Depth = 5,
            },
            "exact-values" => new()
            {
                KeyType = KeyType.Number,
                Seed = 7,
                NoKeyNames = true,
            },
            _ => new() { Memory = 16 << 10, NoKeyNames = name is not ("exact" or "skimmed") },
        };

    /// <summary>Every third row has one of five heavy keys.</summary>
    public static IEnumerable<(int Key, long Weight, double? Value)> Rows(string name) =>
        Enumerable
            .Range(0, name.StartsWith("exact", StringComparison.Ordinal) ? 300 : 6000)
            .Select(row =>
                (
                    row % 3 == 0 ? row % 5 : row * 7 % 4001,
                    name == "skimmed-wide" ? 3_000_000_000L : 1,
                    name is "exact-values" or "skimmed-values" or "dyadic-domain" or "agms" ? row % 9 * 0.25 : (double?)null
                )
            );

    /// <summary>The keys 0 to 99, once each.</summary>
    public static Sketch List(string name)
    {
        var list = new Sketch(Options(name));
        Enumerable.Range(0, 100).ToList().ForEach(key => list.Add(key));
        return list;
    }

    public static Sketch Make(string name)
    {
        var sketch = new Sketch(Options(name), name == "against" ? List(name) : null) { Name = name };
        foreach ((int key, long weight, double? value) in Rows(name))
        {
            sketch.Add(key, weight, value);
        }

        return sketch;
    }
}
