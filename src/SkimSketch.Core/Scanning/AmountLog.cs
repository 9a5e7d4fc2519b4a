using SkimSketch.Rows;

namespace SkimSketch.Scanning;

/// <summary>Judges how each source of a scan writes its weights and values.</summary>
internal sealed class AmountLog
{
    private readonly AmountStyle _weights = new();
    private readonly AmountStyle _values = new();
    private readonly List<string> _warnings = [];
    private string? _source;

    public void Add(KeyedRows rows, string? source, Func<int, string> placeOf)
    {
        if (source != _source)
        {
            EndSource(rows.Spec);
            _source = source;
        }

        _weights.Add(rows.Amounts.WeightStyle, placeOf);
        _values.Add(rows.Amounts.ValueStyle, placeOf);
    }

    /// <summary>Those of the first source that has any: a folder of like files needs no more.</summary>
    public IReadOnlyList<string> Warnings(RowSpec spec)
    {
        EndSource(spec);
        return _warnings;
    }

    private void EndSource(RowSpec spec)
    {
        if (_warnings.Count == 0)
        {
            _warnings.AddRange(_weights.Warnings(spec.Weight ?? "").Concat(_values.Warnings(spec.Value ?? "")));
        }

        _weights.ForgetDots();
        _values.ForgetDots();
    }
}
