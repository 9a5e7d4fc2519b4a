using SkimSketch.Sketches;
using SkimSketch.Sketches.Hashing;
using SkimSketch.Sketches.Published;

namespace SkimSketch.Estimation.Published;

/// <summary>
/// Skims some tables of a hash sketch, the held-out ones, by dense frequencies that the other tables, the witnesses, estimate.
/// </summary>
/// <remarks>
/// Values are taken heaviest first, under a bar that halves in each round, and are subtracted at once. So a value that only
/// shares its buckets with heavier ones reads as nothing by the time its turn comes. What is left in the held-out tables
/// measures Σ(f − f̂)² without bias, and the round that leaves least is kept. That may be the start, with nothing skimmed.
/// </remarks>
internal sealed class Skimmer
{
    private readonly DyadicSketch _sketch;
    private readonly int[] _heldOut;
    private readonly int[] _witnesses;
    private readonly double[] _counters;
    private readonly double[] _readings;
    private readonly ulong[] _values;
    private readonly double[] _skimmed;

    private Skimmer(DyadicSketch sketch, DenseCandidates candidates, Measure measure, int[] heldOut)
    {
        _sketch = sketch;
        _heldOut = heldOut;
        _witnesses = [.. Enumerable.Range(0, sketch.Depth).Except(heldOut)];
        _counters = sketch.Levels[0].Read(measure);
        _readings = new double[_witnesses.Length];
        _values = [.. candidates.Values.Where(value => WitnessesFind(value, 2 * candidates.Threshold))];
        _skimmed = new double[_values.Length];
    }

    /// <summary>The dense frequencies f̂ for the held-out tables.</summary>
    public static Dictionary<ulong, double> Estimate(
        DyadicSketch sketch,
        DenseCandidates candidates,
        Measure measure,
        int[] heldOut
    ) => new Skimmer(sketch, candidates, measure, heldOut).Run();

    private Dictionary<ulong, double> Run()
    {
        // One round may be spoilt by a collision that the next one resolves.
        const int Patience = 2;
        var best = new double[_values.Length];
        double leastLeft = LeftInHeldOut();
        double bar = double.PositiveInfinity;
        int futileRounds = 0;
        while (futileRounds < Patience && leastLeft > 0)
        {
            bar = Math.Min(bar, HeaviestUnskimmed()) / 2;

            // Values on which all witnesses agree go first. The last pass corrects those that were read beside a later one.
            Pass(bar, _witnesses.Length, mayDrop: false);
            Pass(bar, (_witnesses.Length / 2) + 1, mayDrop: true);
            Pass(bar, (_witnesses.Length / 2) + 1, mayDrop: true);
            double left = LeftInHeldOut();
            futileRounds = left < 0.999 * leastLeft ? 0 : futileRounds + 1;
            if (left < leastLeft)
            {
                leastLeft = left;
                _skimmed.CopyTo(best, 0);
            }
        }

        return Enumerable.Range(0, best.Length).Where(i => best[i] != 0).ToDictionary(i => _values[i], i => best[i]);
    }

    // A value that is in E only by the vote of a held-out table would be chosen for its noise there.
    private bool WitnessesFind(ulong value, double least)
    {
        long[] counts = _sketch.Levels[0].Counts;
        ulong signs = _sketch.SignBits(value);
        int agreeing = _witnesses.Count(p => counts[_sketch.Cell(p, value)] * FourWiseSigns.Sign(signs, p) >= least);
        return 2 * agreeing >= _sketch.Depth;
    }

    private double HeaviestUnskimmed()
    {
        double heaviest = 0;
        for (int i = 0; i < _values.Length; i++)
        {
            if (_skimmed[i] == 0)
            {
                heaviest = Math.Max(heaviest, Math.Abs(Read(i)));
            }
        }

        return heaviest;
    }

    private void Pass(double bar, int quorum, bool mayDrop)
    {
        for (int i = 0; i < _values.Length; i++)
        {
            double estimate = Read(i);
            int agreeing = 0;
            foreach (double reading in _readings)
            {
                // A dense key's sum may be negative.
                agreeing += (estimate < 0 ? -reading : reading) >= bar ? 1 : 0;
            }

            if (agreeing >= quorum)
            {
                Skim(i, estimate);
            }
            else if (mayDrop)
            {
                Skim(i, 0);
            }
        }
    }

    // EST(u) by the witnesses, with all other values skimmed. Leaves their readings in _readings.
    private double Read(int i)
    {
        ulong signs = _sketch.SignBits(_values[i]);
        for (int w = 0; w < _witnesses.Length; w++)
        {
            int p = _witnesses[w];
            _readings[w] = _skimmed[i] + (_counters[_sketch.Cell(p, _values[i])] * FourWiseSigns.Sign(signs, p));
        }

        return Statistics.Median(_readings);
    }

    private void Skim(int i, double frequency)
    {
        double change = frequency - _skimmed[i];
        if (change == 0)
        {
            return;
        }

        _skimmed[i] = frequency;
        ulong signs = _sketch.SignBits(_values[i]);
        for (int p = 0; p < _sketch.Depth; p++)
        {
            _counters[_sketch.Cell(p, _values[i])] -= change * FourWiseSigns.Sign(signs, p);
        }
    }

    private double LeftInHeldOut()
    {
        double squares = 0;
        foreach (int p in _heldOut)
        {
            ReadOnlySpan<double> table = _counters.AsSpan(p * _sketch.Width, _sketch.Width);
            squares += Statistics.Dot(table, table);
        }

        return squares;
    }
}
