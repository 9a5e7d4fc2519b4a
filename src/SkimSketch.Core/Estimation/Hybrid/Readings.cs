using System.Runtime.CompilerServices;
using SkimSketch.Sketches;
using SkimSketch.Sketches.Pages;

namespace SkimSketch.Estimation.Hybrid;

/// <summary>
/// A weighted sum of what some keys have in one side's cells: the method's dense × sparse sub-join. Each key's cell, less
/// what chance puts there, is an unbiased reading whichever keys they are.
/// </summary>
internal sealed class Readings(Side side, Level level)
{
    private readonly List<Listed> _keys = [];

    // A key in the dense table has only its early rows in the cells, and so is unlike the others.
    private readonly Kin _inTable = new();
    private readonly Kin _outside = new();

    public bool IsEmpty => _keys.Count == 0;

    /// <summary>Takes in a key that has to be read, or a sampled one that shows what such keys have.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Listed key, in KeyShare share)
    {
        Kin kin = share.IsInTable ? _inTable : _outside;
        if (share.Knowledge == Knowledge.Unknown)
        {
            _keys.Add(key);
            kin.Weights.Add(key.Weight);
        }
        else if (share.Knowledge == Knowledge.Sampled)
        {
            kin.Peers.Add((key.Weight, share.Sparse));
        }
    }

    /// <summary>The sum in one plane, not yet multiplied by the plane's factor.</summary>
    [MethodImpl(Hot.Loop)]
    public Part In(Plane plane)
    {
        if (IsEmpty)
        {
            return Part.Exactly(0);
        }

        (double Cell, PageMoments Page)[] found = plane.Row.Find(side.PlacesOf(_keys));
        Noise noise = default;
        double sum = 0;
        double least = 0;
        double most = 0;
        double meanCellShare = 0;
        bool hasNegativeWeight = false;
        for (int i = 0; i < found.Length; i++)
        {
            (double cell, PageMoments page) = found[i];
            double weight = _keys[i].Weight;
            sum += weight * page.Gain * (cell - page.Mean);
            noise.Add(Numbers.Square(weight * page.Gain) * page.Variance, weight * page.Jump);
            least += Math.Min(0, weight * cell);
            most += Math.Max(0, weight * cell);
            meanCellShare += 1 / page.Size / plane.Row.Grid.Pages / found.Length;
            hasNegativeWeight |= weight < 0;
        }

        // Two of these keys that share a cell each read the other's rows, so their errors go together.
        noise.Add(sum * sum * meanCellShare, 0);

        // Other keys can only add to a cell, so only the lower bound has to allow for a jump.
        double below = level.Tail(noise);
        double above = plane.OnlyAdds && !hasNegativeWeight ? level.Normal(noise.Variance) : below;
        var read = new Part(sum, below, above, noise.Variance);
        (double Value, double Usual, double Odd) first = _inTable.Guess(plane);
        (double Value, double Usual, double Odd) second = _outside.Guess(plane);
        read = read.Towards(first.Value + second.Value, first.Usual + second.Usual, first.Odd + second.Odd);
        if (!plane.OnlyAdds)
        {
            return read;
        }

        return least == most ? Part.Exactly(0) : read.Within(least, most);
    }

    /// <summary>Keys of one kind: the weights of those to be read, and the sampled ones.</summary>
    private sealed class Kin
    {
        public List<double> Weights { get; } = [];

        public List<(double Weight, Tally Sparse)> Peers { get; } = [];

        /// <summary>
        /// The sum if the keys are like their peers, and its variance if they are and if the heavy ones are not.
        /// </summary>
        [MethodImpl(Hot.Loop)]
        public (double Value, double Usual, double Odd) Guess(Plane plane)
        {
            double peerWeight = 0;
            double total = 0;
            double squares = 0;
            double present = 0;
            foreach ((double weight, Tally sparse) in Peers)
            {
                double value = plane.Measure.Of(sparse);
                peerWeight += Math.Abs(weight) / Peers.Count;
                total += value;
                squares += value * value;
                present += sparse.Count != 0 ? 1 : 0;
            }

            double weights = 0;
            double squaredWeights = 0;
            double excess = 0;
            foreach (double weight in Weights)
            {
                weights += weight;
                squaredWeights += weight * weight;
                excess += Math.Max(0, Math.Abs(weight) - peerWeight);
            }

            // Without a peer that has rows, one as large as any stands in for the next to be drawn.
            double count = Math.Max(1, Peers.Count);
            double mean = total / count;
            double typicalSquare = present > 0 ? squares / present : Numbers.Square(plane.Scale);
            double spread = Math.Max(0, (squares / count) - (mean * mean)) + (typicalSquare / (count + 1));
            double spreadOfPresent = present > 1 ? Math.Max(0, typicalSquare - Numbers.Square(total / present)) : typicalSquare;
            double usual =
                (squaredWeights * spread)
                + (weights * weights * spread / count)
                + (excess * excess * spreadOfPresent * (present + 1) / (count + 1));
            return (weights * mean, usual, usual + (excess * excess * Math.Max(typicalSquare, Numbers.Square(plane.Scale))));
        }
    }
}
