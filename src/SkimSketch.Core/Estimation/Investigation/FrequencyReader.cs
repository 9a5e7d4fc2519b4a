using SkimSketch.Estimation.Hybrid;
using SkimSketch.Estimation.Published;
using SkimSketch.Sketches;
using SkimSketch.Sketches.Hybrid;
using SkimSketch.Sketches.Published;

namespace SkimSketch.Estimation.Investigation;

/// <summary>The counts of single keys in one sketch, under any algorithm.</summary>
internal sealed class FrequencyReader
{
    private readonly SketchState _state;
    private readonly double _z;
    private readonly Func<ulong, Interval> _read;
    private readonly Func<IEnumerable<ulong>> _heavy;

    public FrequencyReader(SketchState state, double confidence = 0.95)
    {
        (_state, _z) = (state, Statistics.TwoSidedQuantile(confidence));
        ShowsNegative = NegativeCounts.AreShownBy(state);
        switch (state.Synopsis)
        {
            case DyadicSketch sketch:
                SkimmedStream stream = SkimmedStream.SkimDense(sketch, DyadicEngine.DenseValues(state), Measure.Count);
                double tableMargin = PublishedEngine.Margin(_z, stream.TableNoise / sketch.Depth, sketch.Levels[0]);
                _read = key => Interval.Around(stream.Est(key), tableMargin);
                _heavy = () => stream.Listed;
                break;
            case AtomicSketches sketches:
                double[] x = sketches.Grid.Read(Measure.Count);
                double margin = PublishedEngine.Margin(_z, Statistics.Dot(x, x) / x.Length / x.Length, sketches.Grid);
                _read = key => Interval.Around(AgmsEngine.EstFrequency(sketches, x, key), margin);
                _heavy = () => throw PublishedEngine.Refusal(SketchAlgorithm.Agms, "which keys are heaviest");
                break;
            default:
                Hybrid = new KeyCounts(new Side(state), new Level(confidence));
                _read = Hybrid.Read;
                _heavy = HybridKeys;
                break;
        }
    }

    public KeyCounts? Hybrid { get; }

    public bool ShowsNegative { get; }

    /// <summary>Every key whose fingerprint the sketch still holds, which includes the heavy ones.</summary>
    public IEnumerable<ulong> KnownKeys => _heavy();

    /// <summary>About the count below which a key may lie in the hash sketch alone, and so be missing from any list.</summary>
    public static double ListsKeysFrom(SketchState state) =>
        state.Synopsis switch
        {
            SkimmedSynopsis => KeyCounts.ListsKeysFrom(state),
            DyadicSketch sketch => Math.Ceiling(
                SkimmedStream.SkimDense(sketch, DyadicEngine.DenseValues(state), Measure.Count).ListsFrom
            ),
            _ => long.MinValue,
        };

    public Interval Read(ulong key) => (ShowsNegative ? _read(key) : _read(key).Within(0, _state.Totals.Keyed.Count)).Rounded();

    public string? NameOf(ulong key) =>
        _state.Names is null
            ? null
            : _state.Names[key] ?? (_state.Options.DomainBits is null ? null : FormattableString.Invariant($"{key}"));

    /// <summary>Stands in for a name that was not kept. The fingerprint tells such keys apart.</summary>
    public static string Unnamed(ulong key) => FormattableString.Invariant($"(name not kept: {key:x16})");

    private IEnumerable<ulong> HybridKeys()
    {
        List<ulong> keys = [.. Hybrid!.Side.List(Measure.Count).Select(entry => entry.Key)];
        if (_state.Against is { } against)
        {
            foreach ((ulong key, _) in against)
            {
                keys.Add(key);
            }
        }

        return _state.Against is null && _state.Exact is not null ? keys : Hybrid.InReadingOrder(keys.Distinct());
    }
}
