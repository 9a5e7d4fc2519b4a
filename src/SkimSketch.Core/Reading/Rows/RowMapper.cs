using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using SkimSketch.Keys;
using SkimSketch.Sketches;

namespace SkimSketch.Reading.Rows;

/// <summary>
/// Turns records into batches of keys: the one implementation of filters, weights, values and empty keys. The pipeline and
/// every file format fill <see cref="Record"/> and call <see cref="Accept"/>. One instance serves one thread.
/// </summary>
internal sealed class RowMapper
{
    private const int MostTimeouts = 3;

    private readonly RowSpec _spec;
    private readonly int[][] _keySlots;
    private readonly KeyReader[] _keys;
    private readonly NumberReader _numbers;
    private readonly (int Slot, Wildcard[] AnyOf)[] _filters;
    private readonly string[] _groups;
    private readonly List<MappedColumn> _columnsBySlot = [];
    private readonly KeyBatch? _plainBatch;
    private readonly KeyEncoder _plainEncoder;
    private readonly int _sign;
    private int _timeouts;

    /// <param name="spec">What to take from each row.</param>
    /// <param name="rules">The key rules of each sketch; with one sketch for each column, the one set that all share.</param>
    /// <param name="isStrictUtf8">Whether text that is not UTF-8 is an error, and not Windows-1252.</param>
    public RowMapper(RowSpec spec, IReadOnlyList<KeyRules> rules, bool isStrictUtf8 = false)
    {
        (_spec, _sign, Fields, Record) = (spec, spec.Sign, new FieldSlots(spec), new Record(isStrictUtf8));
        _keySlots = [.. spec.Keys.Select(key => key.Select(Fields.Of).ToArray())];
        _keys = [.. rules.Select(rule => new KeyReader(Record, Fields, spec, rule))];
        _numbers = new NumberReader(Record, Fields, spec, rules[0].CaseSensitive);
        _filters = [.. spec.Where.Select(filter => (Fields.Of(filter.Field), filter.AnyOf))];
        string[] groups = spec.Pattern?.GetGroupNames() ?? [];
        _groups =
        [
            .. Fields.Names.Select(name =>
                Array.Find(groups, group => group.Equals(name, StringComparison.OrdinalIgnoreCase)) ?? name
            ),
        ];
        Output.Columns.AddRange(spec.Keys.Select(key => new MappedColumn(string.Join(", ", key))));
        bool isPlain =
            _keySlots is [[_]]
            && spec
                is
            {
                Weight: null,
                Value: null,
                Where.Count: 0,
                NullValues.Count: 0,
                Pattern: null,
                KeyPattern: null,
                Computed: null
            };
        (_plainBatch, _plainEncoder) = (isPlain ? Output.Columns[0].Batch : null, _keys[0].Encoder);
    }

    public FieldSlots Fields { get; }

    public Record Record { get; }

    public MappedRows Output { get; } = new();

    /// <summary>Whether a row is just the field in slot 0, so that <see cref="TryAcceptPlain"/> applies.</summary>
    public bool IsPlain => _plainBatch is not null;

    public bool HasPattern => _spec.Pattern is not null;

    /// <summary>The slot for a row that is a single value, or -1 if such a row has no key.</summary>
    public int SelfSlot => _spec.ScalarIsKey && _keySlots is [[int slot]] ? slot : Fields.Of(RowSpec.Self);

    /// <summary>Starts on a new block of text, with an empty output.</summary>
    public void Begin(byte[] source)
    {
        Output.Clear(keepColumns: !_spec.IsEveryColumn);
        Output.Seen.Clear();
        Record.Clear();
        Record.Source = source;
        _plainBatch?.Source = source;
    }

    /// <summary>Empties the output, but remembers which fields were seen.</summary>
    public void Continue() => Output.Clear(keepColumns: !_spec.IsEveryColumn);

    /// <summary>The slot of a column that a header announces; it exists even if no row follows.</summary>
    public int Declare(string column)
    {
        int slot = Fields.Of(column);
        if (slot >= 0)
        {
            Output.Seen.Add(Fields.Names[slot]);
        }

        if (_spec.IsEveryColumn)
        {
            ColumnOf(slot);
        }

        return slot;
    }

    /// <summary>The whole of <see cref="Accept"/> for the usual key in the source; false leaves the row to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAcceptPlain(byte[] source, int start, int length)
    {
        if (!_plainEncoder.TryEncodePlain(source, start, length, out ulong key))
        {
            return false;
        }

        _plainBatch!.AddUnit(key, _sign, start, length);
        Output.Rows++;
        return true;
    }

    /// <summary>Maps the record, and clears it for the next row.</summary>
    public void Accept(long position)
    {
        try
        {
            _spec.Computed?.Fill(this);
            NoteSeen();
            Map(position);
            Output.Rows++;
        }
        catch (RegexMatchTimeoutException timeout)
        {
            RejectSlowRow(position, timeout);
        }

        Record.Clear();
    }

    /// <summary>Maps a line of text through the pattern, whose groups are its fields.</summary>
    public void AcceptMatch(string line, long position)
    {
        Match match;
        try
        {
            match = _spec.Pattern!.Match(line);
        }
        catch (RegexMatchTimeoutException timeout)
        {
            RejectSlowRow(position, timeout);
            return;
        }

        if (!match.Success)
        {
            (Output.Rows, Output.SkippedByAll, Output.PatternMisses) = (
                Output.Rows + 1,
                Output.SkippedByAll + 1,
                Output.PatternMisses + 1
            );
            return;
        }

        Output.PatternMatches += _spec.KeyPattern is null ? 1 : 0;
        for (int slot = 0; slot < Fields.Named; slot++)
        {
            string field = Fields.Names[slot];
            if (_spec.Computed?.Computes(field) != true)
            {
                Record.AddText(slot, (field == RowSpec.Self ? KeyReader.KeyOf(match) : match.Groups[_groups[slot]]).Value);
            }
        }

        foreach (
            string group in _spec.Computed is null
                ? []
                : _spec.Pattern.GetGroupNames().Where(group => Fields.Of(group) >= Fields.Named)
        )
        {
            Record.AddText(Fields.Of(group), match.Groups[group].Value);
        }

        Accept(position);
    }

    /// <summary>Counts a row that cannot be read.</summary>
    public void Reject(long position, SketchException reason)
    {
        Output.Rows++;
        Output.SkippedByAll++;
        Report(position, reason);
        Record.Clear();
    }

    private void Report(long position, SketchException reason)
    {
        if (++Output.BadRows <= MappedRows.MostProblems)
        {
            Output.Problems.Add((position, reason));
        }
    }

    // One slow row is a bad row. Several mean that the pattern is at fault, and would cost a second each to the end.
    private void RejectSlowRow(long position, RegexMatchTimeoutException timeout)
    {
        var reason = new SketchException(
            SketchError.PatternTimeout,
            $"The pattern {Display.Quote(timeout.Pattern)} timed out after "
                + $"{timeout.MatchTimeout.TotalSeconds.ToString(CultureInfo.InvariantCulture)} s on "
                + $"{Display.Quote(timeout.Input)}. "
                + "Rewrite it without nested repeats such as (a+)+.",
            timeout
        );
        Reject(position, ++_timeouts < MostTimeouts ? reason : throw reason);
    }

    private void NoteSeen()
    {
        for (int slot = 0; Output.Seen.Count < Fields.Names.Count && slot < Fields.Named; slot++)
        {
            if (Record[slot].Kind != CellKind.Missing)
            {
                Output.Seen.Add(Fields.Names[slot]);
            }
        }
    }

    private void Map(long position)
    {
        foreach ((int slot, Wildcard[] anyOf) in _filters)
        {
            if (!Matches(Record[slot], anyOf))
            {
                return;
            }
        }

        if (_numbers.Read(out long weight, out double value) is { } problem)
        {
            Output.SkippedByAll++;
            Report(position, problem.Error == SketchError.CountOverflow ? throw problem : problem);
            return;
        }

        SketchException? refusal = null;
        if (_spec.IsEveryColumn)
        {
            Tally row = Tally.OfRow(weight, value);
            Output.Total = StreamTotals.AddChecked(Output.Total, row);
            foreach (int slot in Record.Filled)
            {
                if (slot >= Fields.Named || _spec.Computed?.Computes(Fields.Names[slot]) != true)
                {
                    MappedColumn column = ColumnOf(slot);
                    column.Present += row;
                    refusal = MapKey(_keys[0], [slot], weight, value, column.Batch) ?? refusal;
                }
            }
        }

        for (int key = 0; key < _keySlots.Length; key++)
        {
            refusal = MapKey(_keys[key], _keySlots[key], weight, value, Output.Columns[key].Batch) ?? refusal;
        }

        if (refusal is not null)
        {
            Report(position, refusal);
        }
    }

    private SketchException? MapKey(KeyReader reader, ReadOnlySpan<int> slots, long weight, double value, KeyBatch batch)
    {
        KeyOutcome outcome = reader.Read(slots, weight, value, batch);
        if (outcome == KeyOutcome.Empty)
        {
            batch.Nulls = StreamTotals.AddChecked(batch.Nulls, Tally.OfRow(weight, value));
            return null;
        }

        batch.Skipped += outcome == KeyOutcome.Keyed ? 0 : 1;
        Output.PatternMisses += outcome == KeyOutcome.Unmatched ? 1 : 0;
        Output.PatternMatches += outcome == KeyOutcome.Unmatched ? 0 : 1;
        return outcome == KeyOutcome.Refused ? reader.Refusal : null;
    }

    private bool Matches(Cell cell, Wildcard[] anyOf)
    {
        do
        {
            foreach (Wildcard wildcard in anyOf)
            {
                if (cell.Kind != CellKind.Fault && wildcard.IsMatch(Utf8Text.Trim(Record.TextOf(cell))))
                {
                    return true;
                }
            }
        } while (Record.TryGetNext(ref cell));
        return false;
    }

    private MappedColumn ColumnOf(int slot)
    {
        while (_columnsBySlot.Count <= slot)
        {
            _columnsBySlot.Add(new MappedColumn(Fields.Names[_columnsBySlot.Count]));
        }

        MappedColumn column = _columnsBySlot[slot];
        if (!column.IsListed)
        {
            column.IsListed = true;
            Output.Columns.Add(column);
        }

        return column;
    }
}
