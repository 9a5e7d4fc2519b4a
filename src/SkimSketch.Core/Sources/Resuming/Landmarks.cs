using System.IO.Hashing;
using System.Text.RegularExpressions;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Resuming;

/// <summary>The hashes of a text's first rows, by which a file is known under any name.</summary>
internal sealed class Landmarks
{
    public const int MostRows = 64;
    public const int LongestBanner = 256;

    private const int MostLines = 1024;

    // The hash of every line is kept, so that a mark still fits when a header is told from the rows in another way.
    private readonly HashSet<uint> _lines = [];
    private readonly List<(uint Hash, int End)> _rows = [];
    private readonly FileHead _head;
    private readonly int _bannerEnd;

    /// <summary>Each hash covers all lines so far, headers included; but files that share only those are not alike.</summary>
    /// <param name="head">The start of the text.</param>
    /// <param name="layout">Its layout.</param>
    /// <param name="pattern">If there is one, the lines above its first match are a banner, and are treated as a header.</param>
    public Landmarks(FileHead head, TextLayout layout, Regex? pattern)
    {
        _head = head;
        (int Start, int End, int Next)[] lines = [.. head.Spans.TakeWhile(line => line.Next > line.End).Take(MostLines)];
        int banner = pattern is null ? 0 : lines.Take(LongestBanner).TakeWhile(line => !Matches(pattern, line)).Count();
        _bannerEnd = banner == 0 ? 0 : lines[banner - 1].Next;
        FirstRowAt = Math.Max(layout.DataStart, banner < Math.Min(lines.Length, LongestBanner) ? _bannerEnd : 0);
        ulong hash = 0;
        foreach ((int start, int end, _) in lines)
        {
            ReadOnlySpan<byte> line = head.Span.Slice(start, end - start);
            hash = XxHash3.HashToUInt64(line, (long)hash);
            _lines.Add((uint)hash);
            if (start >= FirstRowAt && IsRow(line, layout))
            {
                _rows.Add(((uint)hash, end));
            }
        }
    }

    /// <summary>The numbers of rows that a mark keeps a hash of, at its start and at its end.</summary>
    public static int[] Steps { get; } = [1, 3, 8, MostRows];

    /// <summary>The offset after any header and banner.</summary>
    public int FirstRowAt { get; }

    /// <summary>Whether the text has no line yet that would be counted.</summary>
    public bool IsAllBanner => _head.IsWhole && _bannerEnd > 0 && _head.Span.Slice(_bannerEnd).IndexOf((byte)'\n') < 0;

    public int Rows => Math.Min(_rows.Count, MostRows);

    public static bool IsRow(ReadOnlySpan<byte> line, TextLayout layout) =>
        !line.IsEmpty && !(line[0] == '#' && layout.Format is FileFormat.W3C or FileFormat.Zeek);

    /// <summary>Picks the steps from the hashes of one row, two rows and so on.</summary>
    public static uint[] AtSteps(IReadOnlyList<uint> hashes) =>
        [.. Steps.Where(rows => rows <= hashes.Count).Select(rows => hashes[rows - 1])];

    /// <summary>Whether a mark has read no more than this text's banner, so that it makes no difference to any count.</summary>
    public bool IsInBanner(ReadMark mark) => mark.Offset <= _bannerEnd && BeginsAs(mark);

    /// <summary>Whether the first row begins with a line that was left open.</summary>
    public bool Completes(OpenLine open) =>
        _head.Spans.SkipWhile(line => line.Start < FirstRowAt)
            .Where(line => _head.Span[line.Start] != '#')
            .Take(1)
            .Where(line => line.Next - line.Start >= open.Length)
            .Any(line => OpenLine.HashOf(_head.Span.Slice(line.Start, open.Length)) == open.Hash);

    /// <summary>The hashes of the first rows that end before an offset.</summary>
    public uint[] Before(long offset) => [.. _rows.Take(MostRows).Where(row => row.End < offset).Select(row => row.Hash)];

    /// <summary>Whether the text begins with all the rows that a mark has hashes of.</summary>
    public bool BeginsAs(ReadMark mark) => mark.Starts.Length == 0 || _lines.Contains(mark.Starts[^1]);

    /// <summary>How many first rows the text is known to share with a mark's.</summary>
    public int RowsSharedWith(ReadMark mark)
    {
        int steps = 0;
        while (steps < mark.Starts.Length && _lines.Contains(mark.Starts[steps]))
        {
            steps++;
        }

        return steps == 0 ? 0 : Steps[steps - 1];
    }

    /// <summary>Whether the text shares its first row with a mark's, and differs in none of the hashes that both have.</summary>
    public bool MayBeStartOf(ReadMark mark) =>
        RowsSharedWith(mark) is var shared and > 0
        && (BeginsAs(mark) || Steps[Array.IndexOf(Steps, shared) + 1] > Rows);

    private bool Matches(Regex pattern, (int Start, int End, int Next) line)
    {
        try
        {
            return pattern.IsMatch(LegacyText.Decode(_head.Span.Slice(line.Start, line.End - line.Start)));
        }
        catch (RegexMatchTimeoutException)
        {
            // Reading the line reports it, with its number.
            return true;
        }
    }
}
