using System.Runtime.CompilerServices;
using SkimSketch.Estimation.Hybrid;

namespace SkimSketch.Planning.Trees;

/// <summary>
/// Adds up the products of some keys' counts in several sketches, where some counts must be read from cells. Sketches of one
/// seed put the same keys into a cell, so their errors go together and a plain product would be too large. Decoys, keys that
/// are in no table, show that noise as it is in all sketches at once. Adding it once more shows both its bias and its spread.
/// </summary>
internal sealed class ReadProducts
{
    private const int LeastDraws = 4;

    // These further draws go to the keys whose errors can be largest.
    private const int SharedDraws = 1 << 15;

    private readonly SketchedTable[] _tables;
    private readonly List<Listed> _keys;
    private readonly int _decoys;
    private readonly CellReading[][] _readings;
    private readonly CellReading[][] _noise;
    private readonly double[] _deviations;
    private readonly Coins _coins = new(0);

    // The key in hand: the tables that do not know all of it, its estimates there, and the product of its other counts.
    private readonly int[] _open;
    private readonly double[] _estimates;
    private readonly double[] _disturbed;
    private int _openCount;
    private double _factor;

    public ReadProducts(SketchedTable[] tables, List<Listed> keys)
    {
        _tables = tables;
        _keys = keys;
        _decoys = (int)Math.Min((LeastDraws * (long)keys.Count) + (SharedDraws / 4), 1 << 20);
        List<Listed> decoys = [.. Enumerable.Range(0, _decoys).Select(_ => new Listed(_coins.Next(), 0, IsDense: false))];
        _readings = Array.ConvertAll(tables, table => table.Read(keys));
        _noise = Array.ConvertAll(tables, table => table.Read(decoys));
        _deviations = Array.ConvertAll(_noise, noise => Math.Sqrt(noise.Average(reading => Numbers.Square(reading.Value))));
        _open = new int[tables.Length];
        _estimates = new double[tables.Length];
        _disturbed = new double[tables.Length];
    }

    [MethodImpl(Hot.Loop)]
    public Part Total(Level level, CancellationToken cancellation)
    {
        var stakes = new double[_keys.Count];
        double least = 0;
        double most = 0;
        for (int key = 0; key < stakes.Length; key++)
        {
            (double low, double high) = Take(key);
            least += low;
            most += high;
            stakes[key] = Numbers.Square(Stake());
        }

        if (least == most)
        {
            return Part.Exactly(least);
        }

        double drawsPerStake = SharedDraws / Math.Max(1e-250, stakes.Sum());
        double total = 0;
        Noise noise = default;
        for (int key = 0; key < stakes.Length; key++)
        {
            cancellation.ThrowIfCancellationRequested();
            Take(key);
            total += Estimate(LeastDraws + (int)(stakes[key] * drawsPerStake), ref noise);
        }

        // Errors go together where keys draw the same decoys, and where two of them share a cell.
        noise.Add((noise.Variance * _keys.Count / _decoys) + (total * total * _tables.Sum(table => table.Crowding)), 0);
        double margin = level.Tail(noise);
        double guess = Guess();
        return new Part(total, margin, margin, noise.Variance).Towards(guess, guess * guess, guess * guess).Within(least, most);
    }

    // Where noise outweighs the counts, the unbiased total can be anything. The estimate then leans on this product of tamed
    // readings: each is drawn towards the mean of all these keys, as far as their spread is only noise. It moves no bound.
    [MethodImpl(Hot.Loop)]
    private double Guess()
    {
        double[] products = [.. _keys.Select(_ => 1.0)];
        for (int table = 0; table < _tables.Length; table++)
        {
            CellReading[] readings = _readings[table];
            double noise = Numbers.Square(_deviations[table]);
            double mean = readings.Average(reading => reading.Value);
            double spread = Math.Max(mean * mean, readings.Average(reading => Numbers.Square(reading.Value - mean)) - noise);
            double trust = noise == 0 ? 1 : spread / (spread + noise);
            for (int key = 0; key < products.Length; key++)
            {
                double tamed = mean + (trust * (readings[key].Value - mean));
                tamed = readings[key].Most is { } most ? Numbers.Clamp(tamed, 0, most) : tamed;
                products[key] *= _tables[table].Knows(_keys[key].Key, out double known) ? known : known + tamed;
            }
        }

        return products.Sum();
    }

    // Takes a key in hand, and gives the certain limits of its product.
    [MethodImpl(Hot.Loop)]
    private (double Least, double Most) Take(int key)
    {
        _openCount = 0;
        _factor = 1;
        double low = 1;
        double high = 1;
        bool isLimited = true;
        bool isAbsent = false;
        for (int table = 0; table < _tables.Length; table++)
        {
            if (_tables[table].Knows(_keys[key].Key, out double known))
            {
                _factor *= known;
                continue;
            }

            CellReading reading = _readings[table][key];
            _open[_openCount] = table;
            _estimates[_openCount] = known + reading.Value;
            _openCount++;
            isLimited &= reading.Most is not null;
            isAbsent |= known == 0 && reading.Most == 0;
            low *= known;
            high *= known + (reading.Most ?? 0);
        }

        return isLimited || isAbsent
            ? (Math.Min(_factor * low, _factor * high), Math.Max(_factor * low, _factor * high))
            : (double.NegativeInfinity, double.PositiveInfinity);
    }

    // About the most that noise of the usual size does to the product.
    private double Stake()
    {
        double plain = Math.Abs(_factor);
        double noisy = plain;
        for (int i = 0; i < _openCount; i++)
        {
            plain *= Math.Abs(_estimates[i]);
            noisy *= Math.Abs(_estimates[i]) + _deviations[_open[i]];
        }

        return noisy - plain;
    }

    // Each layer of noise adds a bias that is of two degrees less in the counts. So the expected product is a polynomial in the
    // number of layers, of half the degree, and its values at 1, 2, ... layers give that at none by Newton's differences.
    [MethodImpl(Hot.Loop)]
    private double Estimate(int draws, ref Noise noise)
    {
        int degree = _openCount / 2;
        double plain = ProductOf(_estimates);
        double correction = 0;
        for (int draw = 0; draw < draws; draw++)
        {
            _estimates.CopyTo(_disturbed, 0);
            double error = Disturb() - plain;
            noise.Add(error * error / draws, error);
            double coefficient = degree + 1;
            double step = 0;
            for (int layer = 1; layer <= degree; layer++)
            {
                coefficient *= -(degree + 1.0 - layer) / (layer + 1);
                step += coefficient * (layer == 1 ? error : Disturb() - plain) / draws;
            }

            correction += step;
            noise.Add(step * step, step);
        }

        return plain + correction;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Disturb()
    {
        int decoy = (int)(_coins.Uniform() * _decoys);
        for (int i = 0; i < _openCount; i++)
        {
            _disturbed[i] += _noise[_open[i]][decoy].Value;
        }

        return ProductOf(_disturbed);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ProductOf(double[] counts)
    {
        double product = _factor;
        for (int i = 0; i < _openCount; i++)
        {
            product *= counts[i];
        }

        return product;
    }
}
