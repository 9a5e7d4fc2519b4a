using SkimSketch.Keys;
using SkimSketch.Reading.Formats;
using SkimSketch.Reading.Rows;

namespace SkimSketch.Reading.Files;

/// <summary>Hears how a file is read. Always called on the thread that asked for the file.</summary>
internal interface IReadObserver
{
    void Verbose(string message);

    void Warning(string message);

    /// <summary>Called after each block, before the file's rows are kept. Throwing abandons the file.</summary>
    void Progress(string path, long bytesDone, long bytesTotal);
}

/// <summary>Reads files into sketches, each file whole or not at all.</summary>
internal sealed class FileFeeder(
    Targets targets,
    ReadOptions options,
    RowLog log,
    IReadObserver observer,
    CancellationToken cancellation
)
{
    // Kept from file to file, as large arrays are collected late.
    private readonly List<ByteBuffer> _buffers = [];

    /// <summary>The columns that a file's first records have.</summary>
    public static IReadOnlyList<string> ColumnsOf(string path, ReadOptions options) =>
        SketchException.About<IReadOnlyList<string>>(path, () =>
        {
            var spec = new RowSpec();
            using var source = new TextSource(path, options.Encoding);
            FilePlan plan = FilePlan.For(source.Head, path, options, spec);
            var rows = new RowMapper(spec, [new SketchOptions().KeyRules]);
            byte[] data = source.Head.Padded(plan.DataStart);
            ParserState state = ParserState.Initial;
            rows.Begin(data);
            try
            {
                plan.NewParser(rows).Parse(data, source.Head.Length - plan.DataStart, source.Head.IsWhole, ref state);
            }
            catch (BlockException)
            {
                // The columns before the fault will do; reading the file reports it.
            }

            return [.. rows.Fields.Names];
        });

    /// <exception cref="SketchException">The file failed; the sketches are as they were.</exception>
    public void Feed(string path) => SketchException.About(path, () =>
        {
            using var source = new TextSource(path, options.Encoding);
            if (source.Progress.Total > 4 << 20)
            {
                Hot.CompileAhead();
            }

            FilePlan plan = FilePlan.For(source.Head, path, options, targets.Spec);
            observer.Verbose($"{Display.File(path)}: {source.Description}; {plan.Description}.");
            if (options.Resume && Resumption.IsInHeader(source, plan))
            {
                return true;
            }

            if (plan.Columns is { } columns)
            {
                CheckColumns(
                    name =>
                        targets.Spec.Computed?.Computes(name) == true
                        || columns.Contains(name.Trim(), StringComparer.OrdinalIgnoreCase),
                    columns,
                    plan
                );
            }

            targets.Transact(working => Feed(source, plan, working), cancellation);
            return true;
        });

    private void Feed(TextSource source, FilePlan plan, Targets working)
    {
        Resumption? resumption = options.Resume ? new Resumption(source, plan, working, observer, cancellation) : null;
        TextPosition? resumed = resumption?.Find();
        if (resumption is { IsUpToDate: true })
        {
            return;
        }

        if (resumption is null)
        {
            source.StartAt(plan.DataStart);
        }

        TextPosition start = resumed
            ?? new(plan.DataStart, FileHead.CountLines(source.Head.Span.Slice(0, plan.DataStart)), ParserState.Initial);

        // Script blocks must run on the calling thread, and only once for each row.
        int threads = source.Head.IsWhole || working.Spec.Computed is not null ? 1 : options.Threads;
        bool isStrict = options.Encoding is not null;
        List<BlockParser> parsers = [];
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        long rowsRead = 0,
            rowsSkipped = 0,
            mostKeysInBlock = 0;
        var pump = new BlockPump(source, start, resumption?.EndIsFinal ?? true, Apply);
        TextPosition end = pump.Run(NewBlock, threads, options.BlockSize, ReportProgress);

        // The few new rows of a resumed file may well lack a property that earlier ones had, and broken rows have none at all.
        string[] noted = [.. parsers.SelectMany(parser => parser.Rows.Fields.Noted), .. seen];
        if (resumed is null && rowsRead > 0 && (noted.Length > 0 || rowsRead > rowsSkipped))
        {
            CheckColumns(seen.Contains, noted, plan);
        }

        resumption?.Record(end, rowsRead, mostKeysInBlock);
        observer.Verbose($"{Display.File(source.Path)}: {Display.Number(rowsRead)} rows read.");
        ReportGuesses(source.Path, parsers, plan.Format == FileFormat.Csv && end.State != start.State);

        Block NewBlock(int index)
        {
            parsers.Add(plan.NewParser(new RowMapper(working.Spec, working.Rules, isStrict)));
            if (index == _buffers.Count)
            {
                _buffers.Add(new ByteBuffer());
            }

            return new Block(parsers[index], _buffers[index]);
        }

        void Apply(MappedRows rows, ReadOnlySpan<byte> text, Func<long, string> lineOf)
        {
            if (rows.Rows > 0 || resumed is null || working.Spec.IsEveryColumn)
            {
                working.Apply(rows);
            }

            (rowsRead, rowsSkipped) = (rowsRead + rows.Rows, rowsSkipped + rows.SkippedByAll);
            rows.Columns.ForEach(column => mostKeysInBlock = Math.Max(mostKeysInBlock, column.Batch.Count));
            seen.UnionWith(rows.Seen);
            log.Add(rows, lineOf);
            resumption?.Passed(text);
        }

        void ReportProgress()
        {
            cancellation.ThrowIfCancellationRequested();
            (long done, long total) = source.Progress;
            observer.Progress(source.Path, done, total);
        }
    }

    private void ReportGuesses(string path, List<BlockParser> parsers, bool wasReordered)
    {
        string file = Display.File(path);
        if (parsers.Select(parser => parser.Rows.Record.DoubtfulText).FirstOrDefault(text => text is not null) is { } doubtful)
        {
            observer.Warning(
                $"{file}: text that is not UTF-8 was read as Windows-1252, which gives {doubtful}. "
                    + "If that is wrong, name the file's code page with -Encoding."
            );
        }
        else if (parsers.Any(parser => parser.Rows.Record.UsedLegacyEncoding))
        {
            observer.Verbose($"{file}: text that is not UTF-8 was read as Windows-1252 (see -Encoding).");
        }

        if (wasReordered)
        {
            observer.Warning(
                $"{file}: a row has the column names in another order, and was taken for a new header. "
                    + "If it is data, pipe the file from Import-Csv."
            );
        }
    }

    private void CheckColumns(Func<string, bool> exists, IEnumerable<string> columns, FilePlan plan)
    {
        if (targets.Spec.FirstMissing(exists) is { } missing)
        {
            throw MissingProperty.Error(
                missing,
                columns,
                plan.Format switch
                {
                    FileFormat.Text => " The file was read as plain lines: leave out -Property, or use -Pattern or -Format.",
                    FileFormat.Csv when plan.Columns?.Length == 1 =>
                        " If the first line is no header, use -Format Text, -Pattern or -Header; if it has several names, "
                            + "-Delimiter.",
                    FileFormat.Csv
                        when !options.NoHeader
                            && missing.StartsWith("H", StringComparison.Ordinal)
                            && missing.Skip(1).All(char.IsDigit) => " If the file has no header, add -NoHeader.",
                    _ => "",
                }
            );
        }
    }
}
