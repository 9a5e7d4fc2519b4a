using System.IO.Hashing;
using SkimSketch.Keys;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Resuming;

/// <summary>A place in a changed text where the last lines of a mark turn up.</summary>
/// <param name="Offset">The end of the last of them, before its line break.</param>
/// <param name="Lines">The line breaks before that.</param>
/// <param name="Matched">How many of the lines are as they were.</param>
/// <param name="IsWhole">Whether all lines that could be compared are.</param>
/// <param name="IsVaried">Whether most of those that match differ from each other, and they are too long to be mere keys.</param>
internal sealed record Sighting(long Offset, long Lines, int Matched, bool IsWhole, bool IsVaried)
{
    /// <summary>Whether another place fits as well.</summary>
    public bool HasRival { get; init; }

    public bool IsBeyondChance => !HasRival && (Matched == Landmarks.MostRows || (Matched >= 8 && IsVaried));
}

/// <summary>Hashes the last lines that were read, and finds them again after the text before them has changed.</summary>
internal sealed class LastLines(TextLayout layout)
{
    // A line is known by its end, so that one longer than the window will do.
    private const int HashedLength = 1024;
    private const int LongerThanKey = 24;

    // Rows that were put in move the last lines down; nobody puts in more than this by hand.
    private const int FurthestShift = 1 << 20;

    private readonly (ulong Hash, int Length)[] _ring = new (ulong, int)[Landmarks.MostRows];
    private long _count;

    /// <summary>The value of <see cref="ReadMark.Ends"/> at a window's position.</summary>
    public static uint[] Before(TextWindow window, TextLayout layout, int firstRowAt)
    {
        var lines = new LastLines(layout);
        ReadOnlySpan<byte> tail = window.Tail;
        long afterHeader = window.Position - firstRowAt;
        bool isCut = afterHeader > tail.Length;
        int start = isCut ? 0 : (int)(tail.Length - Math.Max(0, afterHeader));
        while (start < tail.Length)
        {
            int end = FileHead.EndOfLine(tail, start);
            if (!isCut || start > 0 || end >= HashedLength)
            {
                lines.Add(tail.Slice(start, end - start));
            }

            start = end + 1;
        }

        return lines.Hashes();
    }

    /// <summary>
    /// The place that fits a mark's last lines best, or null. Of equals, the one that assumes the smallest cut.
    /// </summary>
    public static Sighting? Find(ReadMark mark, TextWindow window, TextLayout layout, int firstRowAt)
    {
        if (mark.Ends.Length == 0 || !window.MoveTo(firstRowAt))
        {
            return null;
        }

        var lines = new LastLines(layout);
        var line = new ByteBuffer();
        long breaks = window.Tail.Count((byte)'\n');
        Sighting? best = null;
        while (window.Position < mark.Offset + FurthestShift)
        {
            long blockStart = window.Position;
            ReadOnlySpan<byte> block = window.Read();
            bool isLast = block.IsEmpty;
            for (int start = 0, end; start <= block.Length; start = end + 1)
            {
                end = FileHead.EndOfLine(block, start);
                line.Append(block.Slice(start, end - start));
                if (end == block.Length && !isLast)
                {
                    line.RemoveFirst(Math.Max(0, line.Length - HashedLength));
                    break;
                }

                if (lines.Add(line.Span) && lines.Compare(mark, blockStart + end, breaks) is { } found)
                {
                    best = Better(best, found, mark);
                }

                line.Clear();
                breaks += !isLast && block[end] == '\n' ? 1 : 0;
            }

            if (isLast)
            {
                break;
            }
        }

        return best;
    }

    private static Sighting Better(Sighting? earlier, Sighting later, ReadMark mark) =>
        earlier is null || later.Matched > earlier.Matched ? later
        : later.Matched < earlier.Matched ? earlier
        : (later.Offset < mark.Offset ? later : earlier) with { HasRival = true };

    private static ulong Chain(ulong hash, ulong line) => ((hash << 23) | (hash >> 41)) * 0x9E3779B97F4A7C15 + line;

    private (ulong Hash, int Length) Back(int lines) => _ring[(_count - 1 - lines) % _ring.Length];

    private bool Add(ReadOnlySpan<byte> line)
    {
        line = line.Slice(0, FileHead.WithoutPadding(line));
        if (!Landmarks.IsRow(line, layout))
        {
            return false;
        }

        line = line.Slice(Math.Max(0, line.Length - HashedLength));
        _ring[_count++ % _ring.Length] = (XxHash3.HashToUInt64(line), line.Length);
        return true;
    }

    private uint[] Hashes()
    {
        var hashes = new uint[Math.Min(_count, _ring.Length)];
        ulong hash = 0;
        for (int i = 0; i < hashes.Length; i++)
        {
            hash = Chain(hash, Back(i).Hash);
            hashes[i] = (uint)hash;
        }

        return Landmarks.AtSteps(hashes);
    }

    private Sighting? Compare(ReadMark mark, long offset, long breaks)
    {
        if ((uint)Back(0).Hash != mark.Ends[0])
        {
            return null;
        }

        int steps = Hashes().Zip(mark.Ends, (ours, theirs) => ours == theirs).TakeWhile(same => same).Count();
        int matched = Landmarks.Steps[steps - 1];

        // A cut by size leaves half of the first line, so that line need not match.
        bool isWhole = steps == mark.Ends.Length ? offset < mark.Offset : Landmarks.Steps[steps] >= _count;
        (ulong Hash, int Length)[] lines = [.. Enumerable.Range(0, Math.Min(matched, 8)).Select(Back)];
        bool isVaried = 2 * lines.Distinct().Count() > lines.Length && lines.Sum(line => line.Length) >= LongerThanKey;
        return isWhole || matched >= 8 ? new Sighting(offset, breaks, matched, isWhole, isVaried) : null;
    }
}
