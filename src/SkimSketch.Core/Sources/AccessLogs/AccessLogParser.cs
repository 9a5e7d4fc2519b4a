using System.Runtime.CompilerServices;
using SkimSketch.Keys;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.AccessLogs;

/// <summary>Parses an access log. A dash is an empty field.</summary>
internal sealed class AccessLogParser(RowBatch batch) : LogLineParser(batch)
{
    private readonly AccessLine _line = new();
    private readonly ColumnMap _map = new(AccessLogFormat.Columns, batch);

    protected override void BeginBlock() => _map.DeclareTo(Batch);

    [MethodImpl(Hot.Loop)]
    protected override void ParseLine(ReadOnlySpan<byte> line, int position)
    {
        if (!_line.TryCut(line))
        {
            Reject(line, position);
            return;
        }

        foreach ((int column, int slot) in _map.Wanted)
        {
            (int start, int end) = _line[(AccessField)column];
            bool isEmpty = end == start || (end == start + 1 && line[start] == '-');
            Batch.Add(slot, isEmpty ? new Cell(CellKind.Text, 0, 0) : Escapes.Read(Batch, position + start, end - start));
        }

        Batch.EndRow(position);
    }

    private void Reject(ReadOnlySpan<byte> line, int position)
    {
        string cause = _line.IsRunTogether
            ? "Two lines were run together with no line end between them."
            : "It may have been cut short. For a log of another layout, use -Pattern.";
        Batch.Reject(position, BadRow($"The line is not one of an access log: {Utf8Text.Quote(line)}. {cause}"));
    }
}
