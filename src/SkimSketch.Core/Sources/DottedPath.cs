using System.Globalization;

namespace SkimSketch.Sources;

/// <summary>
/// Walks a path such as <c>Properties[5].Value</c>. Names may hold dots themselves, so a path is never cut up in advance: each
/// name that the data has is tried on it. A position is the length walked so far, or <see cref="Off"/>.
/// </summary>
internal static class DottedPath
{
    public const int Off = -1;

    /// <summary>The position after a name, if the path goes on with it.</summary>
    public static int AfterName(string path, int position, string name)
    {
        int start = position > 0 && position < path.Length && path[position] == '.' ? position + 1 : position;
        int end = start + name.Length;
        bool isNext =
            position != Off
            && name.Length > 0
            && end <= path.Length
            && (end == path.Length || path[end] is '.' or '[')
            && string.Compare(path, start, name, 0, name.Length, StringComparison.OrdinalIgnoreCase) == 0;
        return isNext ? end : Off;
    }

    /// <summary>The position after an index, if the path goes on with one. A negative index counts from the end.</summary>
    public static int AfterIndex(string path, int position, out int index)
    {
        index = 0;
        int close = position != Off && position < path.Length && path[position] == '[' ? path.IndexOf(']', position) : -1;
        if (close < 0)
        {
            return Off;
        }

        string digits = path.Substring(position + 1, close - position - 1);
        return int.TryParse(digits, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out index) ? close + 1 : Off;
    }

    /// <summary>Whether a path leads into a column, and past it.</summary>
    public static bool IsInside(string path, string column) => path.Length > column.Length && AfterName(path, 0, column) != Off;

    /// <summary>Whether a path is a column, or leads into it.</summary>
    public static bool Reaches(string path, string column) => AfterName(path.Trim(), 0, column.Trim()) != Off;
}
