using System.Text.RegularExpressions;
using SkimSketch.Keys;
using SkimSketch.Sketches;

namespace SkimSketch.Reading.Rows;

internal enum KeyOutcome
{
    Keyed,
    Empty,
    Unmatched,
    Refused,
}

/// <summary>Takes one sketch's keys out of a record: every combination of its parts' elements.</summary>
internal sealed class KeyReader(Record record, FieldSlots fields, RowSpec spec, KeyRules rules)
{
    private const int MostCombinations = 1 << 20;

    private readonly NullValues _nulls = new(spec.NullValues, rules.CaseSensitive);
    private readonly ByteBuffer _name = new(),
        _extracted = new();
    private Cell[] _parts = new Cell[1];
    private SketchException? _refusal;

    public KeyEncoder Encoder { get; } = new(rules, spec.Culture);

    /// <summary>Why the last row was <see cref="KeyOutcome.Refused"/>.</summary>
    public SketchException Refusal => _refusal!;

    /// <summary>Group 1 if the pattern has groups, else the match.</summary>
    public static Group KeyOf(Match match) => match.Groups[match.Groups.Count > 1 ? 1 : 0];

    /// <summary>A row is refused whole: none of its keys stay in the batch.</summary>
    public KeyOutcome Read(ReadOnlySpan<int> slots, long weight, double value, KeyBatch batch)
    {
        _parts = _parts.Length < slots.Length ? new Cell[slots.Length] : _parts;
        for (int part = 0; part < slots.Length; part++)
        {
            _parts[part] = record[slots[part]];
        }

        int before = batch.Count,
            combinations = 0;
        KeyOutcome outcome = KeyOutcome.Empty;
        try
        {
            do
            {
                KeyOutcome one =
                    ++combinations <= MostCombinations || slots.Length == 1
                        ? ReadCombination(slots, weight, value, batch)
                        : Refuse(
                            new SketchException(
                                SketchError.InvalidKey,
                                "The arrays in the key have over a million combinations. Use at most one array in -Property."
                            )
                        );
                outcome = one == KeyOutcome.Empty ? outcome : one;
            } while (outcome != KeyOutcome.Refused && Advance(slots));
        }
        catch (RegexMatchTimeoutException)
        {
            batch.Truncate(before);
            throw;
        }

        if (outcome == KeyOutcome.Refused)
        {
            batch.Truncate(before);
        }

        return batch.Count > before ? KeyOutcome.Keyed : outcome;
    }

    private bool Advance(ReadOnlySpan<int> slots)
    {
        for (int part = slots.Length - 1; part >= 0; part--)
        {
            if (record.TryGetNext(ref _parts[part]))
            {
                return true;
            }

            _parts[part] = record[slots[part]];
        }

        return false;
    }

    private KeyOutcome ReadCombination(ReadOnlySpan<int> slots, long weight, double value, KeyBatch batch)
    {
        Encoder.Begin();
        _name.Clear();
        for (int part = 0; part < slots.Length; part++)
        {
            Cell cell = _parts[part];
            ReadOnlySpan<byte> text = Utf8Text.Trim(record.TextOf(cell));
            if (cell.Kind == CellKind.Fault)
            {
                string field = fields.Names[slots[part]];
                return Refuse(
                    new SketchException(
                        SketchError.InvalidKey,
                        $"{(field == RowSpec.Self ? "The key" : Display.Quote(field))} {Utf8Text.Decode(text)}"
                    )
                );
            }

            if (!_nulls.IsEmpty(text) && spec.KeyPattern is not null && !TryExtract(ref text))
            {
                return KeyOutcome.Unmatched;
            }

            if (_nulls.IsEmpty(text))
            {
                return KeyOutcome.Empty;
            }

            if (!Encoder.TryAppend(text, cell.Kind == CellKind.Typed))
            {
                return Refuse(Encoder.Refusal(text));
            }

            _name.Append(part == 0 ? default : ", "u8);
            _name.Append(text);
        }

        batch.Add(Encoder.Finish(), weight, value, _name.Span);
        return KeyOutcome.Keyed;
    }

    private bool TryExtract(scoped ref ReadOnlySpan<byte> text)
    {
        Match match = spec.KeyPattern!.Match(Utf8Text.Decode(text));
        _extracted.Clear();
        _extracted.Append(KeyOf(match).Value);
        text = Utf8Text.Trim(_extracted.Span);
        return match.Success;
    }

    private KeyOutcome Refuse(SketchException reason)
    {
        _refusal = reason;
        return KeyOutcome.Refused;
    }
}
