using System.Runtime.CompilerServices;
using SkimSketch.Keys;
using SkimSketch.Sketches;
using SkimSketch.Sketches.Counters;
using SkimSketch.Sketches.Hybrid;
using SkimSketch.Sketches.Pages;

namespace SkimSketch.Estimation.Hybrid;

/// <summary>How a sketch knows the rows that a key has outside the dense table.</summary>
internal enum Knowledge
{
    /// <summary>It does not: they are in the hash sketch, among those of other keys.</summary>
    Unknown,

    /// <summary>The key was drawn for the sample, so it speaks for keys like it.</summary>
    Sampled,

    /// <summary>For a reason of the key's own: it is whole, or counted by <c>-Against</c>.</summary>
    Known,
}

/// <summary>One key on one side. The sparse part is zero when unknown.</summary>
internal readonly record struct KeyShare(Tally Dense, Tally Sparse, bool IsInTable, Knowledge Knowledge);

/// <summary>A key's rows in the dense table or in the sample. A key may have one such entry in each.</summary>
internal readonly record struct Listed(ulong Key, double Weight, bool IsDense);

/// <summary>A Hybrid sketch as the estimators see it: keys that it lists, and cells that hold the rest.</summary>
internal sealed class Side(SketchState state)
{
    private readonly Dictionary<Measure, Plane[]> _planes = [];
    private Tally? _cellTotal;
    private TotalRow? _totalRow;

    public SketchState State => state;

    /// <summary>Null while the sketch is exact, when everything is dense.</summary>
    public SkimmedSynopsis? Skimmed { get; } = state.Synopsis as SkimmedSynopsis;

    /// <summary>Keys below this are sampled.</summary>
    public ulong Limit => Skimmed?.Residue.Sample.Limit ?? KeyEncoder.Vacant;

    /// <summary>The sampled share of all keys.</summary>
    public double Rate => (double)Limit / KeyEncoder.Vacant;

    /// <summary>Whether a cell that is empty in <see cref="TotalRow"/> shows that its keys are absent.</summary>
    public bool ProvesAbsence => Skimmed?.Layout.IsSigned != true;

    /// <summary>All rows in the cells.</summary>
    public Tally CellTotal => _cellTotal ??= state.Totals.Keyed + -ListedTotal();

    [MethodImpl(Hot.Loop)]
    public List<Listed> List(Measure measure)
    {
        KeyTable table = Skimmed?.Residue.Sample ?? state.Exact!;
        int slots = Skimmed?.Dense.Slots ?? 0;
        var listed = new List<Listed>(slots + table.Count);
        for (int slot = 0; slot < slots; slot++)
        {
            DenseEntry entry = Skimmed!.Dense[slot];
            Add(entry.Key, measure.Of(entry.Tally), isDense: true);
        }

        foreach ((ulong key, Tally tally) in table)
        {
            Add(key, measure.Of(tally), isDense: Skimmed is null);
        }

        return listed;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Add(ulong key, double weight, bool isDense)
        {
            if (weight != 0)
            {
                listed.Add(new Listed(key, weight, isDense));
            }
        }
    }

    /// <summary>The keys of an exact side that have rows, each with a weight of one.</summary>
    public List<Listed> ListPresent() =>
        [.. List(Measure.Count).Where(entry => entry.Weight > 0).Select(entry => entry with { Weight = 1 })];

    [MethodImpl(Hot.Loop)]
    public KeyShare Find(ulong key)
    {
        if (Skimmed is null)
        {
            bool found = state.Exact!.TryGet(key, out Tally tally);
            return new KeyShare(tally, default, found, Knowledge.Known);
        }

        bool isInTable = Skimmed.Dense.TryGet(key, out DenseEntry entry);
        if (entry.IsWhole)
        {
            return new KeyShare(entry.Tally, default, isInTable, Knowledge.Known);
        }

        if (state.Against is { } against && against.TryGet(key, out Tally total))
        {
            return new KeyShare(entry.Tally, total + -entry.Tally, isInTable, Knowledge.Known);
        }

        KeyTable sample = Skimmed.Residue.Sample;
        return new KeyShare(entry.Tally, sample.Get(key), isInTable, key < sample.Limit ? Knowledge.Sampled : Knowledge.Unknown);
    }

    /// <summary>The rows of cells that add up to a measure of the sparse keys. The first is a multiple of their counts.</summary>
    public Plane[] Planes(Measure measure)
    {
        if (!_planes.TryGetValue(measure, out Plane[]? planes))
        {
            planes = Skimmed is null ? [] : Plane.AllOf(this, measure);
            _planes[measure] = planes;
        }

        return planes;
    }

    /// <summary>The counts of all keys in one row. An exact side takes its grid from the other.</summary>
    public TotalRow TotalRow(Side other)
    {
        if (Skimmed is not null)
        {
            return _totalRow ??= Skimmed.TotalRow();
        }

        List<Listed> keys = List(Measure.Count);
        HashRows rows = other.Skimmed!.Residue.Rows;
        return new TotalRow(rows.Counts.Grid, null, other.PlacesOf(keys), [.. keys.Select(key => (long)key.Weight)]);
    }

    [MethodImpl(Hot.Loop)]
    public ulong[] PlacesOf(List<Listed> keys)
    {
        Places places = Skimmed!.Residue.Rows.Places;
        var found = new ulong[keys.Count];
        for (int i = 0; i < found.Length; i++)
        {
            found[i] = places.Of(keys[i].Key);
        }

        return found;
    }

    [MethodImpl(Hot.Loop)]
    private Tally ListedTotal()
    {
        Tally total = default;
        for (int slot = 0; slot < Skimmed!.Dense.Slots; slot++)
        {
            total += Skimmed.Dense.Tallies[slot];
        }

        foreach ((_, Tally tally) in Skimmed.Residue.Sample)
        {
            total += tally;
        }

        return total;
    }
}
