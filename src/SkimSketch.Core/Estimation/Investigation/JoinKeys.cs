using SkimSketch.Estimation.Hybrid;
using SkimSketch.Estimation.Published;
using SkimSketch.Sketches;

namespace SkimSketch.Estimation.Investigation;

/// <summary>Finds the keys that make a join large, and those that it drops.</summary>
internal sealed class JoinKeys
{
    private const int FewestPeers = 12;

    private readonly SketchState _leftState,
        _rightState;
    private readonly FrequencyReader _left,
        _right;
    private readonly Func<ulong, Interval> _readLeft,
        _readRight;

    public JoinKeys(SketchState left, SketchState right)
    {
        SketchRules.CheckFit(left, right);
        (_leftState, _rightState, _left, _right) = (left, right, new FrequencyReader(left), new FrequencyReader(right));
        (_readLeft, _readRight) = (Steadied(_left, _right), Steadied(_right, _left));
    }

    public IReadOnlyList<JoinKey> Heaviest(int top)
    {
        IEnumerable<ulong> keys =
            _leftState.Exact is not null ? _left.KnownKeys
            : _rightState.Exact is not null ? _right.KnownKeys
            : _left.KnownKeys.Union(_right.KnownKeys);
        List<Counts> heaviest = Top(keys.Select(Read).Where(key => key.Rows > 0), key => key.Rows, top);
        double total = new JoinCalculator(_leftState, _rightState, new JoinQuery()).Total(Measure.Count).Total.Value;
        total = Math.Max(total, heaviest.Sum(key => key.Rows));
        return [.. heaviest.Select(key => Describe(key, key.Rows / total, key.Left.Lower > 0 && key.Right.Lower > 0))];
    }

    public IReadOnlyList<JoinKey> Unmatched(int top)
    {
        if (_left.Hybrid is null)
        {
            throw PublishedEngine.Refusal(_leftState.Options.Algorithm, "which keys are unmatched");
        }

        IEnumerable<Counts> unmatched = _left.KnownKeys.Select(Read).Where(key => key.Left.Value > 0 && key.Right.Value <= 0);
        return
        [
            .. Top(unmatched, key => key.Left.Value, top)
                .Select(key => Describe(key, key.Left.Value / _leftState.Totals.Keyed.Count, key.Right.IsExact)),
        ];
    }

    // Noise on one side times a heavy count on the other would top the list. So a reading that does not stand clear of the
    // noise is pulled toward what the sample shows for the other side's dense keys.
    private static Func<ulong, Interval> Steadied(FrequencyReader reader, FrequencyReader other)
    {
        if (reader.Hybrid is not { Rows: { } rows } side)
        {
            return reader.Read;
        }

        Moments peers = default;
        foreach ((ulong key, _) in other.Hybrid!.Dense)
        {
            if (side.Find(key) is { Knowledge: Knowledge.Sampled, IsInTable: false } share)
            {
                peers.Add(1, share.Sparse);
            }
        }

        if (peers.Count < FewestPeers || rows.Noise == 0)
        {
            return reader.Read;
        }

        double mean = peers.WeightedMean,
            spread = (peers.Squares / peers.Count) - (mean * mean),
            pull = rows.Noise / (rows.Noise + spread);
        return key =>
        {
            Interval read = reader.Read(key);
            if (
                side.Find(key) is not { Knowledge: Knowledge.Unknown, IsInTable: false }
                || Numbers.Square(read.Value - mean) > 12 * rows.Noise
            )
            {
                return read;
            }

            double value = Math.Max(0, Math.Round(mean + ((1 - pull) * (rows.Read(key) - mean))));
            return new Interval(value, Math.Max(0, value - read.Lower), Math.Max(0, read.Upper - value));
        };
    }

    private Counts Read(ulong key) => new(key, _readLeft(key), _readRight(key));

    private string? NameOf(ulong key) => _left.NameOf(key) ?? _right.NameOf(key);

    // Among equals the named keys come first, as they are the ones that a user can act on.
    private List<Counts> Top(IEnumerable<Counts> keys, Func<Counts, double> size, int top) =>
        [.. keys.OrderByDescending(size).ThenBy(key => NameOf(key.Key) ?? "\uFFFF", StringComparer.OrdinalIgnoreCase).Take(top)];

    private JoinKey Describe(Counts key, double share, bool isCertain) =>
        new()
        {
            Key = NameOf(key.Key) ?? FrequencyReader.Unnamed(key.Key),
            Fingerprint = key.Key,
            HasName = NameOf(key.Key) is not null,
            LeftCount = key.Left.Value,
            RightCount = key.Right.Value,
            JoinRows = key.Rows,
            Share = share,
            IsExact = key.Left.IsExact && key.Right.IsExact,
            IsCertain = isCertain,
            Left = _leftState.Label,
            Right = _rightState.Label,
        };

    private readonly record struct Counts(ulong Key, Interval Left, Interval Right)
    {
        public double Rows => Left.Value * Right.Value;
    }
}
