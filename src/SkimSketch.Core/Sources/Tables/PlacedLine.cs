using System.Globalization;

namespace SkimSketch.Sources.Tables;

/// <summary>What a program counts when it pads a column.</summary>
internal enum Measure
{
    /// <summary>The places on a terminal, of which East Asian characters take two, and accents none.</summary>
    Places,
    Characters,
    Bytes,
}

/// <summary>A line, indexed by the places that its characters are printed at.</summary>
internal readonly struct PlacedLine
{
    private readonly string _text;

    // The character at each place. Null where they are the same.
    private readonly List<int>? _characters;

    private PlacedLine(string text, List<int>? characters)
    {
        _text = text;
        _characters = characters;
    }

    public int Width => _characters?.Count ?? _text.Length;

    /// <summary>The character at a place; a blank outside the line.</summary>
    public char this[int place] =>
        place < 0 || place >= Width ? ' '
        : _text[IndexOf(place)] is var c and not '\t' ? c
        : ' ';

    /// <summary>The line by each measure that may give another result.</summary>
    public static PlacedLine[] Readings(string text)
    {
        foreach (char c in text)
        {
            if (c is '\t' or >= '\u0080')
            {
                return [By(Measure.Places, text), By(Measure.Characters, text), By(Measure.Bytes, text)];
            }
        }

        return [new PlacedLine(text, null)];
    }

    /// <summary>The text from one place up to another, trimmed.</summary>
    public string Between(int start, int end) => _text.Substring(IndexOf(start), IndexOf(end) - IndexOf(start)).Trim();

    private static PlacedLine By(Measure measure, string text)
    {
        List<int> characters = new(text.Length);
        for (int i = 0; i < text.Length; i++)
        {
            int width = text[i] == '\t' ? 8 - (characters.Count % 8) : WidthOf(text[i], measure);
            for (int place = 0; place < width; place++)
            {
                characters.Add(i);
            }
        }

        return new PlacedLine(text, characters);
    }

    private static int WidthOf(char c, Measure measure) =>
        c < 0x80 || measure == Measure.Characters ? 1
        : measure == Measure.Bytes ? (c < 0x800 || char.IsSurrogate(c) ? 2 : 3)
        : char.GetUnicodeCategory(c) is UnicodeCategory.NonSpacingMark or UnicodeCategory.Format ? 0
        : IsWide(c) ? 2
        : 1;

    private static bool IsWide(char c) =>
        c
            is (>= '\u1100' and <= '\u115F')
                or (>= '\u2E80' and <= '\uA4CF')
                or (>= '\uAC00' and <= '\uD7A3')
                or (>= '\uF900' and <= '\uFAFF')
                or (>= '\uFE30' and <= '\uFE6F')
                or (>= '\uFF00' and <= '\uFF60')
                or (>= '\uFFE0' and <= '\uFFE6');

    private int IndexOf(int place) => place >= Width ? _text.Length : _characters?[place] ?? place;
}
