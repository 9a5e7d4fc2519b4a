using SkimSketch.Keys;
using SkimSketch.Sketches;

namespace SkimSketch.Reading.Rows;

/// <summary>Takes the weight and the value out of a record.</summary>
internal sealed class NumberReader(Record record, FieldSlots fields, RowSpec spec, bool caseSensitive)
{
    private readonly int _weight = spec.Weight is null ? -1 : fields.Of(spec.Weight),
        _value = spec.Value is null ? -1 : fields.Of(spec.Value);
    private readonly NumberText _numbers = new(spec.Culture);
    private readonly NullValues _nulls = new(spec.NullValues, caseSensitive);
    private readonly ByteBuffer _scratch = new();

    /// <summary>Returns why the row is bad, or null. An empty value is NaN.</summary>
    public SketchException? Read(out long weight, out double value)
    {
        (weight, value) = (1, double.NaN);
        if (
            _weight >= 0
            && !(
                IsSingle(_weight, out ReadOnlySpan<byte> text, out NumberText parser)
                && parser.TryParse(text, _scratch, out weight)
            )
        )
        {
            return
                IsSingle(_weight, out text, out parser)
                && parser.TryParse(text, _scratch, out double huge)
                && Math.Abs(huge) >= long.MaxValue
                ? StreamTotals.Overflow()
                : Refuse(
                    SketchError.InvalidWeight,
                    _weight,
                    "whole number",
                    "-Weight counts rows; to add up an amount, use -Value."
                );
        }

        weight *= spec.Sign;
        if (_value < 0)
        {
            return null;
        }

        bool isRead =
            IsSingle(_value, out text, out parser) && (_nulls.IsEmpty(text) || parser.TryParse(text, _scratch, out value));
        return isRead ? null : Refuse(SketchError.InvalidValue, _value, "number", _numbers.Advice(text));
    }

    private bool IsSingle(int slot, out ReadOnlySpan<byte> text, out NumberText parser)
    {
        Cell cell = record[slot];
        text = Utf8Text.Trim(record.TextOf(cell));
        parser = cell.Kind == CellKind.Typed ? NumberText.Invariant : _numbers;
        return cell.Next < 0 && cell.Kind != CellKind.Fault;
    }

    private SketchException Refuse(SketchError error, int slot, string kind, string advice)
    {
        Cell cell = record[slot];
        ReadOnlySpan<byte> text = record.TextOf(cell);
        string found =
            cell.Kind == CellKind.Fault ? Utf8Text.Decode(text)
            : cell.Next >= 0 ? $"is an array, not one {kind}. {advice}"
            : text.IsEmpty ? $"is empty, which is no {kind}. {advice}"
            : $"is {Utf8Text.Quote(text)}, which is no {kind}. {advice}";
        return new SketchException(error, $"{Display.Quote(fields.Names[slot])} {found}");
    }
}
