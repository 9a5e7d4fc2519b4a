using System.Runtime.CompilerServices;
using System.Text.Json;
using SkimSketch.Keys;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Json;

/// <summary>
/// Reads the fields of single records into a batch's current row. The library reads a record of a new shape, and its
/// <see cref="JsonStep"/>s are noted; a record made of known steps is read by them, several times as fast.
/// </summary>
internal sealed class JsonRecords
{
    /// <summary>Each value takes some tens of bytes on its way to a sketch, and a row goes there whole.</summary>
    public const int MostValues = 2_000_000;

    private readonly RowBatch _batch;
    private readonly bool _isJournal;
    private readonly JsonPath _root;
    private readonly JsonPath[]? _columns;
    private readonly ByteBuffer _name = new();
    private int[] _depths = [];

    // Of the record that is being read.
    private byte[] _data = [];
    private int _start;
    private int _values;
    private int _stepStart;
    private JsonPath? _stepFrom;

    /// <param name="batch">Where the fields go.</param>
    /// <param name="prefix">What their names start with, if anything.</param>
    /// <param name="columns">The names for a record that is an array; if null, such a record is a list of keys.</param>
    /// <param name="isJournal">Whether an array of numbers is the bytes of one text.</param>
    public JsonRecords(RowBatch batch, string? prefix, string[]? columns, bool isJournal)
    {
        _batch = batch;
        _isJournal = isJournal;
        _root = new JsonPath(batch.Fields, prefix);
        _columns = columns is null ? null : [.. ColumnMap.Usable(columns).Select(name => _root.NewChild(name))];
    }

    /// <summary>The values of the last record that was read against columns, if they were not as many; else null.</summary>
    public int? WrongWidth { get; private set; }

    /// <summary>Tells the batch that the columns exist.</summary>
    public void DeclareColumns()
    {
        foreach (JsonPath column in _columns ?? [])
        {
            if (column.Slot >= 0)
            {
                _batch.Declare(column.Slot);
            }
        }
    }

    /// <summary>Adds whole rows for as long as records are made of known steps, and returns the position after them.</summary>
    [MethodImpl(Hot.Loop)]
    public int ReadKnown(byte[] data, int position, int length)
    {
        if (data.Length - length < BlockParser.Padding)
        {
            throw new ArgumentException("The block lacks its padding.", nameof(data));
        }

        while (position < length)
        {
            int end = FollowSteps(data, position, length);
            if (end < 0)
            {
                _batch.DiscardRow();
                break;
            }

            _batch.EndRow(position);
            position = end;
            while (position < length && data[position] is <= (byte)' ' or (byte)',')
            {
                position++;
            }
        }

        return position;
    }

    /// <summary>Returns the position after a record, or -1 if it goes on past the block. The caller ends the row.</summary>
    /// <exception cref="JsonException">The record is broken.</exception>
    public int Read(byte[] data, int start, int length, bool isFinal)
    {
        Utf8JsonReader reader = JsonText.ValueReader(data.AsSpan(start, length - start), isFinal);
        _data = data;
        _start = start;
        _values = 0;
        _stepStart = start;
        _stepFrom = data[start] == '{' || (data[start] == '[' && _columns is not null) ? _root : null;
        WrongWidth = null;
        bool isWhole =
            reader.Read()
            && (_columns is not null && data[start] == '[' ? ReadColumns(ref reader, _columns) : ReadValue(ref reader, _root));
        if (!isWhole)
        {
            return -1;
        }

        int end = start + (int)reader.BytesConsumed;
        if (WrongWidth is null)
        {
            LearnStep(end, JsonTokenType.None, _root);
        }

        return end;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FollowSteps(byte[] data, int position, int length)
    {
        // A record this short cannot have too many values.
        length = (int)Math.Min(length, (long)position + MostValues);
        JsonStep? step = _root.Steps;
        while (step is not null)
        {
            if (!step.IsAt(data, position, length))
            {
                step = step.Alternative;
                continue;
            }

            int start = position + step.Length;
            int end = start;
            if (step.Token == JsonTokenType.String)
            {
                end = JsonScalars.EndOfString(data, start, length);
            }
            else if (step.Token == JsonTokenType.Number)
            {
                end = JsonScalars.EndOfNumber(data, start, length);
            }
            else if (step.Token == JsonTokenType.None)
            {
                return end;
            }

            if (end < 0)
            {
                step = step.Alternative;
                continue;
            }

            if (step.Slot >= 0 && (!_root.HasDottedNames || Claim(step.To)))
            {
                AddScalar(step.Slot, step.Token, data, start, end - start);
            }

            position = end + step.ClosingQuotes;
            step = step.To.Steps;
        }

        return -1;
    }

    [MethodImpl(Hot.Loop)]
    private void AddScalar(int slot, JsonTokenType token, byte[] data, int start, int length)
    {
        if (token == JsonTokenType.String && !JsonScalars.HasEscape(data, start, length))
        {
            _batch.AddSource(slot, start, length);
        }
        else
        {
            _batch.Add(slot, JsonText.CellOf(_batch, slot, token, data.AsSpan(start, length)));
        }
    }

    private bool ReadColumns(ref Utf8JsonReader reader, JsonPath[] columns)
    {
        for (int count = 0; reader.Read(); count++)
        {
            if (reader.TokenType == JsonTokenType.EndArray)
            {
                WrongWidth = count == columns.Length ? null : count;
                return true;
            }

            if (!(count < columns.Length ? ReadValue(ref reader, columns[count]) : reader.TrySkip()))
            {
                break;
            }
        }

        return false;
    }

    // The reader stands on the value's first token. Returns false if the block ends inside the value.
    private bool ReadValue(ref Utf8JsonReader reader, JsonPath path)
    {
        if (reader.TokenType is not (JsonTokenType.StartObject or JsonTokenType.StartArray))
        {
            ReadScalar(ref reader, path);
            return true;
        }

        if (reader.CurrentDepth >= JsonText.MostDepth)
        {
            throw JsonFaults.TooDeep(_start);
        }

        return reader.TokenType == JsonTokenType.StartObject ? ReadObject(ref reader, path) : ReadArray(ref reader, path);
    }

    private bool ReadObject(ref Utf8JsonReader reader, JsonPath path)
    {
        if (path.IsNamed)
        {
            AddOutsideSteps(path, _batch.TextCell(RowBatch.NestedRecordFault, CellKind.Fault));
        }

        while (reader.Read())
        {
            if (reader.TokenType == JsonTokenType.EndObject)
            {
                return true;
            }

            JsonPath member = path.Child(NameAt(ref reader));
            if (!reader.Read() || !ReadValue(ref reader, member))
            {
                break;
            }
        }

        return false;
    }

    private bool ReadArray(ref Utf8JsonReader reader, JsonPath path)
    {
        foreach (int slot in path.IndexedSlots)
        {
            _stepFrom = null;
            Utf8JsonReader copy = reader;
            JsonPick.Add(ref copy, _batch, slot, path.Name?.Length ?? 0);
        }

        if (_isJournal && JournalBytes.TryRead(ref reader, _name))
        {
            AddOutsideSteps(path, _batch.TextCell(JournalBytes.TextOf(_name.Span)));
            return true;
        }

        for (bool isEmpty = true; reader.Read(); isEmpty = false)
        {
            if (reader.TokenType == JsonTokenType.EndArray)
            {
                if (isEmpty && path.Name is not null && path.Slot >= 0)
                {
                    AddOutsideSteps(path, new Cell(CellKind.Text, 0, 0));
                }

                return true;
            }

            if (!ReadValue(ref reader, path.Element))
            {
                break;
            }
        }

        return false;
    }

    private void ReadScalar(ref Utf8JsonReader reader, JsonPath path)
    {
        JsonTokenType token = reader.TokenType;
        int start = _start + (int)reader.TokenStartIndex + (token == JsonTokenType.String ? 1 : 0);
        int end = start + reader.ValueSpan.Length;
        LearnStep(token is JsonTokenType.String or JsonTokenType.Number ? start : end, token, path);
        _stepFrom = path == _root ? null : path;
        _stepStart = _start + (int)reader.BytesConsumed;
        if (path.Slot >= 0 && Claim(path))
        {
            CountValue(path);
            AddScalar(path.Slot, token, _data, start, end - start);
        }
    }

    private void LearnStep(int end, JsonTokenType token, JsonPath to)
    {
        // In the journal, a number may be one of a text's bytes.
        if (_stepFrom is not null && !(_isJournal && token == JsonTokenType.Number))
        {
            JsonStep.Learn(_stepFrom, _data.AsSpan(_stepStart, end - _stepStart), token, to);
        }
    }

    // Only scalars give cells when steps are followed, so the step that this cell comes from must not be learnt.
    private void AddOutsideSteps(JsonPath path, Cell cell)
    {
        _stepFrom = null;
        if (path.Slot >= 0 && Claim(path))
        {
            CountValue(path);
            _batch.Add(path.Slot, cell);
        }
    }

    private void CountValue(JsonPath path)
    {
        _values++;
        if (_values > MostValues)
        {
            throw JsonFaults.TooManyValues(_start, path.Name);
        }
    }

    private ReadOnlySpan<byte> NameAt(ref Utf8JsonReader reader)
    {
        if (!reader.ValueIsEscaped)
        {
            return reader.ValueSpan;
        }

        _name.Clear();
        JsonText.Unescape(reader.ValueSpan, _name);
        return _name.Span;
    }

    // A property whose own name has dots wins over the nested one that is spelled the same.
    private bool Claim(JsonPath path)
    {
        int slot = path.Slot;
        if (slot >= _depths.Length)
        {
            Array.Resize(ref _depths, 2 * (slot + 1));
        }

        if (_batch.Has(slot) && path.Depth != _depths[slot])
        {
            if (path.Depth > _depths[slot])
            {
                return false;
            }

            _batch.Remove(slot);
        }

        _depths[slot] = path.Depth;
        return true;
    }
}
