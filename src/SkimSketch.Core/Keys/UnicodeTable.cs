using System.Globalization;

namespace SkimSketch.Keys;

/// <summary>
/// Decomposition and case folding from the table that ships with the library. The runtime's own tables differ
/// between versions and systems, which would change the fingerprints in saved sketches.
/// </summary>
internal static class UnicodeTable
{
    private static readonly Dictionary<int, int[]> Decompositions = [];
    private static readonly Dictionary<int, int> Foldings = [];
    private static readonly Dictionary<int, int> CombiningClasses = [];

    // An explicit constructor, so that the table is loaded by the first key that is not ASCII and no sooner.
    static UnicodeTable()
    {
        using var table = new StreamReader(typeof(UnicodeTable).Assembly.GetManifestResourceStream("unicode.txt")!);
        while (table.ReadLine() is { } line)
        {
            if (line[0] == '#')
            {
                continue;
            }

            int[] codes =
            [
                .. line.Split(' ').Skip(1).Select(hex => int.Parse(hex, NumberStyles.HexNumber, CultureInfo.InvariantCulture)),
            ];
            if (line[0] == 'D')
            {
                Decompositions[codes[0]] = [.. codes.Skip(1)];
            }
            else
            {
                (line[0] == 'F' ? Foldings : CombiningClasses)[codes[0]] = codes[1];
            }
        }
    }

    /// <summary>For code points beyond ASCII.</summary>
    public static int Fold(int code) => Foldings.TryGetValue(code, out int folded) ? folded : code;

    /// <summary>Appends a code point to a text in normalization form D.</summary>
    public static void Decompose(int code, List<int> text)
    {
        // Hangul syllables decompose by arithmetic: 19 leading consonants, 21 vowels, 28 endings.
        if (code is >= 0xAC00 and <= 0xD7A3)
        {
            int syllable = code - 0xAC00;
            text.Add(0x1100 + (syllable / (21 * 28)));
            text.Add(0x1161 + (syllable / 28 % 21));
            if (syllable % 28 != 0)
            {
                text.Add(0x11A7 + (syllable % 28));
            }
        }
        else if (code >= 0x80 && Decompositions.TryGetValue(code, out int[]? parts))
        {
            foreach (int part in parts)
            {
                AppendInOrder(part, text);
            }
        }
        else
        {
            AppendInOrder(code, text);
        }
    }

    private static void AppendInOrder(int code, List<int> text)
    {
        // No real text stacks more than 30 marks (UAX #15), and the limit keeps a hostile one linear.
        int order = CombiningClass(code),
            place = text.Count,
            earliest = Math.Max(0, place - 30);
        while (order != 0 && place > earliest && CombiningClass(text[place - 1]) > order)
        {
            place--;
        }

        text.Insert(place, code);
    }

    private static int CombiningClass(int code) => code >= 0x300 && CombiningClasses.TryGetValue(code, out int order) ? order : 0;
}
