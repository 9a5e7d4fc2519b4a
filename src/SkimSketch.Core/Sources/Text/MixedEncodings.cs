using SkimSketch.Keys;

namespace SkimSketch.Sources.Text;

/// <summary>
/// Finds where a file goes on in another encoding, as when <c>&gt;&gt;</c> in Windows PowerShell appends UTF-16 to UTF-8.
/// </summary>
internal static class MixedEncodings
{
    private const string Remedy =
        "Text was appended in another encoding, as >> does in Windows PowerShell. Split the file there, or write it again "
        + "in one encoding.";

    public static SketchException WideAfterNarrow() =>
        new(SketchError.MalformedFile, $"The text is UTF-16 from here on, and UTF-8 or a code page above. {Remedy}");

    public static SketchException NarrowAfterWide(long line) =>
        new(
            SketchError.MalformedFile,
            $"The text is UTF-8 or a code page from line {line} on, and UTF-16 above. {Remedy}"
        );

    /// <summary>The start of the first line of UTF-16 in a text that is read as UTF-8, or -1.</summary>
    public static int FindWideLine(ReadOnlySpan<byte> text)
    {
        int from = WholeBlock.Has(text, 0) ? 0 : text.Length;
        while (text.Slice(from).IndexOf((byte)0) is var nul and >= 0)
        {
            int start = text.Slice(0, from + nul).LastIndexOfAny((byte)'\n', (byte)'\r') + 1;
            from = FileHead.EndOfLine(text, from + nul);
            if (IsWide(text.Slice(start, from - start), isEnded: from < text.Length))
            {
                return start;
            }
        }

        return -1;
    }

    /// <summary>Whether bytes of a UTF-16 file, which begin a line and have no NUL, are lines of UTF-8.</summary>
    /// <param name="run">The bytes.</param>
    /// <param name="isFollowedByWide">Whether UTF-16 comes after them, and not the end or more of the same.</param>
    public static bool IsNarrow(ReadOnlySpan<byte> run, bool isFollowedByWide)
    {
        if (run.StartsWith("\uFEFF"u8))
        {
            return true;
        }

        int feeds = run.Count((byte)'\n');
        int high = 0;
        foreach (byte value in run)
        {
            if (value is < 0x20 and not ((byte)'\t' or (byte)'\r' or (byte)'\n'))
            {
                return false;
            }

            high += value >> 7;
        }

        // The last character may have been cut.
        if (feeds == 0 || (high * 4 > run.Length && !Utf8Text.IsValid(run.Slice(0, run.LastIndexOf((byte)'\n')))))
        {
            return false;
        }

        // Some Chinese characters have the byte of an LF, and all of Gujarati and Gurmukhi.
        bool isLines = run[^1] == '\n' || (run.Length >= 12 && (feeds > 1 || !isFollowedByWide));
        return run.IndexOf("\r\n"u8) > 0 || (isLines && run.Length >= 4 && feeds * 3 <= run.Length && run[0] != '\n');
    }

    // Padding comes in runs of NULs, and the high bytes of ASCII in UTF-16 come alone.
    private static bool IsWide(ReadOnlySpan<byte> line, bool isEnded)
    {
        if (line is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..])
        {
            return true;
        }

        int lone = 0;
        for (int i = 1; i < line.Length; i++)
        {
            lone += line[i] == 0 && line[i - 1] != 0 && (i + 1 < line.Length ? line[i + 1] != 0 : isEnded) ? 1 : 0;
        }

        // The NUL at the end is half of the line break.
        return lone >= 2 && (line[^1] == 0 || !isEnded) && (line[0] == 0 || line[1] == 0 || lone * 4 >= line.Length);
    }
}
