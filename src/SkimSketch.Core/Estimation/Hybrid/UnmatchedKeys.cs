using System.Runtime.CompilerServices;
using SkimSketch.Sketches;
using SkimSketch.Sketches.Counters;
using SkimSketch.Sketches.Pages;

namespace SkimSketch.Estimation.Hybrid;

/// <summary>
/// The weight of the listed keys that another side lacks. An absent key is proved so when it is sampled or its cell is empty,
/// by a chance ρ that depends on the hashing alone. So each proved key stands for 1/ρ (Horvitz and Thompson).
/// </summary>
internal static class UnmatchedKeys
{
    // Keys whose weights are within a factor of four are taken to be absent about equally often.
    private const int Bands = 64;

    [MethodImpl(Hot.Loop)]
    public static Part Of(List<Listed> keys, Side other, Level level)
    {
        double certain = 0;
        List<Listed> open = [];
        List<KeyShare> shares = [];
        bool mayCancel = MayCancel(other);
        foreach (Listed key in keys)
        {
            KeyShare share = other.Find(key.Key);

            // A key that is listed for being sampled had no chance of escaping the other side's sample.
            if (share.Knowledge == Knowledge.Known || (share.Knowledge == Knowledge.Sampled && !key.IsDense))
            {
                certain += share.Dense.Count + share.Sparse.Count > 0 ? 0 : key.Weight;
            }
            else if (share.Dense.Count <= 0 || other.State.Totals.HasRemovals)
            {
                open.Add(key);
                shares.Add(share);
            }
        }

        if (open.Count == 0)
        {
            return Part.Exactly(certain);
        }

        (double Cell, PageMoments Page)[] found = other.TotalRow(other).Find(other.PlacesOf(open));
        double clearOfNoise = other.State.Totals.HasRemovals ? 4 * other.Planes(Measure.Count)[0].Scale : 0;
        var evidence = new Evidence();
        for (int i = 0; i < open.Count; i++)
        {
            (double cell, PageMoments page) = found[i];
            long dense = shares[i].Dense.Count;

            // Removals may have left a key's dense rows standing against negative ones in the residue.
            bool isUncancelled = !mayCancel && (cell >= dense || !other.ProvesAbsence);
            if (dense > 0 && (isUncancelled || Math.Min(cell - page.Mean, dense) > clearOfNoise))
            {
                continue;
            }

            double empty = other.ProvesAbsence ? page.EmptyShare : 0;
            double chance = open[i].IsDense ? other.Rate + ((1 - other.Rate) * empty) : empty;
            bool? isAbsent = other.ProvesAbsence && cell == 0 ? true : null;
            isAbsent = shares[i].Knowledge == Knowledge.Sampled ? dense + shares[i].Sparse.Count <= 0 : isAbsent;
            evidence.Add(open[i].Weight, chance, empty, isAbsent);
        }

        Part unmatched = Part.Exactly(certain) + evidence.Weigh(level);
        return unmatched with { IsExact = unmatched.IsExact && !other.State.Totals.HasRemovals };
    }

    private static bool MayCancel(Side side)
    {
        KeyTable? sample = side.State.Totals.HasRemovals ? side.Skimmed?.Residue.Sample : null;
        foreach ((_, Tally tally) in sample ?? new KeyTable(0, hasValues: false))
        {
            if (tally.Count < 0)
            {
                return true;
            }
        }

        return false;
    }

    private sealed class Evidence
    {
        private readonly List<(double Weight, double Chance, double Empty)> _doubtful = [];
        private readonly double[] _proofs = new double[Bands];
        private readonly double[] _chances = new double[Bands];
        private double _proved;
        private double _expanded;
        private Noise _noise;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double weight, double chance, double empty, bool? isAbsent)
        {
            _chances[BandOf(weight)] += chance;
            if (isAbsent is null)
            {
                _doubtful.Add((weight, chance, empty));
            }
            else if (isAbsent.Value)
            {
                _proofs[BandOf(weight)]++;
                _proved += weight;
                _expanded += weight / chance;
                _noise.Add(Numbers.Square(weight / chance) * (1 - chance), weight);
            }
        }

        [MethodImpl(Hot.Loop)]
        public Part Weigh(Level level)
        {
            if (_doubtful.Count == 0)
            {
                return Part.Exactly(_proved);
            }

            // The estimate takes each band's share of absent keys, with the lighter bands counting as one more observation.
            var shares = new double[Bands];
            double share = Math.Min(1, _proofs.Sum() / Math.Max(1, _chances.Sum()));
            for (int band = 0; band < Bands; band++)
            {
                share = Math.Min(1, (_proofs[band] + share) / (_chances[band] + 1));
                shares[band] = share;
            }

            double estimate = _proved;
            double least = _proved;
            double most = _proved;
            foreach ((double weight, _, double empty) in _doubtful)
            {
                double absent = shares[BandOf(weight)];
                estimate += weight * absent * (1 - empty) / Math.Max(1e-12, 1 - (absent * empty));
                least += Math.Min(0, weight);
                most += Math.Max(0, weight);
            }

            double below = (least < _proved ? level.Tail(_noise) : level.Normal(_noise.Variance)) + Escaped(-1, level);
            var part = new Part(_expanded, below, level.Tail(_noise) + Escaped(1, level), _noise.Variance);
            return (part with { Estimate = estimate }).Within(least, most);
        }

        private static int BandOf(double weight) => Bits.Length((ulong)Math.Min(Math.Abs(weight), 1e18)) / 2;

        // The proved keys say nothing of heavier ones. As many of the heaviest as could all have escaped proof may be absent.
        private double Escaped(int sign, Level level)
        {
            double escaped = 0;
            double chanceOfAll = 1;
            var heaviestFirst = _doubtful.Where(key => sign * key.Weight > 0).OrderByDescending(key => sign * key.Weight);
            foreach ((double weight, double chance, _) in heaviestFirst)
            {
                chanceOfAll *= 1 - chance;
                if (chanceOfAll < level.Risk)
                {
                    break;
                }

                escaped += sign * weight;
            }

            return escaped;
        }
    }
}
