using System.Runtime.CompilerServices;

namespace SkimSketch.Estimation.Hybrid;

/// <summary>
/// Joins one side's dense keys with the other's sparse part. A key's reading from the hash sketch is unbiased but noisy, and
/// the noise is multiplied by the key's weight. Sampled keys of like weight give a second opinion without noise, and the
/// two are combined by their variances. That is what rescues foreign-key joins, where every share is 1 or 0.
/// </summary>
internal sealed class DenseSparseEstimator
{
    private const int PooledPeers = 30;
    private const int FewestPeers = 12;
    private const int WatchedKeys = 4;
    private const int Exponents = 1 << 11;

    // The heaviest key of a log is often a placeholder or a service account: one time in six, say, it is unlike the rest.
    private const double SurpriseOdds = 0.2;

    // The variance of the mean share from one band to the next, as a part of the variance among keys.
    private const double Drift = 0.01;

    // The same for the part of the keys that are present. No reading corrects it, and the heaviest keys often go missing
    // together.
    private const double PresenceDrift = 0.04;

    private readonly Side _sparse;
    private readonly double _noise;

    // Bands by binary exponent, for each sign of the weight and for keys in and out of the other side's table.
    private readonly WeightBand?[][] _kinds =
    [
        new WeightBand?[Exponents],
        new WeightBand?[Exponents],
        new WeightBand?[Exponents],
        new WeightBand?[Exponents],
    ];
    private readonly List<(double Weight, double Reading, WeightBand Band)> _heaviest = [];
    private double _value,
        _hashed,
        _variance;

    [MethodImpl(Hot.Loop)]
    public DenseSparseEstimator(Side dense, Side sparse)
    {
        _sparse = sparse;
        _noise = sparse.Rows?.Noise ?? double.PositiveInfinity;
        bool isExact = true;
        double lost = 0;
        List<(ulong Key, double Weight)> keys = dense.Dense;
        for (int i = 0; i < keys.Count; i++)
        {
            sparse.Rows?.Prefetch(keys[Math.Min(i + 8, keys.Count - 1)].Key);
            (ulong key, double weight) = keys[i];
            KeyShare share = sparse.Find(key);

            // Neumaier's summation: values of both signs may cancel, and an exact answer must not drown in rounding.
            double term = weight * share.Dense,
                sum = DenseDense + term;
            lost += Math.Abs(DenseDense) >= Math.Abs(term) ? DenseDense - sum + term : term - sum + DenseDense;
            DenseDense = sum;
            _value += weight * share.Sparse;
            Covered = (Covered.Total + share.Sparse, Covered.Variance);
            isExact &= share.Knowledge is Knowledge.Known or Knowledge.Sampled;
            if (share.Knowledge is Knowledge.Sampled or Knowledge.Unknown)
            {
                Observe(key, weight, share);
            }
        }

        DenseDense += lost;
        for (int kind = 0; kind < _kinds.Length; kind++)
        {
            Estimate([.. _kinds[kind].OfType<WeightBand>()], sign: kind < 2 ? 1 : -1);
        }

        DenseSparse = new Partial(_value, _variance, isExact)
        {
            Hashed = _hashed,
            Surprises = [.. _heaviest.SelectMany(Surprises)],
        };
    }

    public double DenseDense { get; }

    public Partial DenseSparse { get; }

    /// <summary>
    /// Σ weight · dense share over the keys whose sparse share was read. If both sides read a key, their errors move
    /// together.
    /// </summary>
    public double SharedReadings { get; private set; }

    /// <summary>The other side's sparse part, summed over these dense keys, with the variance of that sum.</summary>
    public (double Total, double Variance) Covered { get; private set; }

    [MethodImpl(Hot.Loop)]
    private void Observe(ulong key, double weight, in KeyShare share)
    {
        int exponent = (int)(BitConverter.DoubleToInt64Bits(weight) >> 52) & (Exponents - 1);
        WeightBand band = _kinds[(weight < 0 ? 2 : 0) + (share.IsInTable ? 1 : 0)][exponent] ??= new WeightBand();
        if (share.Knowledge == Knowledge.Sampled)
        {
            band.Peers.Add(Math.Abs(weight), share.Sparse);
            return;
        }

        double reading = _sparse.Rows?.Read(key) ?? 0;
        band.Unknown.Add(Math.Abs(weight), reading);
        Covered = (Covered.Total + reading, Covered.Variance + _noise);
        SharedReadings += weight * share.Dense;
        if (!share.IsInTable && (_heaviest.Count < WatchedKeys || Math.Abs(weight) > Math.Abs(_heaviest[WatchedKeys - 1].Weight)))
        {
            _heaviest.Add((weight, reading, band));
            _heaviest.Sort((a, b) => Math.Abs(b.Weight).CompareTo(Math.Abs(a.Weight)));
            _heaviest.RemoveRange(Math.Min(WatchedKeys, _heaviest.Count), Math.Max(0, _heaviest.Count - WatchedKeys));
        }
    }

    // A Kalman filter walks from the light bands, which have many peers, to the heavy ones, which have none. Its state is
    // the mean share of a key in the band.
    private void Estimate(WeightBand[] bands, int sign)
    {
        if (bands.Length == 0)
        {
            return;
        }

        bool canRead = _sparse.Rows is not null;
        SparseProfile profile = _sparse.Profile;

        // In a list, a key's share is the usual one or nothing, which says enough even without peers.
        (double mean, double doubt) =
            !canRead ? (0.5, 0.25)
            : profile.IsFlat ? (profile.Mean / 2, profile.MeanSquare / 2)
            : (0, 1e4 * (profile.MeanSquare + _noise));
        double surprise = 0,
            borrowed = 0;
        for (int i = 0; i < bands.Length; i++)
        {
            WeightBand band = bands[i];
            double before = mean,
                spread = band.Spread = SpreadOf(bands, i, out int pooled);
            doubt = canRead ? doubt + (Drift * spread) + surprise : Math.Min(0.25, doubt + PresenceDrift + surprise);
            double expectedMove = doubt;
            if (band.Peers.Count > 0)
            {
                Update(band.Peers.WeightedMean, spread / band.Peers.EffectiveCount);
            }

            if (band.Unknown.Count > 0)
            {
                double keys = band.Unknown.EffectiveCount,
                    weight = band.Unknown.Weight,
                    reading = band.Unknown.WeightedMean;
                double noise = _noise / keys;
                if (canRead)
                {
                    Widen(reading, noise + (spread / keys));
                }

                double pull =
                    !canRead ? 1
                    : (pooled < FewestPeers && !profile.IsFlat) || noise == 0 ? 0
                    : noise / (noise + doubt + (spread / keys));
                (band.Expected, band.Pull) = (mean, pull);
                _value += sign * weight * (reading + (pull * (mean - reading)));
                _variance += Numbers.Square(weight * pull) * spread / keys;

                // Bands without peers of their own all lean on the same borrowed mean, so its error adds up across them.
                double ofMean = weight * pull * Math.Sqrt(doubt);
                borrowed += band.Peers.Count < FewestPeers ? ofMean : 0;
                _variance += band.Peers.Count < FewestPeers ? 0 : Partial.Caution * ofMean * ofMean;
                if (canRead)
                {
                    _hashed += sign * weight * (1 - pull) * reading;
                    _variance += Partial.Caution * Numbers.Square(weight * (1 - pull)) * noise;
                    Update(reading, noise + (spread / keys));
                }
            }

            // A mean that has just moved by more than its doubt allowed may well move again.
            surprise = i == 0 ? 0 : Math.Max(0, Numbers.Square(mean - before) - (expectedMove - doubt));
        }

        _variance += borrowed * borrowed;

        // An observation that the state cannot explain means the state is wrong.
        void Widen(double observed, double variance)
        {
            double miss = Numbers.Square(observed - mean);
            doubt = miss > 9 * (doubt + variance) ? miss : doubt;
        }

        void Update(double observed, double variance)
        {
            Widen(observed, variance);
            double gain = doubt > 0 ? doubt / (doubt + variance) : 0;
            mean += gain * (observed - mean);
            doubt *= 1 - gain;
        }
    }

    // The variance of the share among keys, from the band's peers and as many lighter bands' as it takes.
    private double SpreadOf(WeightBand[] bands, int index, out int pooled)
    {
        double sum = 0,
            squares = 0;
        pooled = 0;
        for (int i = index; i >= 0 && pooled < PooledPeers; i--)
        {
            pooled += bands[i].Peers.Count;
            sum += bands[i].Peers.Sum;
            squares += bands[i].Peers.Squares;
        }

        // One typical key is imagined among them: peers that all agree do not prove that every key does.
        SparseProfile profile = _sparse.Profile;
        double spread =
            (Math.Max(0, (squares * profile.TailFactor) - (sum * sum / Math.Max(1, pooled))) / Math.Max(1, pooled - 1))
            + (profile.MeanSquare / (1 + bands.Take(index + 1).Sum(band => band.Peers.Count)));

        // Readings that scatter more than their noise explains have seen keys that the peers missed.
        Moments read = bands[index].Unknown;
        if (_sparse.Rows is not null && read.Count > 1)
        {
            double scatter = (read.Squares - (read.Sum * read.Sum / read.Count)) / (read.Count - 1);
            spread = Math.Max(spread, scatter - (_noise * (1 + (4 / Math.Sqrt(read.Count - 1)))));
        }

        return _sparse.Rows is null ? Math.Min(spread, 0.25) : spread;
    }

    private IEnumerable<Surprise> Surprises((double Weight, double Reading, WeightBand Band) key)
    {
        WeightBand band = key.Band;
        if (band.Pull == 0)
        {
            yield break;
        }

        double odds = SurpriseOdds * Math.Abs(key.Weight / _heaviest[0].Weight) / (1 + band.Peers.Count);
        double pulled = key.Weight * band.Pull,
            usual = Numbers.Square(key.Reading - band.Expected) / (_noise + band.Spread);
        foreach (double share in (double[])[0, _sparse.Profile.Mean])
        {
            double deviations = Math.Abs(key.Reading - share) / Math.Sqrt(_noise);
            double evidence = odds * Math.Exp(Math.Min(20, (usual - (deviations * deviations)) / 2));

            // As far as the peers already scatter this widely, the filter has allowed for it. But presence is
            // all or nothing, and no reading narrows it, so there the bounds allow for the whole shift.
            double gap = share - band.Expected,
                novelty = Math.Max(0, 1 - (4 * band.Spread / (gap * gap)));
            if (gap != 0)
            {
                yield return new Surprise(
                    pulled * gap,
                    novelty * evidence / (1 + evidence),
                    deviations,
                    pulled * pulled * band.Spread,
                    _sparse.Rows is null ? 1 : novelty
                );
            }
        }
    }
}
