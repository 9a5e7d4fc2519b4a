using System.Buffers.Text;
using System.Text.Json;
using SkimSketch.Keys;

namespace SkimSketch.Sources.Json;

/// <summary>The text of JSON's tokens, and what stands between them.</summary>
internal static class JsonText
{
    public const int MostDepth = 256;

    // One above our limit, so that our message comes first.
    private static readonly JsonReaderOptions Options = new()
    {
        MaxDepth = MostDepth + 1,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    public static Utf8JsonReader Reader(ReadOnlySpan<byte> text, bool isFinal) =>
        new(text, isFinal, new JsonReaderState(Options));

    /// <summary>A reader for the value that a text starts with, whatever follows it.</summary>
    public static Utf8JsonReader ValueReader(ReadOnlySpan<byte> text, bool isFinal)
    {
        // On its own, a number must be the last thing that the reader sees.
        int limit = text[0] is (byte)'{' or (byte)'[' or (byte)'"' ? -1 : text.IndexOfAny(",]}\r\n"u8);
        return limit < 0 ? Reader(text, isFinal) : Reader(text.Slice(0, Math.Max(1, limit)), isFinal: true);
    }

    /// <summary>Passes blanks, commas, byte-order marks and whole comments. It stops at a comment that does not end.</summary>
    public static int SkipBetween(ReadOnlySpan<byte> text, int position, bool isFinal)
    {
        while (position < text.Length)
        {
            byte next = text[position];
            int length = next is <= (byte)' ' or (byte)',' or 0xEF or 0xBB or 0xBF ? 1 : 0;
            length = next == '/' ? CommentLength(text.Slice(position), isFinal) : length;
            if (length == 0)
            {
                break;
            }

            position += length;
        }

        return position;
    }

    /// <summary>The string or name that a reader stands on.</summary>
    public static string StringAt(ref Utf8JsonReader reader)
    {
        if (!reader.ValueIsEscaped)
        {
            return LegacyText.Decode(reader.ValueSpan);
        }

        var text = new ByteBuffer();
        Unescape(reader.ValueSpan, text);
        return LegacyText.Decode(text.Span);
    }

    /// <summary>
    /// Appends a string whose escapes are well formed. Returns false if one was half of a surrogate pair, which becomes U+FFFD:
    /// the library's own method throws there.
    /// </summary>
    public static bool Unescape(ReadOnlySpan<byte> text, ByteBuffer target)
    {
        bool isWhole = true;
        target.Reserve(text.Length);
        for (int slash = text.IndexOf((byte)'\\'); slash >= 0; slash = text.IndexOf((byte)'\\'))
        {
            target.Append(text.Slice(0, slash));
            text = text.Slice(slash);
            int code = TakeEscape(ref text);
            ReadOnlySpan<byte> afterPair = text;
            if (char.IsHighSurrogate((char)code) && text.StartsWith("\\u"u8) && TakeEscape(ref afterPair) is var low
                && char.IsLowSurrogate((char)low))
            {
                code = char.ConvertToUtf32((char)code, (char)low);
                text = afterPair;
            }
            else if (char.IsSurrogate((char)code))
            {
                code = 0xFFFD;
                isWhole = false;
            }

            Utf8Text.Write(code, target);
        }

        target.Append(text);
        return isWhole;
    }

    /// <summary>The cell for a scalar, copied out of its text.</summary>
    public static Cell CellOf(RowBatch batch, int slot, JsonTokenType token, ReadOnlySpan<byte> text)
    {
        int from = batch.Scratch.Length;
        switch (token)
        {
            case JsonTokenType.String:
                // Two keys that differ in such a half would become one.
                return Unescape(text, batch.Scratch) || slot >= batch.Fields.Named
                    ? batch.ScratchCell(from)
                    : batch.TextCell($"is {Utf8Text.Quote(text)}, which has half of a surrogate pair.", CellKind.Fault);
            case JsonTokenType.Number:
                if (IsPlainInteger(text) || !NumberText.Invariant.TryNormalize(text, batch.Scratch))
                {
                    batch.Scratch.Append(text);
                }

                return new Cell(CellKind.Typed, from, batch.Scratch.Length - from);
            case JsonTokenType.Null:
                return new Cell(CellKind.Text, 0, 0);
            default:
                batch.Scratch.Append(token == JsonTokenType.True ? "True"u8 : "False"u8);
                return new Cell(CellKind.Typed, from, batch.Scratch.Length - from);
        }
    }

    /// <summary>What the library found wrong, without its count of lines, which starts at the record.</summary>
    public static string Reason(JsonException error) =>
        Display.Escape(Display.Cut(error.Message.Split([" LineNumber:"], StringSplitOptions.None)[0], 200));

    private static bool IsPlainInteger(ReadOnlySpan<byte> number)
    {
        foreach (byte digit in number)
        {
            if ((uint)(digit - '0') > 9)
            {
                return false;
            }
        }

        return true;
    }

    private static int TakeEscape(ref ReadOnlySpan<byte> text)
    {
        int code = text[1] switch
        {
            (byte)'b' => '\b',
            (byte)'f' => '\f',
            (byte)'n' => '\n',
            (byte)'r' => '\r',
            (byte)'t' => '\t',
            (byte)'u' when Utf8Parser.TryParse(text.Slice(2, 4), out ushort unit, out _, 'x') => unit,
            var itself => itself,
        };
        text = text.Slice(text[1] == 'u' ? 6 : 2);
        return code;
    }

    private static int CommentLength(ReadOnlySpan<byte> text, bool isFinal)
    {
        if (text.StartsWith("//"u8))
        {
            int lineEnd = text.IndexOfAny((byte)'\n', (byte)'\r');
            return lineEnd < 0 && isFinal ? text.Length : Math.Max(0, lineEnd);
        }

        int close = text.StartsWith("/*"u8) ? text.Slice(2).IndexOf("*/"u8) : -1;
        return close < 0 ? 0 : close + 4;
    }
}
