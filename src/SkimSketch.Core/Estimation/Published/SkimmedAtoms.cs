using SkimSketch.Sketches;
using SkimSketch.Sketches.Published;

namespace SkimSketch.Estimation.Published;

/// <summary>Steps 32 and 34 of figure 2: extracts the dense frequencies from atomic sketches, and sketches them.</summary>
internal sealed class SkimmedAtoms
{
    public SkimmedAtoms(AtomicSketches sketches, ulong[] candidates, double threshold)
    {
        int s1 = sketches.Grid.Width;
        int s2 = sketches.Grid.Depth;
        double[] x = sketches.Grid.Read(Measure.Count);
        var signs = new double[x.Length];
        Dense = [.. Enumerable.Range(0, s2).Select(_ => new Dictionary<ulong, double>())];
        DenseSketch = new double[x.Length];

        // A single row has no others to be skimmed by.
        ulong[] tried = s2 > 1 ? [.. candidates.Distinct()] : [];

        // Skimming a frequency that is mostly noise adds more to the sketch than it takes out.
        double variance = Statistics.Dot(x, x) / x.Length / (x.Length - s1);
        double least = Math.Max(threshold, PublishedEngine.NoiseCeiling(variance, tried.Length));
        foreach (ulong key in tried)
        {
            sketches.SignsOf(key, signs);
            double[] readings = PublishedEngine.RowProducts(x, signs, s1);
            for (int p = 0; p < s2; p++)
            {
                double frequency = Statistics.Median([.. readings.Where((_, row) => row != p)]) / s1;
                if (frequency < least)
                {
                    continue;
                }

                Dense[p][key] = frequency;
                for (int i = p * s1; i < (p + 1) * s1; i++)
                {
                    DenseSketch[i] += frequency * signs[i];
                }
            }
        }

        Skimmed = [.. x.Zip(DenseSketch, (all, dense) => all - dense)];
    }

    /// <summary>The dense frequencies that were skimmed off each row.</summary>
    public Dictionary<ulong, double>[] Dense { get; }

    public double[] DenseSketch { get; }

    public double[] Skimmed { get; }
}
