using System.Text.Json;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Json;

/// <summary>
/// Walks JSON text to its records: the values at the top, or the elements of the arrays that a path leads to. It enters what is
/// around the records a bracket at a time, so only a record has to fit in memory. Each step returns the position after it, or
/// <see cref="NeedsMore"/>.
/// </summary>
internal sealed class JsonParser(JsonWrapper wrapper, bool isLines, bool isJournal, RowBatch batch) : BlockParser(batch)
{
    private const int NeedsMore = -1;

    private readonly JsonRows _rows = new(wrapper, isLines, isJournal, batch);
    private readonly JsonNesting _nesting = new();
    private readonly string _path = wrapper.Path;
    private byte[] _data = [];
    private int _length;
    private bool _isFinal;

    // The columns that the text last listed for a result, or nothing.
    private string _columns = "";

    private ReadOnlySpan<byte> Block => _data.AsSpan(0, _length);

    private List<JsonFrame> Frames => _nesting.Frames;

    public override int Parse(byte[] data, int length, bool isFinal, ref ParserState state)
    {
        _data = data;
        _length = length;
        _isFinal = isFinal;
        _columns = state.Fields;
        _nesting.Restore(state.Types);
        _rows.UseColumns(_columns.Length > 0 ? _columns : wrapper.Columns);
        DeclareColumnsInRows();
        Batch.AreListsExplained = wrapper.IsRefused || wrapper.Doubt is not null;
        if (wrapper.Doubt is { } doubt)
        {
            Batch.Findings.AddDoubt(nameof(JsonWrapper), position: null, doubt);
        }

        int position = Walk();
        if (isFinal && (Frames.Count > 0 || position < length))
        {
            throw JsonFaults.NeverClosed(position, Frames is [.., { IsArray: true }]);
        }

        state = state with { Fields = _columns, Types = _nesting.ToString() };
        return position;
    }

    private int Walk()
    {
        int position = Skip(0);
        try
        {
            while (position < _length)
            {
                int next = Step(position);
                if (next == NeedsMore)
                {
                    break;
                }

                position = Skip(next);
            }
        }
        catch (JsonException error)
        {
            throw JsonFaults.Broken(Block, position, error);
        }

        return position;
    }

    private int Skip(int position) => JsonText.SkipBetween(Block, position, _isFinal);

    // A comment that was not skipped has not ended yet.
    private bool IsCutOff(int position) =>
        position == _length || (!_isFinal && Block.Slice(position) is [(byte)'/'] or [(byte)'/', (byte)'/' or (byte)'*', ..]);

    private int Step(int position)
    {
        // In a log, what looks like an open comment is a broken line, and must not swallow the others.
        if (!isLines && IsCutOff(position))
        {
            return NeedsMore;
        }

        if (Frames is not [.., var frame])
        {
            return isLines ? ReadRows(position) : Enter(position, walked: 0);
        }

        if (_data[position] == (frame.IsArray ? ']' : '}'))
        {
            Close(position);
            return position + 1;
        }

        return !frame.IsArray ? ReadMember(position, frame)
            : frame.Walked == _path.Length ? ReadElement(position, frame)
            : EnterElement(position, frame);
    }

    private int ReadRows(int position) => _rows.Read(_data, position, _length, _isFinal);

    // The first of a table's rows may be its header.
    private int ReadElement(int position, JsonFrame frame)
    {
        if (wrapper.Columns is null || frame.Index > 0)
        {
            return ReadRows(position);
        }

        Utf8JsonReader reader = ReaderAt(position);
        bool isHeader = reader.Read() && JsonColumns.Read(reader) == wrapper.Columns && reader.TrySkip();
        int next = isHeader ? position + (int)reader.BytesConsumed : ReadRows(position);
        Frames[^1] = frame with { Index = next == NeedsMore ? 0 : 1 };
        return next;
    }

    private int EnterElement(int position, JsonFrame frame)
    {
        int afterIndex = DottedPath.AfterIndex(_path, frame.Walked, out int wanted);
        if (afterIndex == DottedPath.Off)
        {
            return Enter(position, frame.Walked);
        }

        int level = Frames.Count - 1;
        int next = Enter(position, frame.Index == wanted ? afterIndex : DottedPath.Off);
        Frames[level] = frame with { Index = frame.Index + (next == NeedsMore ? 0 : 1) };
        return next;
    }

    private int ReadMember(int position, JsonFrame frame)
    {
        Utf8JsonReader reader = ReaderAt(position);
        if (!reader.Read())
        {
            return NeedsMore;
        }

        int colon = Skip(position + (int)reader.BytesConsumed);
        if (IsCutOff(colon))
        {
            return NeedsMore;
        }

        if (reader.TokenType != JsonTokenType.String || _data[colon] != ':')
        {
            throw new JsonException("A name and a colon are expected.");
        }

        int value = Skip(colon + 1);
        if (IsCutOff(value))
        {
            return NeedsMore;
        }

        string name = JsonText.StringAt(ref reader);
        int walked = DottedPath.AfterName(_path, frame.Walked, name);
        if (walked == DottedPath.Off && frame.Walked != DottedPath.Off && _data[value] == '[')
        {
            return PassArray(value, name);
        }

        return Enter(value, walked);
    }

    // For an array beside the way to the rows.
    private int PassArray(int position, string name)
    {
        Utf8JsonReader reader = ReaderAt(position);
        reader.Read();
        if (wrapper is { Columns: not null, AreColumnsGiven: false } && JsonColumns.MayBeList(name))
        {
            Utf8JsonReader whole = reader;
            if (!whole.TrySkip())
            {
                return NeedsMore;
            }

            TakeColumns(JsonColumns.Read(reader), position);
        }
        else if (wrapper is { IsGuess: true, Columns: null } && !WrapperNames.IsAboutReply(name))
        {
            bool? hasLikeRows = HasWantedField(reader);
            if (hasLikeRows is null)
            {
                return NeedsMore;
            }

            if (hasLikeRows == true)
            {
                Doubt(position, $"the array {Display.Quote(name)} was left out, and the rows taken from {Display.Quote(_path)}.");
            }
        }

        return Enter(position, DottedPath.Off);
    }

    private void TakeColumns(string? listed, int position)
    {
        if (listed is null)
        {
            return;
        }

        if (JsonColumns.IsAboutQuery(listed, _columns) && listed != wrapper.Columns && !_path.Contains('['))
        {
            Frames[^1] = Frames[^1] with { Walked = DottedPath.Off };
            return;
        }

        if (wrapper.IsGuess && _columns.Length > 0 && listed != _columns && Frames.Exists(frame => frame.IsArray))
        {
            Doubt(position, "a table with other columns starts here. The rows of all tables are read; an index picks one.");
        }

        _columns = listed;
        _rows.UseColumns(listed);
    }

    // Of the first element of the array that the reader stands on. Null if the block ends too soon to tell.
    private bool? HasWantedField(Utf8JsonReader reader)
    {
        IReadOnlyList<string> wanted = Batch.Fields.Wanted.Columns;
        if (!reader.Read())
        {
            return null;
        }

        if (reader.TokenType != JsonTokenType.StartObject)
        {
            return false;
        }

        while (reader.Read())
        {
            string? name = reader.TokenType == JsonTokenType.PropertyName ? JsonText.StringAt(ref reader) : null;
            if (name is null || wanted.Count == 0 || DottedPath.Reaches(wanted[0], name))
            {
                return name is not null;
            }

            if (!reader.TrySkip())
            {
                break;
            }
        }

        return null;
    }

    private void Doubt(int position, string what) =>
        Batch.Findings.AddDoubt(nameof(JsonParser), position, $"{what} Say which rows you mean with -RecordPath.");

    // For any value but an element of the rows' array.
    private int Enter(int position, int walked)
    {
        bool isArray = _data[position] == '[';
        bool isContainer = isArray || _data[position] == '{';
        bool isThere = walked == _path.Length;
        if (Frames.Count == 0)
        {
            _nesting.LacksRecords = !isThere && isContainer;
        }

        _nesting.LacksRecords &= !isThere;
        if (isThere && !isArray && (Frames.Count == 0 || _data[position] != 'n'))
        {
            return Frames.Count == 0 ? ReadRows(position) : _rows.ReadOne(_data, position, _length, _isFinal);
        }

        // What is beside the way is skipped whole if it is all here, and else entered like the rest.
        int end = walked == DottedPath.Off || !isContainer ? EndOfValue(position) : NeedsMore;
        if (end != NeedsMore || !isContainer)
        {
            return end;
        }

        Frames.Add(Frames.Count < JsonText.MostDepth ? new JsonFrame(isArray, walked) : throw JsonFaults.TooDeep(position));
        DeclareColumnsInRows();
        return position + 1;
    }

    private void DeclareColumnsInRows()
    {
        if (Frames is [.., { IsArray: true } frame] && frame.Walked == _path.Length)
        {
            _rows.DeclareColumns();
        }
    }

    private void Close(int position)
    {
        Frames.RemoveAt(Frames.Count - 1);
        if (Frames.Count == 0 && _nesting.LacksRecords)
        {
            _nesting.LacksRecords = false;
            Batch.Findings.AddDoubt(
                nameof(JsonNesting),
                position,
                $"the document that ends here has no {Display.Quote(_path)}, so it gave no rows. It may be an error in place of "
                    + "a page; else check -RecordPath."
            );
        }
    }

    private int EndOfValue(int position)
    {
        try
        {
            Utf8JsonReader reader = ReaderAt(position);
            return reader.Read() && reader.TrySkip() ? position + (int)reader.BytesConsumed : NeedsMore;
        }
        catch (JsonException error)
        {
            throw JsonFaults.Broken(Block, position, error);
        }
    }

    private Utf8JsonReader ReaderAt(int position) => JsonText.ValueReader(Block.Slice(position), _isFinal);
}
