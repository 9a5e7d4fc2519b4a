using SkimSketch.Estimation.Hybrid;
using SkimSketch.Estimation.Published;
using SkimSketch.Sketches;

namespace SkimSketch.Estimation.Investigation;

/// <summary>Finds the keys that make a join large, and those that it drops.</summary>
internal sealed class JoinKeys
{
    private const int FewestPeers = 12;

    // Keys whose sizes are within this ratio may change places at the end of a list without making it false.
    private const double NearTie = 1.1;

    private readonly SketchState _leftState,
        _rightState;
    private readonly FrequencyReader _left,
        _right;
    private readonly Func<ulong, Interval> _readLeft,
        _readRight;

    public JoinKeys(SketchState left, SketchState right, double confidence = 0.95)
    {
        SketchRules.CheckFit(left, right);
        _leftState = left;
        _rightState = right;
        _left = new FrequencyReader(left, confidence);
        _right = new FrequencyReader(right, confidence);
        (_readLeft, _readRight) = (Steadied(_left, _right), Steadied(_right, _left));
    }

    public KeyList<JoinKey> Heaviest(int top)
    {
        bool knowsAll = (_leftState.Exact ?? _rightState.Exact) is not null;
        IEnumerable<ulong> keys =
            _leftState.Exact is not null ? _left.KnownKeys
            : _rightState.Exact is not null ? _right.KnownKeys
            : _left.KnownKeys.Union(_right.KnownKeys);
        List<Counts> possible = [.. ReadAll(keys).Where(key => key.Rows > 0 || key.MostRows > 0)];
        List<Counts> heaviest = Top(possible.Where(key => key.Rows > 0), key => key.Rows, top);
        double total = new JoinCalculator(_leftState, _rightState, new JoinQuery()).Total(Measure.Count).Total.Value;
        total = Math.Max(total, heaviest.Sum(key => key.Rows));

        // A key that neither sketch knows is below the bar on both sides.
        double unknown = knowsAll ? 0 : BarOf(_leftState) * BarOf(_rightState);
        return new KeyList<JoinKey>(
            [.. heaviest.Select(key => Describe(key, key.Rows / total, key.IsMatched))],
            More: possible.Count(key => key.IsMatched) - heaviest.Count(key => key.IsMatched),
            IsWhole: knowsAll && possible.All(key => key.IsMatched)
        )
        {
            MayLackKeys = MayOutrank(possible, key => key.MostRows, unknown, heaviest, key => key.Rows, top),
            Doubtful = heaviest.Count(key => !key.IsMatched),
        };
    }

    public KeyList<JoinKey> Unmatched(int top)
    {
        if (_leftState.Options.Algorithm != SketchAlgorithm.Hybrid)
        {
            throw PublishedEngine.Refusal(_leftState.Options.Algorithm, "which keys are unmatched");
        }

        bool knowsAll = _leftState.Exact is not null;
        List<Counts> possible = [.. ReadAll(_left.KnownKeys).Where(key => key.Left.Upper > 0 && key.Right.Lower <= 0)];
        IEnumerable<Counts> likely = possible.Where(key => key.Left.Value > 0 && key.Right.Value <= 0);
        List<Counts> unmatched = Top(likely, key => key.Left.Value, top);
        double unknown = knowsAll ? 0 : BarOf(_leftState);
        return new KeyList<JoinKey>(
            [.. unmatched.Select(key => Describe(key, key.Left.Value / _leftState.Totals.Keyed.Count, key.IsUnmatched))],
            More: possible.Count(key => key.IsUnmatched) - unmatched.Count(key => key.IsUnmatched),
            IsWhole: knowsAll && possible.All(key => key.IsUnmatched)
        )
        {
            MayLackKeys = MayOutrank(possible, key => key.Left.Upper, unknown, unmatched, key => key.Left.Value, top),
            Doubtful = unmatched.Count(key => !key.IsUnmatched),
        };
    }

    private static double BarOf(SketchState state) => Math.Max(1, FrequencyReader.ListsKeysFrom(state));

    // Whether a key that is not listed, known or not, may be clearly larger than the last one that is.
    private static bool MayOutrank(
        List<Counts> possible,
        Func<Counts, double> most,
        double mostOfUnknown,
        List<Counts> listed,
        Func<Counts, double> size,
        int top
    )
    {
        HashSet<ulong> shown = [.. listed.Select(key => key.Key)];
        double bar = listed.Count < top ? 0 : NearTie * listed.Select(size).DefaultIfEmpty(double.MaxValue).Min();
        return mostOfUnknown > bar || possible.Any(key => most(key) > bar && !shown.Contains(key.Key));
    }

    // Noise on one side times a heavy count on the other would top the list. So a reading that does not stand clear of the
    // noise is pulled toward what the sample shows for the other side's dense keys.
    private static Func<ulong, Interval> Steadied(FrequencyReader reader, FrequencyReader other)
    {
        if (reader.Hybrid is not { Side: { Skimmed: not null } side } counts)
        {
            return reader.Read;
        }

        double[] peers =
        [
            .. other
                .Hybrid!.Side.List(Measure.Count)
                .Where(key => key.IsDense && key.Key < side.Limit)
                .Select(key => side.Find(key.Key))
                .Where(share => share is { Knowledge: Knowledge.Sampled, IsInTable: false })
                .Select(share => (double)share.Sparse.Count),
        ];
        if (peers.Length < FewestPeers)
        {
            return reader.Read;
        }

        double mean = peers.Average();
        double spread = peers.Average(rows => Numbers.Square(rows - mean));
        return key =>
        {
            Interval read = reader.Read(key);
            counts.Read(key, out double noise);
            if (noise == 0 || side.Find(key).IsInTable || Numbers.Square(read.Value - mean) > 12 * noise)
            {
                return read;
            }

            double value = Math.Round(mean + (spread / (noise + spread) * (read.Value - mean)));
            value = Numbers.Clamp(value, read.Lower, read.Upper);
            return new Interval(value, value - read.Lower, read.Upper - value);
        };
    }

    private IEnumerable<Counts> ReadAll(IEnumerable<ulong> keys) =>
        ((_rightState.Exact is null ? _right : _left).Hybrid?.InReadingOrder(keys) ?? keys).Select(Read);

    private Counts Read(ulong key) => new(key, _readLeft(key), _readRight(key));

    private string? NameOf(ulong key) => _left.NameOf(key) ?? _right.NameOf(key);

    // Among equals the named keys come first, as they are the ones that a user can act on.
    private List<Counts> Top(IEnumerable<Counts> keys, Func<Counts, double> size, int top) =>
        [.. keys.OrderByDescending(size).ThenBy(key => NameOf(key.Key) ?? "\uFFFF", StringComparer.OrdinalIgnoreCase).Take(top)];

    private JoinKey Describe(Counts key, double share, bool isCertain) =>
        new()
        {
            Fingerprint = key.Key,
            Name = NameOf(key.Key),
            LeftCount = key.Left.Value,
            RightCount = key.Right.Value,
            LeftBounds = key.Left,
            RightBounds = key.Right,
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

        public double MostRows => Math.Max(0, Left.Upper) * Math.Max(0, Right.Upper);

        public bool IsMatched => Left.Lower > 0 && Right.Lower > 0;

        public bool IsUnmatched => Left.Lower > 0 && Right is { IsExact: true, Value: <= 0 };
    }
}
