using SkimSketch.Keys;

namespace SkimSketch.Sources;

/// <summary>Reads text that is not UTF-8 as Windows-1252.</summary>
internal static class LegacyText
{
    // Windows-1252 is Latin-1 but for these.
    private const string From0x80 =
        "\u20AC\u0081\u201A\u0192\u201E\u2026\u2020\u2021\u02C6\u2030\u0160\u2039\u0152\u008D\u017D\u008F"
        + "\u0090\u2018\u2019\u201C\u201D\u2022\u2013\u2014\u02DC\u2122\u0161\u203A\u0153\u009D\u017E\u0178";

    /// <summary>As UTF-8 if it is valid, else as Windows-1252.</summary>
    public static string Decode(ReadOnlySpan<byte> text) =>
        Utf8Text.IsValid(text) ? Utf8Text.Decode(text) : string.Concat(text.ToArray().Select(CharacterOf));

    public static void Convert(ReadOnlySpan<byte> text, ByteBuffer target)
    {
        foreach (byte value in text)
        {
            Utf8Text.Write(CharacterOf(value), target);
        }
    }

    /// <summary>
    /// Accents come one or two at a time. Cyrillic and Asian code pages have long runs, and damaged UTF-8 has valid sequences.
    /// </summary>
    public static bool LooksWestern(ReadOnlySpan<byte> text)
    {
        int run = 0;
        for (int i = 0; i < text.Length; i++)
        {
            run = text[i] < 0x80 ? 0 : run + 1;
            if (run > 3 || (text[i] is 0xC2 or 0xC3 && Utf8Text.Read(text.Slice(i), out _) > 0))
            {
                return false;
            }
        }

        return true;
    }

    private static char CharacterOf(byte value) => value is >= 0x80 and < 0xA0 ? From0x80[value - 0x80] : (char)value;
}
