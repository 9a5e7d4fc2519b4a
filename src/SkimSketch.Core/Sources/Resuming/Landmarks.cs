using System.IO.Hashing;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Resuming;

/// <summary>The hashes of a text's first rows, by which a file is known under any name.</summary>
internal sealed class Landmarks
{
    public const int MostRows = 64;

    // The hash of every line is kept, so that a mark still fits when a header is told from the rows in another way.
    private readonly HashSet<uint> _lines = [];
    private readonly List<(uint Hash, int End)> _rows = [];

    /// <summary>Each hash covers all lines so far, directives and headers included; but files that share only those are not alike.</summary>
    public Landmarks(FileHead head, TextLayout layout)
    {
        ulong hash = 0;
        foreach ((int start, int end, _) in head.Spans.TakeWhile(line => line.Next > line.End && _rows.Count < 4 * MostRows))
        {
            ReadOnlySpan<byte> line = head.Span.Slice(start, end - start);
            hash = XxHash3.HashToUInt64(line, (long)hash);
            _lines.Add((uint)hash);
            if (start >= layout.DataStart && IsRow(line, layout))
            {
                _rows.Add(((uint)hash, end));
            }
        }
    }

    /// <summary>The numbers of rows that a mark keeps a hash of, at its start and at its end.</summary>
    public static int[] Steps { get; } = [1, 3, 8, MostRows];

    public int Rows => Math.Min(_rows.Count, MostRows);

    public static bool IsRow(ReadOnlySpan<byte> line, TextLayout layout) =>
        !line.IsEmpty && !(line[0] == '#' && layout.Format is FileFormat.W3C or FileFormat.Zeek);

    /// <summary>Picks the steps from the hashes of one row, two rows and so on.</summary>
    public static uint[] AtSteps(IReadOnlyList<uint> hashes) =>
        [.. Steps.Where(rows => rows <= hashes.Count).Select(rows => hashes[rows - 1])];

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
}
