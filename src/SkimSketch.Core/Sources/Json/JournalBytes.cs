using System.Text.Json;
using SkimSketch.Keys;

namespace SkimSketch.Sources.Json;

/// <summary>
/// The systemd journal writes all its values as strings, but one that has a control character or is not UTF-8 as an array of
/// its bytes.
/// </summary>
internal static class JournalBytes
{
    /// <summary>The journal gives every entry this field, whichever others were asked for.</summary>
    public const string Mark = "__CURSOR";

    /// <summary>Reads the array that the reader stands on, if it has bytes and nothing else.</summary>
    public static bool TryRead(ref Utf8JsonReader reader, ByteBuffer bytes)
    {
        Utf8JsonReader ahead = reader;
        bytes.Clear();
        while (ahead.Read() && ahead.TokenType == JsonTokenType.Number && ahead.TryGetByte(out byte value))
        {
            bytes.Append(value);
        }

        if (bytes.Length == 0 || ahead.TokenType != JsonTokenType.EndArray)
        {
            return false;
        }

        reader = ahead;
        return true;
    }

    /// <summary>Bytes that are no text are hex, as a <c>byte[]</c> is.</summary>
    public static string TextOf(ReadOnlySpan<byte> bytes) =>
        Utf8Text.IsValid(bytes) ? Utf8Text.Decode(bytes) : InvariantText.Of(bytes.ToArray());
}
