using SkimSketch.Sources.Detection;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Csv;

/// <summary>One of the first rows of delimited text.</summary>
/// <param name="Row">Its cells.</param>
/// <param name="Line">Its text, trimmed.</param>
/// <param name="Fields">Its fields, with the empty ones at its end.</param>
/// <param name="Next">The position after it.</param>
/// <param name="IsMisquoted">Whether a field goes on after its closing quote.</param>
internal sealed record SampledLine(SampleRow Row, string Line, int Fields, int Next, bool IsMisquoted)
{
    public string[] Cells => Row.Cells;
}

/// <summary>The first rows of a text as one dialect reads them, without empty ones, rules and footers.</summary>
/// <param name="Lines">The rows.</param>
/// <param name="HasFault">Whether a quote that is never closed came after them.</param>
internal sealed record CsvSample(List<SampledLine> Lines, bool HasFault)
{
    public static CsvSample Read(byte[] data, int length, bool isWhole, CsvDialect dialect)
    {
        var fields = new CsvFields(dialect);
        FieldIndex index = fields.Index;
        bool hasFault = false;
        try
        {
            fields.Build(data, length, isWhole);
        }
        catch (BlockException fault)
        {
            // The rows before the fault are enough to go by. If this is the dialect, parsing reports it.
            hasFault = index.RowCount > 0 || fault.Reason.Error != SketchError.LimitExceeded ? true : throw fault.Reason;
        }

        List<SampledLine> lines = [];
        bool isAfterGap = false;
        for (int row = 0; row < index.RowCount && lines.Count < HeaderFinder.SampledRows; row++)
        {
            int first = index.RowEnds[row];
            int count = index.RowEnds[row + 1] - first;
            int start = index.StartOf(first);
            int end = index.Ends[first + count];
            if (start == end && start > 0 && data[start - 1] == '\r' && data[end] == '\n')
            {
                continue;
            }

            string[] cells = fields.Cells(first, count);
            string line = LegacyText.Decode(data.AsSpan(start, end - start)).Trim('\0', '\uFEFF').Trim();
            if (cells.Length > 0 && !IsDecoration(line, cells, lines))
            {
                bool isMisquoted = line.Contains('"') && Enumerable.Range(first, count).Any(fields.IsMisquoted);
                lines.Add(new SampledLine(new SampleRow(cells, isAfterGap), line, count, Math.Min(end + 1, length), isMisquoted));
            }

            // However many comments there are at the top, only the last may be the header.
            if (
                lines is [{ Line: ['#', ..] } above, { Line: ['#', ..] }]
                && ReportLines.IsRemark(above.Line)
                && above.Cells[0].Length > 1
            )
            {
                lines.RemoveAt(0);
            }

            isAfterGap = cells.Length == 0;
        }

        return new CsvSample(lines, hasFault);
    }

    private static bool IsDecoration(string line, string[] cells, List<SampledLine> above) =>
        ReportLines.IsRule(cells, above.Count > 0 ? above[^1].Cells : [])
        || (
            line is ['(' or 'C' or (>= '0' and <= '9'), ..]
            && line.Contains(' ')
            && cells.Length <= 5
            && above.Count > 0
            && ReportLines.IsFooter(line, mayBeValue: true)
        );
}
