using System.Runtime.CompilerServices;
using SkimSketch.Estimation.Hybrid;
using SkimSketch.Sketches;
using SkimSketch.Sketches.Pages;

namespace SkimSketch.Planning.Trees;

/// <summary>What one key has in a sketch's cells.</summary>
/// <param name="Value">An estimate without bias.</param>
/// <param name="Most">A certain limit, if the cells give one. The truth is then from zero to this.</param>
internal readonly record struct CellReading(double Value, double? Most);

/// <summary>All that a join of several sketches asks of one of them, about one measure.</summary>
internal sealed class SketchedTable
{
    private readonly Side _side;
    private readonly Measure _measure;

    public SketchedTable(Side side, Measure measure)
    {
        _side = side;
        _measure = measure;
        List<Listed> listed = side.List(measure);
        Dense = listed.FindAll(entry => entry.IsDense);
        Sample = listed.FindAll(entry => !entry.IsDense);
    }

    public bool IsExact => _side.Skimmed is null;

    /// <summary>Every key while the sketch is exact, and after that the heavy ones.</summary>
    public List<Listed> Dense { get; }

    public List<Listed> Sample { get; }

    /// <summary>Keys below this are sampled, and so known.</summary>
    public ulong SampleLimit => _side.Limit;

    /// <summary>The chance that two keys share a cell.</summary>
    public double Crowding =>
        _side
            .Planes(_measure)
            .Select(plane => plane.Row.Moments.Average(page => 1 / page.Size) / plane.Row.Grid.Pages)
            .DefaultIfEmpty()
            .Max();

    /// <summary>Gives what is known of a key, and says whether that is all of it.</summary>
    [MethodImpl(Hot.Loop)]
    public bool Knows(ulong key, out double known)
    {
        KeyShare share = _side.Find(key);
        known = _measure.Of(share.Dense) + _measure.Of(share.Sparse);
        return share.Knowledge != Knowledge.Unknown;
    }

    /// <summary>Reads the cells of some keys. For a key that is in no table, this is the noise of a reading.</summary>
    [MethodImpl(Hot.Loop)]
    public CellReading[] Read(List<Listed> keys)
    {
        var readings = new CellReading[keys.Count];
        ulong[] places = IsExact ? [] : _side.PlacesOf(keys);
        foreach (Plane plane in _side.Planes(_measure))
        {
            bool isLimit = plane.OnlyAdds;
            (double Cell, PageMoments Page)[] found = plane.Row.Find(places);
            for (int i = 0; i < found.Length; i++)
            {
                (double cell, PageMoments page) = found[i];
                readings[i] = new CellReading(
                    readings[i].Value + (plane.Factor * page.Gain * (cell - page.Mean)),
                    isLimit && (cell == 0 || _measure.CountsRows) ? cell : readings[i].Most
                );
            }
        }

        return readings;
    }
}
