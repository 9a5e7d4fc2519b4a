using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;
using SkimSketch.Keys;
using SkimSketch.Sources;
using SkimSketch.Sources.Lines;

namespace SkimSketch.Rows;

/// <summary>Computes key columns under one set of rules. A row has a key for every combination of its parts' elements.</summary>
internal sealed class KeyReader(RowBatch batch, RowSpec spec, KeyRules rules, Regex? pattern)
{
    private const int MostCombinations = 1 << 20;

    private readonly KeyEncoder _encoder = new(rules, spec.Culture);
    private readonly NullValues _nulls = new(spec.NullValues, rules.CaseSensitive);
    private readonly int _group = pattern is null ? 0 : LinePattern.KeyGroupOf(pattern);
    private readonly ByteBuffer _name = new();
    private readonly ByteBuffer _extracted = new();
    private readonly byte[]? _split = spec.Split is null ? null : Encoding.UTF8.GetBytes(spec.Split);
    private Cell[] _parts = new Cell[1];

    // For each part, what is left of a cell that is being split.
    private Cell[] _rests = new Cell[1];
    private PlainKeys? _plain;

    private enum Outcome
    {
        Keyed,
        Empty,
        Unmatched,
        Refused,
    }

    /// <summary>The rows that the key pattern has matched.</summary>
    public long Matches { get; set; }

    /// <summary>The rows that it has not.</summary>
    public long Misses { get; set; }

    /// <summary>Adds the keys of some rows to a column.</summary>
    [MethodImpl(Hot.Step)]
    public void Read(KeyColumn column, ReadOnlySpan<int> rows)
    {
        if (pattern is not null || _split is not null || !PlainKeys.Exist(rules))
        {
            ReadEach(column, rows);
            return;
        }

        _plain ??= new PlainKeys(batch, rules, new NumberText(spec.Culture), _nulls);
        Gather(column, rows, _plain.Of(column.Slots, rows));
    }

    /// <summary>As <see cref="Read"/>, without touching the column's other rows.</summary>
    public void ReadEach(KeyColumn column, ReadOnlySpan<int> rows)
    {
        foreach (int row in rows)
        {
            ReadRow(column, row);
        }
    }

    // Keys stay in the order of their rows.
    [MethodImpl(Hot.Loop)]
    private void Gather(KeyColumn column, ReadOnlySpan<int> rows, ReadOnlySpan<ulong> plain)
    {
        while (true)
        {
            int run = plain.IndexOf(PlainKeys.None);
            if (run < 0)
            {
                column.Batch.AddRange(plain, rows);
                return;
            }

            column.Batch.AddRange(plain.Slice(0, run), rows.Slice(0, run));
            if (batch[column.Slots[0], rows[run]] is { Length: 0, IsSingle: true } && !batch.HasArrays)
            {
                column.EmptyRows.Add(rows[run]);
            }
            else
            {
                ReadRow(column, rows[run]);
            }

            rows = rows.Slice(run + 1);
            plain = plain.Slice(run + 1);
        }
    }

    // A row is refused whole: none of its keys stay in the column.
    [MethodImpl(Hot.Step)]
    private void ReadRow(KeyColumn column, int row)
    {
        int before = column.Batch.Count;
        Outcome outcome;
        try
        {
            outcome = ReadCombinations(column, row);
        }
        catch (RegexMatchTimeoutException timeout)
        {
            outcome = Refuse(row, batch.Findings.SlowRow(timeout));
        }

        if (outcome == Outcome.Refused)
        {
            column.Batch.Resize(before);
        }

        outcome = column.Batch.Count > before ? Outcome.Keyed : outcome;
        Matches += outcome is Outcome.Keyed or Outcome.Refused && pattern is not null ? 1 : 0;
        Misses += outcome == Outcome.Unmatched ? 1 : 0;
        if (outcome != Outcome.Keyed)
        {
            (outcome == Outcome.Empty ? column.EmptyRows : column.SkippedRows).Add(row);
        }
    }

    private Outcome ReadCombinations(KeyColumn column, int row)
    {
        int[] slots = column.Slots;
        _parts = _parts.Length < slots.Length ? new Cell[slots.Length] : _parts;
        _rests = _rests.Length < slots.Length ? new Cell[slots.Length] : _rests;
        for (int part = 0; part < slots.Length; part++)
        {
            StartPart(part, batch[slots[part], row]);
        }

        Outcome outcome = Outcome.Empty;
        for (int combinations = 0; combinations < MostCombinations || slots.Length == 1; combinations++)
        {
            batch.Cancellation.ThrowIfCancellationRequested();
            Outcome one = ReadCombination(column, row);
            outcome = one == Outcome.Empty ? outcome : one;
            if (outcome == Outcome.Refused || !Advance(slots, row))
            {
                return outcome;
            }
        }

        const string Reason = "The arrays in the key have over a million combinations. Use at most one array in -Property.";
        return Refuse(row, new SketchException(SketchError.InvalidKey, Reason));
    }

    private bool Advance(int[] slots, int row)
    {
        for (int part = slots.Length - 1; part >= 0 && (batch.HasArrays || _split is not null); part--)
        {
            Cell next = _rests[part].Kind == CellKind.Missing ? _parts[part] : _rests[part];
            if (_rests[part].Kind != CellKind.Missing || batch.TryGetNext(ref next))
            {
                StartPart(part, next);
                return true;
            }

            StartPart(part, batch[slots[part], row]);
        }

        return false;
    }

    // Numbers and dates are never split.
    private void StartPart(int part, Cell cell)
    {
        int end = _split is not null && cell.Kind is CellKind.InSource or CellKind.Text ? batch.TextOf(cell).IndexOf(_split) : -1;
        int taken = end + (_split?.Length ?? 0);
        _parts[part] = end < 0 ? cell : cell with { Length = end };
        _rests[part] = end < 0 ? default : cell with { Start = cell.Start + taken, Length = cell.Length - taken };
    }

    private Outcome ReadCombination(KeyColumn column, int row)
    {
        _encoder.Begin();
        _name.Clear();
        for (int part = 0; part < column.Slots.Length; part++)
        {
            Cell cell = _parts[part];
            ReadOnlySpan<byte> text = Utf8Text.Trim(batch.TextOf(cell));
            if (cell.Kind == CellKind.Fault)
            {
                string field = batch.Fields.Names[column.Slots[part]];
                string subject = field == WantedColumns.Self ? "The key" : Display.Quote(field);
                return Refuse(row, new SketchException(SketchError.InvalidKey, $"{subject} {Utf8Text.Decode(text)}"));
            }

            if (pattern is not null && !_nulls.IsEmpty(text) && !TryExtract(ref text))
            {
                return Outcome.Unmatched;
            }

            if (_nulls.IsEmpty(text))
            {
                return Outcome.Empty;
            }

            if (!_encoder.TryAppend(text, cell.Kind == CellKind.Typed))
            {
                return Refuse(row, _encoder.Refusal(text));
            }

            _name.Append(part == 0 ? default : ", "u8);
            _name.Append(text);
        }

        column.Batch.AddNamed(_encoder.Finish(), row, _name.Span);
        return Outcome.Keyed;
    }

    private bool TryExtract(scoped ref ReadOnlySpan<byte> text)
    {
        Match match = pattern!.Match(Utf8Text.Decode(text));
        _extracted.Clear();
        _extracted.Append(match.Groups[_group].Value);
        text = Utf8Text.Trim(_extracted.Span);
        return match.Success;
    }

    private Outcome Refuse(int row, SketchException reason)
    {
        batch.Findings.AddBadRow(batch.PositionOf(row), reason);
        return Outcome.Refused;
    }
}
