using System.Text.RegularExpressions;

namespace SkimSketch.Reporting;

/// <summary>Fits text into a drawing, where nothing wraps. The whole text always stands in a table as well.</summary>
internal static class Labels
{
    /// <summary>The width in letters. Scripts and symbols from U+1100 on are taken to be twice as wide.</summary>
    public static int Width(string text) => Display.Escape(text).Sum(c => c < '\u1100' ? 1 : 2);

    /// <summary>Drops the seconds of a bucket's start, which would otherwise be cut in the middle of its minutes.</summary>
    public static string Brief(string text) => Regex.Replace(text, @"^(\d{4}-\d\d-\d\d)T(\d\d:\d\d):00Z$", "$1 $2Z");

    public static string Fit(string text, int width)
    {
        if (Width(text) <= width)
        {
            return text;
        }

        int length = Math.Min(text.Length, width - 1);
        while (length > 1 && Width(Display.Cut(text, length)) >= width)
        {
            length--;
        }

        return Display.Cut(text, length) + "\u2026";
    }
}
