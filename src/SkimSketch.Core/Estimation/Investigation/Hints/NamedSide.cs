using SkimSketch.Keys;
using SkimSketch.Sketches;

namespace SkimSketch.Estimation.Investigation.Hints;

/// <summary>A key whose text a sketch has kept.</summary>
internal sealed record NamedKey(ulong Key, string Name, double Rows);

/// <summary>One side of a join as the hints see it: a sample of its keys by name, and the count of any key.</summary>
internal sealed class NamedSide
{
    private const int SampledKeys = 2048;
    private const double HeavyShare = 0.002;
    private const string PartSeparator = ", ";

    // Thousands of absent keys are looked up, and noise must not make one of them look present.
    private const double Confidence = 1 - 1e-9;

    private readonly FrequencyReader _counts;
    private readonly KeyEncoder _encoder;

    public NamedSide(SketchState state, string label)
    {
        State = state;
        Label = label;
        _counts = new FrequencyReader(state, Confidence);
        _encoder = new KeyEncoder(state.Options.KeyRules);
        foreach ((ulong key, string name) in state.Names?.Entries ?? [])
        {
            // A key that has a name was seen, so only a removal can have made it absent.
            double rows = Math.Max(Count(key).Lower, state.Totals.HasRemovals ? 0 : 1);
            if (rows > 0 && (Keys.Count < SampledKeys || IsHeavy(rows)))
            {
                Keys.Add(new NamedKey(key, name, rows));
            }
        }
    }

    public SketchState State { get; }

    /// <summary>"left" or "right".</summary>
    public string Label { get; }

    /// <summary>The keys of lowest fingerprint, which are a random sample, and then the other heavy ones.</summary>
    public List<NamedKey> Keys { get; } = [];

    public double Rows => State.Totals.Keyed.Count;

    public bool IsHeavy(double rows) => rows > 1 && rows >= HeavyShare * Rows;

    public Interval Count(ulong key) => _counts.Read(key);

    /// <summary>Whether the key is certainly present.</summary>
    public bool Has(ulong key) => Count(key).Lower > 0 || (!State.Totals.HasRemovals && State.Names?[key] is not null);

    /// <summary>The fingerprint that a name would have as a text key, or null if it is empty.</summary>
    public ulong? Fingerprint(string name) => _encoder.Encode(Parts(name));

    /// <summary>The parts of a composite key's name. A name whose parts cannot be told is left whole.</summary>
    public string[] Parts(string name)
    {
        string[] parts = State.KeyParts > 1 ? name.Split([PartSeparator], StringSplitOptions.None) : [name];
        return parts.Length == State.KeyParts ? parts : [name];
    }

    public static string NameOf(IEnumerable<string> parts) => string.Join(PartSeparator, parts);
}
