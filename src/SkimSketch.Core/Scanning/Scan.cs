using System.Runtime.CompilerServices;
using SkimSketch.Keys;
using SkimSketch.Rows;
using SkimSketch.Sources;
using SkimSketch.Sources.Resuming;

namespace SkimSketch.Scanning;

/// <summary>Reads inputs into a sink, each whole or not at all.</summary>
internal sealed class Scan(RowSink sink, ReadOptions options, IReadObserver observer, CancellationToken cancellation)
{
    private const long LargeInput = 64 << 20;

    private readonly WantedColumns _wanted = sink.Spec.Wanted;
    private readonly List<Lane> _lanes = [];

    // Of the source that is being read.
    private readonly HashSet<string> _seen = new(StringComparer.OrdinalIgnoreCase);
    private long _rows;
    private long _skipped;

    /// <summary>If set, only rows that are not in it are read.</summary>
    public IReadHistory? History { get; init; }

    public RowLog Log { get; init; } = new(observer);

    /// <summary>Whether the sink wants no more rows.</summary>
    public bool IsStopped { get; private set; }

    /// <summary>The columns that an input's first rows have.</summary>
    public static IReadOnlyList<string> ColumnsOf(Input input, ReadOptions options) =>
        SketchException.About(input.Name, () =>
        {
            var wanted = new WantedColumns { TakesAll = true };
            foreach (RowSource source in input.Open(new SourceRequest(wanted, options, new QuietObserver(), default)))
            {
                using (source)
                {
                    return source.PeekColumns();
                }
            }

            return [];
        });

    /// <summary>Reads inputs until one fails or the sink has enough, and then reports what is left to say.</summary>
    public void ReadAll(IEnumerable<Input> inputs)
    {
        foreach (Input input in inputs.TakeWhile(_ => !IsStopped))
        {
            Read(input);
        }

        End();
    }

    /// <exception cref="SketchException">The input failed, and the sink has abandoned it.</exception>
    public void Read(Input input)
    {
        if (input.Bytes >= LargeInput)
        {
            Garbage.CollectIfCheap();
        }

        sink.Begin(cancellation);
        bool isRead = false;
        try
        {
            isRead = SketchException.About(input.Name, () => ReadSources(input));
        }
        finally
        {
            if (!isRead)
            {
                sink.Abandon();
                _lanes.Clear();
                observer.EndProgress();
            }
        }

        sink.Commit();
        observer.EndProgress();
    }

    public void End() => Log.End(sink);

    private bool ReadSources(Input input)
    {
        // Script blocks must run on the calling thread, and only once for each row.
        ReadOptions reading = sink.Spec.Computed is null ? options : options with { Threads = 1 };
        var request = new SourceRequest(_wanted, reading, observer, cancellation) { History = History };
        foreach (RowSource source in input.Open(request))
        {
            using (source)
            {
                SketchException.About(source.Name, () => ReadSource(source));
            }

            if (IsStopped)
            {
                break;
            }
        }

        return true;
    }

    private void ReadSource(RowSource source)
    {
        observer.Verbose($"{Display.File(source.Name)}: {source.Description}.");
        if (source.Columns is { } columns)
        {
            CheckColumns(source, columns, name => columns.Any(column => DottedPath.Reaches(name, column)));
        }

        _seen.Clear();
        _rows = 0;
        _skipped = 0;
        _lanes.ForEach(lane => lane.Batch.Fields.Noted.Clear());
        source.Read(index => LaneOf(index, source));
        Log.Filter.MayKeepNothing |= source.IsResumed;

        // The few new rows of a resumed file may well lack a property that earlier ones had, and broken rows have none at all.
        string[] noted = [.. _lanes.SelectMany(lane => lane.Batch.Fields.Noted), .. _seen];
        bool isWhole = !source.IsResumed && !IsStopped;
        if (isWhole && _wanted.Pattern is null && _rows > 0 && (noted.Length > 0 || _rows > _skipped))
        {
            CheckColumns(source, noted, _seen.Contains);
        }

        observer.Verbose($"{Display.File(source.Name)}: {Display.Number(_rows)} rows read.");
    }

    private void CheckColumns(RowSource source, IEnumerable<string> columns, Func<string, bool> exists)
    {
        if (sink.Spec.FirstMissing(name => exists(name) || sink.Spec.Computed?.Computes(name) == true) is { } missing)
        {
            throw MissingProperty.Error(missing, columns, source.AdviceOnMissing(missing));
        }
    }

    private Lane LaneOf(int index, RowSource source)
    {
        while (_lanes.Count <= index)
        {
            var batch = new RowBatch(_wanted, cancellation) { IsStrictUtf8 = options.Encoding is not null };
            _lanes.Add(new Lane(this, sink, new KeyedRows(sink.Spec, batch)));
        }

        _lanes[index].Source = source;
        return _lanes[index];
    }

    [MethodImpl(Hot.Step)]
    private bool Deliver(KeyedRows rows, RowSource source, Func<int, string> placeOf)
    {
        IsStopped = !sink.Feed(rows);
        _rows += rows.Batch.RowsRead;
        _skipped += rows.Skipped;
        foreach (int slot in rows.Batch.Present)
        {
            _seen.Add(rows.Batch.Fields.Names[slot]);
        }

        Log.Add(rows, source.Name, placeOf);
        (long done, long total) = source.Progress;
        observer.Progress(new ReadProgress(source.Name, done, total, _rows));
        cancellation.ThrowIfCancellationRequested();
        return !IsStopped;
    }

    private sealed class Lane(Scan scan, RowSink sink, KeyedRows rows) : ILane
    {
        private readonly CellPaths _paths = new(rows.Batch);

        public RowBatch Batch => rows.Batch;

        public ByteBuffer Buffer { get; } = new();

        public RowSource? Source { get; set; }

        public void Prepare()
        {
            _paths.Fill();
            sink.Spec.Computed?.Fill(Batch);
            rows.Compute();
            sink.Prepare(rows);
        }

        public bool Deliver(Func<int, string> placeOf) => scan.Deliver(rows, Source!, placeOf);
    }
}
