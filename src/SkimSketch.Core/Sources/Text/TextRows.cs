using SkimSketch.Sources.Detection;
using SkimSketch.Sources.Resuming;

namespace SkimSketch.Sources.Text;

/// <summary>The rows of a text in any format, parsed in blocks on several threads.</summary>
internal sealed class TextRows(DecodedText text, TextLayout layout, SourceRequest request, Resumption? resumption) : RowSource
{
    private bool _hasArrays;
    private bool _usedLegacyEncoding;
    private long _rows;

    public override string Name => text.Path;

    public override string Description => $"{text.Description}; {layout.Description}";

    public override IReadOnlyList<string>? Columns => layout.Columns;

    public override bool IsResumed => resumption?.IsResumed == true;

    public override (long Done, long Total) Progress => text.Progress;

    /// <summary>Detects a stream's packing, encoding and format. Null for a log that has no whole line to resume yet.</summary>
    public static TextRows? Open(string name, Stream stream, SourceRequest request)
    {
        DecodedText? text = new(name, stream, request.Options.Encoding);
        try
        {
            TextLayout layout = TextFormats.Choose(new TextSample(text.Head, name, request.Options, request.Wanted));
            bool resumes = request.History is { } history && (text.CanSeek || history.IsAskedFor);
            Resumption? resumption = resumes ? Resumption.Of(text, layout, request) : null;
            if (resumes && resumption is null)
            {
                return null;
            }

            var rows = new TextRows(text, resumption?.Layout ?? layout, request, resumption);
            text = null;
            return rows;
        }
        finally
        {
            text?.Dispose();
        }
    }

    public override void Read(Func<int, ILane> lanes)
    {
        if (FindStart() is not { } start)
        {
            return;
        }

        var pump = new BlockPump(text, start, resumption?.EndIsFinal ?? true, Deliver);
        int threads = text.Head.IsWhole ? 1 : request.Options.Threads;
        TextPosition end = pump.Run(NewBlock, threads, request.Options.BlockSize, request.Cancellation);
        resumption?.Record(end, pump.Rest, _rows, _hasArrays);
        if (_usedLegacyEncoding)
        {
            request.Observer.Verbose($"{Display.File(Name)}: text that is not UTF-8 was read as Windows-1252 (see -Encoding).");
        }

        Block NewBlock(int index) => new(layout.NewParser(lanes(index).Batch), lanes(index), text.Head);
    }

    public override IReadOnlyList<string> PeekColumns()
    {
        var batch = new RowBatch(new WantedColumns { TakesAll = true }, request.Cancellation);
        byte[] data = text.Head.Padded(layout.DataStart);
        int length = text.Head.Length - layout.DataStart;
        ParserState state = ParserState.Initial;
        batch.Begin(data, length);
        try
        {
            layout.NewParser(batch).Parse(data, length, text.Head.IsWhole, ref state);
        }
        catch (BlockException)
        {
            // The columns before the fault will do; reading the file reports it.
        }

        return [.. batch.Fields.Names];
    }

    public override string AdviceOnMissing(string column) =>
        layout.AdviceOnMissing(column) + (text.Member is null ? "" : " To read only some of an archive's members, use -Entry.");

    public override void Dispose() => text.Dispose();

    // Leaves the text at the first row to read. Null if there is none.
    private TextPosition? FindStart()
    {
        int lines = text.Head.CountLines(text.Head.Span.Slice(0, layout.DataStart));
        var top = new TextPosition(layout.DataStart, lines, ParserState.Initial);
        if (resumption is null)
        {
            text.StartAt(layout.DataStart);
            return top;
        }

        return resumption.FindStart(top);
    }

    private bool Deliver(ILane lane, ReadOnlySpan<byte> consumed, Func<int, string> lineOf)
    {
        RowBatch batch = lane.Batch;
        _rows += batch.RowsRead;
        _hasArrays |= batch.HasArrays;
        _usedLegacyEncoding |= batch.UsedLegacyEncoding;
        resumption?.Passed(consumed);

        // A resumed file with nothing new leaves everything as it was, unless its header names the columns to sketch.
        bool isNothingNew = IsResumed && batch.RowsRead == 0 && !request.Wanted.TakesAll;
        return isNothingNew || lane.Deliver(lineOf);
    }
}
