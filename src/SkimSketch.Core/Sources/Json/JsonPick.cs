using System.Text.Json;
using SkimSketch.Keys;

namespace SkimSketch.Sources.Json;

/// <summary>Follows the rest of one field's path into a JSON value, and adds what is there to the batch's current row.</summary>
internal static class JsonPick
{
    private const int MostNotedLength = 200;

    /// <summary>
    /// For a text that may hold JSON. Any other text lacks the field, and broken JSON makes it a fault.
    /// </summary>
    /// <param name="text">The text.</param>
    /// <param name="batch">Has the row.</param>
    /// <param name="slot">The field.</param>
    /// <param name="position">How much of the field's path led to the text.</param>
    public static void AddFromText(ReadOnlySpan<byte> text, RowBatch batch, int slot, int position)
    {
        text = Utf8Text.Trim(text);
        if (!MayBeJson(text))
        {
            return;
        }

        try
        {
            Utf8JsonReader reader = JsonText.Reader(text, isFinal: true);
            reader.Read();
            Add(ref reader, batch, slot, position);
            reader.Read();
        }
        catch (JsonException error)
        {
            batch.Remove(slot);
            if (LooksMeantAsJson(text))
            {
                string fault = $"is in {Utf8Text.Quote(text)}, which is no valid JSON. {JsonText.Reason(error)}";
                batch.AddText(slot, fault, CellKind.Fault);
            }
        }
    }

    public static bool MayBeJson(ReadOnlySpan<byte> text) => text is [(byte)'{' or (byte)'[', ..];

    /// <summary>For the value that a reader stands on. It is left on the last token of that value, or of its text.</summary>
    public static void Add(ref Utf8JsonReader reader, RowBatch batch, int slot, int position)
    {
        bool isThere = position == batch.Fields.Names[slot].Length;
        if (position == DottedPath.Off)
        {
            reader.TrySkip();
        }
        else if (reader.TokenType == JsonTokenType.StartArray)
        {
            AddElements(ref reader, batch, slot, position);
        }
        else if (reader.TokenType == JsonTokenType.StartObject && !isThere)
        {
            AddMembers(ref reader, batch, slot, position);
        }
        else if (reader.TokenType == JsonTokenType.StartObject)
        {
            AddFault(batch, slot, RowBatch.NestedRecordFault);
            reader.TrySkip();
        }
        else if (isThere)
        {
            batch.Add(slot, JsonText.CellOf(batch, slot, reader.TokenType, reader.ValueSpan));
        }
        else if (reader.TokenType == JsonTokenType.String)
        {
            var inner = new ByteBuffer(reader.ValueSpan.Length);
            JsonText.Unescape(reader.ValueSpan, inner);
            AddFromText(inner.Span, batch, slot, position);
        }
    }

    // A log message such as "[warn] disk full", or a GUID in braces, is not.
    private static bool LooksMeantAsJson(ReadOnlySpan<byte> text) =>
        Utf8Text.Trim(text.Slice(1)) is [(byte)'"' or (byte)'{' or (byte)'\'', ..];

    private static void AddFault(RowBatch batch, int slot, string fault)
    {
        batch.Remove(slot);
        batch.AddText(slot, fault, CellKind.Fault);
    }

    private static void AddMembers(ref Utf8JsonReader reader, RowBatch batch, int slot, int position)
    {
        string path = batch.Fields.Names[slot];
        bool isSought = !batch.Column(slot).IsPresent && position < MostNotedLength;
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            string name = JsonText.StringAt(ref reader);
            if (isSought)
            {
                batch.Fields.Note($"{path.Substring(0, position)}.{name}");
            }

            if (!reader.Read())
            {
                return;
            }

            Add(ref reader, batch, slot, DottedPath.AfterName(path, position, name));
        }
    }

    private static void AddElements(ref Utf8JsonReader reader, RowBatch batch, int slot, int position)
    {
        string path = batch.Fields.Names[slot];
        int afterIndex = DottedPath.AfterIndex(path, position, out int wanted);
        wanted += wanted < 0 ? CountElements(reader) : 0;
        int depth = reader.CurrentDepth;
        int count = 0;
        while (reader.Read() && reader.CurrentDepth > depth)
        {
            bool isChosen = afterIndex == DottedPath.Off || count == wanted;
            Add(ref reader, batch, slot, isChosen ? Math.Max(position, afterIndex) : DottedPath.Off);
            count++;
        }

        if (count == 0 && position == path.Length)
        {
            batch.AddEmpty(slot);
        }
    }

    private static int CountElements(Utf8JsonReader reader)
    {
        int count = 0;
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray && reader.TrySkip())
        {
            count++;
        }

        return count;
    }
}
