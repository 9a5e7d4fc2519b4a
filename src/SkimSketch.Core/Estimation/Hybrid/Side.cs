using System.Runtime.CompilerServices;
using SkimSketch.Keys;
using SkimSketch.Sketches;
using SkimSketch.Sketches.Counters;
using SkimSketch.Sketches.Hybrid;

namespace SkimSketch.Estimation.Hybrid;

/// <summary>How much a sketch knows of one key's sparse part.</summary>
internal enum Knowledge
{
    /// <summary>It is in the hash sketch, among the noise.</summary>
    Unknown,

    /// <summary>It is known because the key was drawn for the sample, so it speaks for keys like it.</summary>
    Sampled,

    /// <summary>It is read off the hash sketch with too little doubt to matter, but is no count.</summary>
    Inferred,

    /// <summary>It is known for a reason of its own: the key is whole, or counted by <c>-Against</c>.</summary>
    Known,
}

/// <summary>One key on one side. The sparse part is zero when unknown.</summary>
internal readonly record struct KeyShare(double Dense, double Sparse, bool IsInTable, Knowledge Knowledge);

/// <summary>A Hybrid sketch seen as a vector with one number for each key, split into a dense and a sparse part.</summary>
internal abstract class Side(SketchState state)
{
    private List<(ulong Key, double Weight)>? _dense,
        _sample;
    private SparseProfile? _profile;

    public SketchState State => state;

    /// <summary>Null while the sketch is exact, when everything is dense.</summary>
    public SkimmedSynopsis? Skimmed { get; } = state.Synopsis as SkimmedSynopsis;

    /// <summary>Keys below this are sampled.</summary>
    public ulong Limit => Skimmed?.Residue.Sample.Limit ?? KeyEncoder.Vacant;

    public List<(ulong Key, double Weight)> Dense => _dense ??= ListDense();

    /// <summary>The sparse part of the sampled keys, in ascending order.</summary>
    public List<(ulong Key, double Weight)> Sample =>
        _sample ??= Skimmed is null ? [] : List(Skimmed.Residue.Sample, isSparse: true);

    public SparseProfile Profile => _profile ??= new SparseProfile(this);

    /// <summary>The hash sketch of the sparse part, if this vector has one.</summary>
    public virtual RowReader? Rows => null;

    /// <summary>The sum of the sparse part. Known only where there is a hash sketch.</summary>
    public virtual double SparseTotal => double.NaN;

    /// <summary>Whether a key is in <see cref="Dense"/>. Only for a side that is not exact.</summary>
    [MethodImpl(Hot.Loop)]
    public bool IsDense(ulong key) => Skimmed!.Dense.TryGet(key, out DenseEntry entry) && Weigh(entry.Tally) != 0;

    [MethodImpl(Hot.Loop)]
    public virtual KeyShare Find(ulong key)
    {
        if (Skimmed is null)
        {
            bool found = state.Exact!.TryGet(key, out Tally tally);
            return new KeyShare(Weigh(tally), 0, found, Knowledge.Known);
        }

        bool isInTable = Skimmed.Dense.TryGet(key, out DenseEntry entry);
        double dense = Weigh(entry.Tally);
        if (entry.IsWhole)
        {
            return new KeyShare(dense, 0, isInTable, Knowledge.Known);
        }

        if (state.Against is { } against && against.TryGet(key, out Tally total))
        {
            return new KeyShare(dense, Weigh(total) - dense, isInTable, Knowledge.Known);
        }

        KeyTable sample = Skimmed.Residue.Sample;
        return key < sample.Limit
            ? new KeyShare(dense, WeighSparse(key, sample.Get(key)), isInTable, Knowledge.Sampled)
            : new KeyShare(dense, 0, isInTable, Knowledge.Unknown);
    }

    /// <summary>
    /// The hash sketch of all sparse keys from <paramref name="limit"/> upwards, which may be below this side's own.
    /// </summary>
    public virtual RowReader? RowsFrom(ulong limit) => null;

    protected abstract double Weigh(in Tally tally);

    protected abstract double WeighSparse(ulong key, in Tally sparse);

    [MethodImpl(Hot.Loop)]
    private List<(ulong, double)> ListDense()
    {
        if (Skimmed is null)
        {
            return List(state.Exact!, isSparse: false);
        }

        DenseTable table = Skimmed.Dense;
        var keys = new List<(ulong, double)>(table.Slots);
        for (int slot = 0; slot < table.Slots; slot++)
        {
            DenseEntry entry = table[slot];
            if (Weigh(entry.Tally) is var weight and not 0)
            {
                keys.Add((entry.Key, weight));
            }
        }

        return keys;
    }

    [MethodImpl(Hot.Loop)]
    private List<(ulong, double)> List(KeyTable table, bool isSparse)
    {
        var keys = new List<(ulong, double)>(table.Count);
        foreach ((ulong key, Tally tally) in table)
        {
            if ((isSparse ? WeighSparse(key, tally) : Weigh(tally)) is var weight and not 0)
            {
                keys.Add((key, weight));
            }
        }

        return keys;
    }
}
