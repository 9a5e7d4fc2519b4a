using SkimSketch.Keys;

namespace SkimSketch.Estimation.Investigation.Links;

/// <summary>The range that a column of whole numbers lies in.</summary>
internal sealed record IntegerRange(double Least, double Greatest)
{
    public double Width => Greatest - Least + 1;
}

/// <summary>Knows small whole numbers by their fingerprints, so that it needs no key names.</summary>
internal sealed class SmallIntegers
{
    private const int Least = -1000;
    private const int Greatest = 100_000;
    private const int JudgedKeys = 8192;

    private readonly Dictionary<ulong, int> _numbers = [];

    public SmallIntegers(KeyRules rules)
    {
        var encoder = new KeyEncoder(rules);
        for (int number = Least; number <= Greatest && rules.Type <= KeyType.Number; number++)
        {
            _numbers[encoder.Encode([number])!.Value & KeySample.Bits] = number;
        }
    }

    public IntegerRange? RangeOf(KeySample sample)
    {
        int judged = Math.Min(JudgedKeys, sample.Keys.Length);
        List<int> found = [];
        foreach (ulong key in sample.Keys.Take(judged))
        {
            if (_numbers.TryGetValue(key, out int number))
            {
                found.Add(number);
            }
        }

        if (found.Count == 0)
        {
            return null;
        }

        // Numbers that run up to the last known one are taken to go on as densely beyond it.
        var range = new IntegerRange(found.Min(), found.Max());
        if (found.Count > 2 && range.Greatest > 0.7 * Greatest)
        {
            return range with { Greatest = range.Least - 1 + (range.Width * judged / found.Count) };
        }

        return 2 * found.Count >= judged ? range : null;
    }
}
