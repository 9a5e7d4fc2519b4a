using System.Text;

namespace SkimSketch.Sources.Text;

/// <summary>Tells from a file's first bytes whether it is text, and in which encoding.</summary>
internal static class ContentSniffer
{
    private static readonly Encoding[] Marked =
    [
        Encoding.UTF8,
        Encoding.UTF32,
        new UTF32Encoding(true, true),
        Encoding.Unicode,
        Encoding.BigEndianUnicode,
    ];

    private static readonly (byte[] Magic, string Kind)[] Foreign =
    [
        ([0xD0, 0xCF, 0x11, 0xE0], "an older Office document, or one with a password. Save its table as .xlsx or CSV."),
        ([0x04, 0x22, 0x4D, 0x18], "an LZ4 archive. Unpack it first."),
        (
            "ElfFile\0"u8.ToArray(),
            "a Windows event log. Pipe its events: Get-WinEvent -Path FILE | Add-SketchElement -Property Id."
        ),
        ([0x89, 0x53, 0x4B, 0x49, 0x4D], "a saved sketch. Open it with Import-SkimSketch."),
        ([0x37, 0x7A, 0xBC, 0xAF], "a 7-Zip archive. Unpack it first, or pack it as zip."),
        ("%PDF-"u8.ToArray(), "a PDF document. Export its table as CSV."),
    ];

    /// <summary>
    /// The encoding, and the length of its byte-order mark. A mark overrules what was asked for, as in Get-Content.
    /// </summary>
    public static (Encoding Encoding, int Mark) Detect(byte[] start, Encoding? asked)
    {
        if (Array.Find(Foreign, foreign => start.AsSpan().StartsWith(foreign.Magic)).Kind is { } kind)
        {
            throw new SketchException(SketchError.UnsupportedFile, $"The file is {kind}");
        }

        if (start.Length > 262 && start.AsSpan(257).StartsWith("ustar"u8) && start[99] == 0)
        {
            throw new SketchException(
                SketchError.UnsupportedFile,
                "The file is a tar archive. Unpack it with tar -xf and read what is in it."
            );
        }

        return Array.Find(Marked, encoding => start.AsSpan().StartsWith(encoding.GetPreamble())) is { } marked
            ? (marked, marked.GetPreamble().Length)
            : (asked ?? UnmarkedWide(start) ?? Encoding.UTF8, 0);
    }

    /// <summary>Refuses decoded text that has too many control characters to be text.</summary>
    public static void CheckIsText(ReadOnlySpan<byte> head)
    {
        // Runs of NULs are padding, which logs do have; a NUL inside a line is not.
        int suspects = 0;
        head = head.Slice(0, Math.Min(head.Length, 8192));
        for (int i = 0; i < head.Length; i++)
        {
            if (head[i] >= 0x1A)
            {
                continue;
            }

            bool isPadding =
                i == 0
                || head[i - 1] is 0 or (byte)'\n' or (byte)'\r'
                || head.Slice(i).StartsWith("\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"u8);
            suspects += head[i] is (> 1 and < 8) or (>= 0x0E and < 0x1A) || (head[i] == 0 && !isPadding) ? 1 : 0;
        }

        if (suspects >= 2 && suspects * 50 > head.Length)
        {
            throw new SketchException(
                SketchError.UnsupportedFile,
                "The file is binary, not text. If it is text in an unusual encoding, name that with -Encoding; else "
                    + "convert it to CSV or JSON."
            );
        }
    }

    // Delimiters, digits and line breaks are ASCII in any language, so in UTF-16 their other byte is zero, always on one side.
    private static Encoding? UnmarkedWide(byte[] start)
    {
        if (start.AsSpan().IndexOf((byte)0) < 0)
        {
            return null;
        }

        // A file that begins with a whole line of ASCII is not UTF-16, whatever was appended to it.
        int plain = Array.FindIndex(start, value => !IsPlain(value));
        if (plain > 4 && start.AsSpan(2, plain - 2).IndexOf((byte)'\n') >= 0)
        {
            return null;
        }

        int little = 0,
            big = 0,
            units = 0,
            quads = 0;
        for (int i = 0; i + 1 < start.Length; i += 2)
        {
            units += start[i] != 0 || start[i + 1] != 0 ? 1 : 0;
            little += start[i + 1] == 0 && IsPlain(start[i]) ? 1 : 0;
            big += start[i] == 0 && IsPlain(start[i + 1]) ? 1 : 0;
            quads += i % 4 == 2 && start[i] == 0 && start[i + 1] == 0 && start[i - 2] != 0 ? 1 : 0;
        }

        int most = Math.Max(little, big);
        return most < 2 || most * 20 < units || Math.Min(little, big) * 4 > most ? null
            : quads * 10 >= units * 9 ? Encoding.UTF32
            : little > big ? Encoding.Unicode
            : Encoding.BigEndianUnicode;

        static bool IsPlain(byte value) => value is (>= 0x20 and < 0x7F) or (byte)'\t' or (byte)'\n' or (byte)'\r';
    }
}
