using System.Runtime.CompilerServices;
using SkimSketch.Keys;
using SkimSketch.Sketches;
using SkimSketch.Sources;

namespace SkimSketch.Rows;

/// <summary>The weight and the value of each selected row of a batch. An empty value is NaN.</summary>
internal sealed class Amounts(RowBatch batch, RowSpec spec, bool caseSensitive)
{
    private readonly int _weightSlot = spec.Weight is null ? -1 : batch.Fields.Of(spec.Weight);
    private readonly int _valueSlot = spec.Value is null ? -1 : batch.Fields.Of(spec.Value);
    private readonly int _sign = spec.Sign;
    private readonly NumberText _numbers = new(spec.Culture);
    private readonly NullValues _nulls = new(spec.NullValues, caseSensitive);
    private readonly ByteBuffer _scratch = new();
    private (long Weight, double Value)[] _byRow = [];
    private MoneyText? _money;

    public AmountStyle WeightStyle { get; } = new();

    public AmountStyle ValueStyle { get; } = new();

    /// <summary>Whether every row counts once, and has no value.</summary>
    public bool AreUnit => _weightSlot < 0 && _valueSlot < 0;

    public (long Weight, double Value) this[int row] => AreUnit ? (_sign, double.NaN) : _byRow[row];

    /// <summary>Reads the amounts, and drops from the selection the rows that have a bad one.</summary>
    public void Read(Selection selection)
    {
        if (AreUnit)
        {
            return;
        }

        if (_byRow.Length < batch.Count)
        {
            _byRow = new (long, double)[Math.Max(batch.Count, 2 * _byRow.Length)];
        }

        if (_weightSlot >= 0)
        {
            WeightStyle.Clear();
            ReadWeights(selection);
            WeightStyle.NoteDots(batch, _weightSlot, spec.Culture is null ? selection.Rows : default);
        }

        if (_valueSlot >= 0)
        {
            ValueStyle.Clear();
            ReadValues(selection);
            ValueStyle.NoteDots(batch, _valueSlot, spec.Culture is null ? selection.Rows : default);
        }
    }

    public void CopyTo(KeyBatch keys)
    {
        if (AreUnit)
        {
            keys.SetAmounts(_sign);
        }
        else
        {
            keys.SetAmounts(_byRow);
        }
    }

    public Tally Sum(ReadOnlySpan<int> rows)
    {
        if (AreUnit)
        {
            return new Tally(_sign * rows.Length);
        }

        Tally sum = default;
        foreach (int row in rows)
        {
            sum = StreamTotals.AddChecked(sum, Tally.OfRow(_byRow[row].Weight, _byRow[row].Value));
        }

        return sum;
    }

    [MethodImpl(Hot.Loop)]
    private void ReadWeights(Selection selection)
    {
        ReadOnlySpan<Cell> cells = batch.CellsOf(_weightSlot);
        Span<int> rows = selection.Rows;
        int kept = 0;
        foreach (int row in rows)
        {
            if (TryReadWeight(cells[row], row, out long weight))
            {
                _byRow[row] = (weight * _sign, double.NaN);
                rows[kept] = row;
                kept++;
            }
        }

        selection.Truncate(kept);
    }

    [MethodImpl(Hot.Loop)]
    private void ReadValues(Selection selection)
    {
        ReadOnlySpan<Cell> cells = batch.CellsOf(_valueSlot);
        Span<int> rows = selection.Rows;
        int kept = 0;
        foreach (int row in rows)
        {
            if (TryReadPlain(cells[row], out double value) || TryReadValue(cells[row], row, out value))
            {
                _byRow[row] = (_weightSlot < 0 ? _sign : _byRow[row].Weight, value);
                rows[kept] = row;
                kept++;
            }
        }

        selection.Truncate(kept);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryReadPlain(in Cell cell, out double value) =>
        _numbers.TryParsePlain(batch.BytesOf(cell), cell.Start, cell.Length, out value)
        && cell.IsSingle
        && !_nulls.MayHaveLength(cell.Length);

    private bool TryReadWeight(in Cell cell, int row, out long weight)
    {
        ReadOnlySpan<byte> text = Utf8Text.Trim(batch.TextOf(cell));
        weight = 0;
        if (cell.IsSingle && ParserOf(cell).TryParse(text, _scratch, out weight))
        {
            return true;
        }

        if (cell.IsSingle && ParserOf(cell).TryParse(text, _scratch, out double huge) && Math.Abs(huge) >= long.MaxValue)
        {
            throw StreamTotals.Overflow();
        }

        const string Advice = "-Weight counts rows; to add up an amount, use -Value.";
        Refuse(SketchError.InvalidWeight, _weightSlot, row, "whole number", Advice);
        return false;
    }

    private bool TryReadValue(in Cell cell, int row, out double value)
    {
        ReadOnlySpan<byte> text = Utf8Text.Trim(batch.TextOf(cell));
        value = double.NaN;
        if (cell.IsSingle && (_nulls.IsEmpty(text) || ParserOf(cell).TryParse(text, _scratch, out value)))
        {
            return true;
        }

        _money ??= new MoneyText(spec.Culture);
        if (cell.IsSingle && cell.Kind != CellKind.Typed && _money.TryParse(text, out value, out string currency))
        {
            ValueStyle.NoteCurrency(currency);
            return true;
        }

        Refuse(SketchError.InvalidValue, _valueSlot, row, "number", _numbers.Advice(text));
        return false;
    }

    private NumberText ParserOf(in Cell cell) => cell.Kind == CellKind.Typed ? NumberText.Invariant : _numbers;

    private void Refuse(SketchError error, int slot, int row, string kind, string advice)
    {
        Cell cell = batch[slot, row];
        ReadOnlySpan<byte> text = batch.TextOf(cell);
        string found =
            cell.Kind == CellKind.Fault ? Utf8Text.Decode(text)
            : cell.Next != 0 ? $"is an array, not one {kind}. {advice}"
            : text.IsEmpty ? $"is empty, which is no {kind}. {advice}"
            : $"is {Utf8Text.Quote(text)}, which is no {kind}. {advice}";
        var reason = new SketchException(error, $"{Display.Quote(batch.Fields.Names[slot])} {found}");
        batch.Findings.AddBadRow(batch.PositionOf(row), reason);
    }
}
