using System.Text.Json;
using SkimSketch.Keys;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Json;

/// <summary>Parses JSON records: values one after another, in any layout, or the elements of top-level arrays.</summary>
/// <param name="isLines">Whether each record has a line of its own, so that reading can go on after a broken one.</param>
/// <param name="batch">Where the records go.</param>
internal sealed class JsonParser(bool isLines, RowBatch batch) : BlockParser(batch)
{
    public const int MostDepth = 256;

    // One above our limit, so that our message comes first.
    private static readonly JsonReaderOptions Options = new()
    {
        MaxDepth = MostDepth + 1,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    private readonly JsonPath _root = new(batch.Fields);
    private readonly ByteBuffer _name = new();
    private int[] _depths = [];
    private int _recordStart;

    /// <summary>Whether a text starts as JSON does, and not as a log line such as "[12:00] started".</summary>
    public static bool Recognises(ReadOnlySpan<byte> text)
    {
        var reader = new Utf8JsonReader(
            text.Slice(0, Math.Min(text.Length, 4096)),
            isFinalBlock: false,
            new JsonReaderState(Options)
        );
        try
        {
            if (!reader.Read() || reader.TokenType is not (JsonTokenType.StartObject or JsonTokenType.StartArray))
            {
                return false;
            }

            // A name and its colon settle it. An array of scalars must be all that there is on its last line.
            while (reader.Read() && reader.TokenType != JsonTokenType.PropertyName && reader.CurrentDepth > 0) { }

            int end = (int)reader.BytesConsumed;
            return reader.CurrentDepth > 0
                || reader.TokenType != JsonTokenType.EndArray
                || Utf8Text.Trim(text.Slice(end, FileHead.EndOfLine(text, end) - end)).IsEmpty;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    public override int Parse(byte[] data, int length, bool isFinal, ref ParserState state)
    {
        ReadOnlySpan<byte> block = data.AsSpan(0, length);
        int position = 0;
        while (position < length)
        {
            byte first = data[position];
            if (first is <= (byte)' ' or (byte)',' or 0xEF or 0xBB or 0xBF)
            {
                position++;
            }
            else if (first == (state.InArray ? ']' : '[') && !isLines)
            {
                (state, position) = (state with { InArray = !state.InArray }, position + 1);
            }
            else if (ParseRecord(block, position, isFinal) is var end and >= 0)
            {
                position = end;
            }
            else
            {
                return position;
            }
        }

        return isFinal && state.InArray
            ? throw Malformed(length, "The JSON array is never closed; the file may have been cut short.")
            : position;
    }

    private static BlockException Malformed(int position, string message) =>
        new(position, new SketchException(SketchError.MalformedFile, message));

    // False too for a line that goes on in the next block, which is then tried again.
    private static bool EndsLine(ReadOnlySpan<byte> block, int position, bool isFinal) =>
        FileHead.EndOfLine(block, position) is var end
        && (isFinal || end < block.Length)
        && Utf8Text.Trim(block.Slice(position, end - position)).IsEmpty;

    // Returns the position after the record, or -1 if it goes on in the next block.
    private int ParseRecord(ReadOnlySpan<byte> block, int start, bool isFinal)
    {
        // On its own, a number must be the last thing that the reader sees.
        int limit = block[start] is (byte)'{' or (byte)'[' or (byte)'"' ? -1 : block.Slice(start).IndexOfAny(",]\r\n"u8);
        var reader = new Utf8JsonReader(
            limit < 0 ? block.Slice(start) : block.Slice(start, limit),
            isFinal || limit >= 0,
            new JsonReaderState(Options)
        );
        _recordStart = start;
        try
        {
            if (!reader.Read() || !ReadValue(ref reader, _root))
            {
                Batch.DiscardRow();
                return -1;
            }

            int end = start + (int)reader.BytesConsumed;
            if (isLines && block[start] != '{' && !EndsLine(block, end, isFinal))
            {
                throw new JsonException("Text follows the value.");
            }

            Batch.EndRow(start);
            return end;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return SkipBroken(block, start, isFinal, error);
        }
    }

    private int SkipBroken(ReadOnlySpan<byte> block, int start, bool isFinal, Exception error)
    {
        Batch.DiscardRow();
        string reason = Display.Escape(error.Message.Split([" LineNumber:"], StringSplitOptions.None)[0]);
        int end = FileHead.EndOfLine(block, start);
        if (!isLines)
        {
            for (
                long line = (error as JsonException)?.LineNumber ?? 0;
                line > 0 && block.Slice(start).IndexOf((byte)'\n') is var next and >= 0;
                line--
            )
            {
                start += next + 1;
            }

            throw Malformed(start, $"The JSON is broken: {reason} Repair the file, or export it again.");
        }

        if (end == block.Length && !isFinal)
        {
            return -1;
        }

        Batch.Reject(start, BadRow($"The line is no valid JSON: {Utf8Text.Quote(block.Slice(start, end - start))}. {reason}"));
        return end;
    }

    // The reader stands on the value's first token. Returns false if the block ends inside the value.
    private bool ReadValue(ref Utf8JsonReader reader, JsonPath path)
    {
        if (reader.TokenType is not (JsonTokenType.StartObject or JsonTokenType.StartArray))
        {
            AddScalar(ref reader, path);
            return true;
        }

        if (reader.CurrentDepth >= MostDepth)
        {
            throw new BlockException(
                _recordStart,
                new SketchException(
                    SketchError.LimitExceeded,
                    $"The JSON is nested more than {MostDepth} deep. Flatten it first."
                )
            );
        }

        bool isObject = reader.TokenType == JsonTokenType.StartObject,
            isEmpty = true;
        if (isObject && path.IsNamed && !Batch.Fields.TakesAll && Claim(path, path.Slot))
        {
            Batch.AddText(path.Slot, RowBatch.NestedRecordFault, CellKind.Fault);
        }

        while (reader.Read())
        {
            if (reader.TokenType is JsonTokenType.EndObject or JsonTokenType.EndArray)
            {
                if (isEmpty && !isObject && path != _root && path.Slot >= 0 && Claim(path, path.Slot))
                {
                    Batch.AddEmpty(path.Slot);
                }

                return true;
            }

            isEmpty = false;
            JsonPath inner = isObject ? path.Child(NameAt(ref reader)) : path;
            if ((isObject && !reader.Read()) || !ReadValue(ref reader, inner))
            {
                return false;
            }
        }

        return false;
    }

    private ReadOnlySpan<byte> NameAt(ref Utf8JsonReader reader)
    {
        if (!reader.ValueIsEscaped)
        {
            return reader.ValueSpan;
        }

        _name.Length = 0;
        _name.Length = reader.CopyString(_name.Reserve(reader.ValueSpan.Length));
        return _name.Span;
    }

    private void AddScalar(ref Utf8JsonReader reader, JsonPath path)
    {
        int slot = path == _root ? Batch.Fields.SelfSlot : path.Slot;
        if (slot < 0 || !Claim(path, slot))
        {
            return;
        }

        int from = Batch.Scratch.Length;
        switch (reader.TokenType)
        {
            case JsonTokenType.String when !reader.ValueIsEscaped:
                Batch.AddSource(slot, _recordStart + (int)reader.TokenStartIndex + 1, reader.ValueSpan.Length);
                break;
            case JsonTokenType.String:
                int length = reader.CopyString(Batch.Scratch.Reserve(reader.ValueSpan.Length));
                Batch.Scratch.Length += length;
                Batch.AddScratch(slot, from);
                break;
            case JsonTokenType.Number:
                bool isNormal = NumberText.Invariant.TryNormalize(reader.ValueSpan, Batch.Scratch);
                Batch.Scratch.Append(isNormal ? default : reader.ValueSpan);
                Batch.AddScratch(slot, from, CellKind.Typed);
                break;
            case JsonTokenType.Null:
                Batch.AddEmpty(slot);
                break;
            default:
                Batch.AddText(slot, reader.GetBoolean() ? bool.TrueString : bool.FalseString, CellKind.Typed);
                break;
        }
    }

    // A property whose own name has dots wins over the nested one that is spelled the same.
    private bool Claim(JsonPath path, int slot)
    {
        if (slot >= _depths.Length)
        {
            Array.Resize(ref _depths, 2 * (slot + 1));
        }

        if (Batch.Has(slot) && path.Depth != _depths[slot])
        {
            if (path.Depth > _depths[slot])
            {
                return false;
            }

            Batch.Remove(slot);
        }

        _depths[slot] = path.Depth;
        return true;
    }
}
