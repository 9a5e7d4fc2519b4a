namespace SkimSketch.Estimation.Investigation.Hints;

/// <summary>What following an option would win.</summary>
/// <param name="Option">The option.</param>
/// <param name="Merit">The keys that would find a partner, less those that would become bad rows, as a share of the side.</param>
/// <param name="From">The side whose keys would.</param>
/// <param name="Name">One of those keys.</param>
/// <param name="Partner">Its partner, as the other side spells it.</param>
/// <param name="Refused">A key that would become a bad row.</param>
internal sealed record Gain(Respelling Option, double Merit, NamedSide From, string Name, string Partner, string? Refused);

/// <summary>
/// Follows one option on a side's named keys. Two large sides have few names in common, so a partner is also sought by
/// fingerprint: the key is written plainly, and in the manner of the other side, and each spelling is looked up there.
/// </summary>
internal sealed class RespellingTrial(Respelling option, Search search, bool isAlmostEmpty)
{
    // Shares of a side's keys or rows, chosen by judgement. Where an option may confuse different keys, it takes far more.
    private const double GoodPart = 0.05;
    private const double GoodPartIfDoubtful = 0.5;

    // A share that is scaled up from a sample needs more than a stray pair behind it.
    private const int FewestSampledPairs = 3;

    private readonly Dictionary<string, string> _partners = new(StringComparer.OrdinalIgnoreCase);
    private (string Name, string Plain)? _model;
    private string? _refused;

    public Gain? Run()
    {
        if (search.Unmatched.Count == 0)
        {
            return null;
        }

        IndexOtherSide();

        // Keys that the option lumps together count once: it must find many matches, not one big one.
        Dictionary<string, Pair> pairs = new(StringComparer.OrdinalIgnoreCase);
        int sought = 0;
        int settled = 0;
        foreach (NamedKey key in search.Unmatched)
        {
            (Pair? pair, bool? isSettled) = Seek(key, Read(key.Name));
            sought += isSettled is null ? 0 : 1;
            settled += isSettled == true ? 1 : 0;
            if (pair is null || FalseKeys.IsPlaceholder(key.Name) || FalseKeys.IsPlaceholder(pair.Partner))
            {
                continue;
            }

            if (!pairs.TryGetValue(pair.Plain, out Pair? rival) || rival.Key.Rows < key.Rows)
            {
                pairs[pair.Plain] = pair;
            }
        }

        double scale = (double)sought / Math.Max(1, settled);
        List<Pair> sure = [.. pairs.Values.Where(pair => !IsDoubtful(pair))];
        bool isSureGain = Share(sure, scale) >= GoodPart;
        List<Pair> gained = isSureGain ? sure : [.. pairs.Values];
        if (!isSureGain && !(isAlmostEmpty && Share(gained, scale) >= GoodPartIfDoubtful))
        {
            return null;
        }

        int lost = search.Matched.Count(key => Read(key.Name).Length == 0);
        if (lost >= gained.Count * scale)
        {
            return null;
        }

        // The scale is noisy, so it is left out where options are compared.
        double merit = (double)(gained.Count - lost) / search.From.Keys.Count;
        Pair example = gained
            .OrderByDescending(pair => pair.Key.Rows)
            .ThenBy(pair => pair.Key.Name, StringComparer.Ordinal)
            .First();
        return new Gain(option, merit, search.From, example.Key.Name, example.Partner, _refused);
    }

    private void IndexOtherSide()
    {
        foreach (NamedKey key in search.To.Keys)
        {
            string[] plain = Read(key.Name);
            foreach (string text in plain)
            {
                _partners[text] = key.Name;
            }

            if (_model is null && plain.Length == 1 && plain[0] != key.Name)
            {
                _model = (key.Name, plain[0]);
            }
        }
    }

    private string[] Read(string name)
    {
        string[] plain = search.From.State.KeyParts > 1 ? ReadParts(name) : option.Read(name);
        _refused ??= plain.Length == 0 ? name : null;
        return plain;
    }

    private string[] ReadParts(string name)
    {
        string[][] parts = Array.ConvertAll(search.From.Parts(name), part => option.Read(part));
        return parts.All(part => part.Length == 1) ? [NamedSide.NameOf(parts.Select(part => part[0]))] : [];
    }

    /// <summary>A key's partner, and whether the other side could tell: null if there was no other spelling to ask for.</summary>
    private (Pair? Pair, bool? IsSettled) Seek(NamedKey key, string[] plain)
    {
        bool? isSettled = null;
        foreach (string text in plain)
        {
            string? modelled = _model is { } model ? Imitate(model.Name, model.Plain, text) : null;
            _partners.TryGetValue(text, out string? named);
            foreach (string? spelling in (string?[])[text, modelled, named])
            {
                if (spelling is null || search.To.Fingerprint(spelling) is not { } other || other == key.Key)
                {
                    continue;
                }

                // A side that holds both 7 and 007, where the other has only 007, may mean two keys by them.
                bool isToldApart = text == key.Name && search.From.Has(other);
                if (search.To.Has(other) && !isToldApart && Read(spelling).Contains(text, StringComparer.OrdinalIgnoreCase))
                {
                    return (new Pair(key, text, search.To.State.Names?[other] ?? spelling), true);
                }

                isSettled = isSettled == true || search.To.Count(other).IsExact;
            }
        }

        return (null, isSettled);
    }

    /// <summary>Writes a plain key as the model is written: with the same text around it, or in the same layout.</summary>
    private static string? Imitate(string model, string plainModel, string plain)
    {
        int start = model.LastIndexOf(plainModel, StringComparison.OrdinalIgnoreCase);
        if (start >= 0 && model[0] != '0')
        {
            return model.Remove(start, plainModel.Length).Insert(start, plain);
        }

        // Filled from the right, so that a shorter number is padded with zeros.
        char[] layout = model.ToCharArray();
        int modelled = plainModel.Length - 1;
        int next = plain.Length - 1;
        for (int i = layout.Length - 1; i >= 0; i--)
        {
            char expected = modelled >= 0 ? plainModel[modelled] : '0';
            if (char.ToUpperInvariant(layout[i]) == char.ToUpperInvariant(expected))
            {
                layout[i] = next >= 0 ? plain[next] : '0';
                modelled--;
                next--;
            }
        }

        return modelled < 0 && next < 0 ? new string(layout) : null;
    }

    private bool IsDoubtful(Pair pair) =>
        option.IsLastResort || (option.Drops(pair.Key.Name) is { Length: > 0 } kind && kind == option.Drops(pair.Partner));

    private double Share(List<Pair> pairs, double scale)
    {
        double keys = pairs.Count >= FewestSampledPairs || isAlmostEmpty ? pairs.Count * scale : pairs.Count;
        return Math.Max(keys / search.From.Keys.Count, pairs.Sum(pair => pair.Key.Rows) / search.RowsAtStake);
    }

    private sealed record Pair(NamedKey Key, string Plain, string Partner);
}
