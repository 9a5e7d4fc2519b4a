using System.Runtime.CompilerServices;
using SkimSketch.Sources.Detection;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Lines;

/// <summary>Parses plain lines, as Get-Content gives them: each is a key, or is matched by the pattern.</summary>
internal sealed class LineParser(bool hasComments, RowBatch batch) : BlockParser(batch)
{
    private readonly FieldIndex _index = new((byte)'\n', hasQuotes: false);
    private readonly LinePattern? _pattern = LinePattern.For(batch);

    [MethodImpl(Hot.Loop)]
    public override int Parse(byte[] data, int length, bool isFinal, ref ParserState state)
    {
        int consumed = _index.Build(data, length, isFinal);
        int slot = _pattern is null ? Batch.Fields.SelfSlot : -1;
        for (int line = 0; line < _index.RowCount; line++)
        {
            int start = _index.StartOf(line);
            int end = _index.Ends[line + 1];
            if (start == end && start > 0 && data[start - 1] == '\r' && data[end] == '\n')
            {
                continue;
            }

            start = SkipNuls(data, start, end);
            if (
                hasComments
                && start < end
                && data[start] == '#'
                && ReportLines.IsRemark(LegacyText.Decode(data.AsSpan(start, end - start)))
            )
            {
                continue;
            }

            if (_pattern is not null && !_pattern.TryAdd(LegacyText.Decode(data.AsSpan(start, end - start)), start))
            {
                continue;
            }

            if (slot >= 0)
            {
                Batch.AddSource(slot, start, end - start);
            }

            Batch.EndRow(start);
        }

        return consumed;
    }
}
