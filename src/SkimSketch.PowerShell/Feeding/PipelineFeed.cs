using System.Collections;
using System.Data;
using SkimSketch.PowerShell.Objects;
using SkimSketch.Rows;
using SkimSketch.Scanning;
using SkimSketch.Sources;
using SkimSketch.Sources.Databases;

namespace SkimSketch.PowerShell.Feeding;

/// <summary>Gathers pipeline objects into batches, and feeds them to a sink that keeps each batch at once.</summary>
internal sealed class PipelineFeed
{
    // Until every named property has been seen, rows are held back, so that a misspelt name leaves the sketch as it was.
    private const int MostHeldRows = 250_000;

    private const int RowsInBatch = 512;

    // The bad rows of a slow stream are reported without waiting for a full batch.
    private const int MostMillisecondsInBatch = 100;

    private readonly RowSink _sink;
    private readonly CmdletObserver _observer;
    private readonly RowLog _log;
    private readonly Action _afterBatch;
    private readonly RowBatch _batch;
    private readonly KeyedRows _rows;
    private readonly ObjectMapper _objects;
    private readonly Func<int, string> _placeOf;
    private readonly List<object?> _items = [];
    private readonly HashSet<string> _seen = new(StringComparer.OrdinalIgnoreCase);
    private string? _missing;
    private bool _isConfirmed;
    private bool _hasWarned;
    private bool _hasReadTable;
    private long _number;
    private long _numberAtFlush;
    private int _timeOfFlush = Environment.TickCount;

    public PipelineFeed(RowSink sink, CmdletObserver observer, RowLog log, Action afterBatch, CancellationToken cancellation)
    {
        _sink = sink;
        _observer = observer;
        _log = log;
        _afterBatch = afterBatch;
        _batch = new RowBatch(sink.Spec.Wanted, cancellation);
        _rows = new KeyedRows(sink.Spec, _batch);
        _objects = new ObjectMapper(sink.Spec, _batch);
        _placeOf = PointAt;
        _isConfirmed = sink.Spec.Pattern is not null;
    }

    /// <summary>Whether anybody can see the sketches before the end. If so, each row reaches them at once.</summary>
    public bool IsWatched { get; init; }

    private bool IsDue =>
        IsWatched
        || _batch.RowsRead >= RowsInBatch
        || _batch.Rejected > 0
        || Environment.TickCount - _timeOfFlush > MostMillisecondsInBatch;

    /// <summary>A list that arrives as one item is its elements.</summary>
    public void Add(object? item, int depth = 0)
    {
        if (depth < Values.MostDepth && Values.AsList(Values.Unwrap(item)) is IEnumerable list)
        {
            foreach (object? element in list)
            {
                _batch.Cancellation.ThrowIfCancellationRequested();
                Add(element, depth + 1);
            }

            return;
        }

        if (Values.Unwrap(item) is IDataReader reader)
        {
            Read(reader);
            return;
        }

        _objects.Map(item, _batch.RowsRead);
        if (_items.Count < RowsInBatch)
        {
            _items.Add(item);
        }

        _number++;
        bool mayFlush = _isConfirmed || Confirm(item) || _number > MostHeldRows;
        if (mayFlush && IsDue)
        {
            Flush();
            _afterBatch();
        }
    }

    public void End()
    {
        if (!_isConfirmed && _objects.HasContent)
        {
            throw MissingProperty.Error(_missing!, _objects.SeenNames, _objects.Advice);
        }

        if (_batch.RowsRead > 0 || (_number == 0 && !_hasReadTable))
        {
            Flush();
        }

        _log.End(_sink);
    }

    // Like a file, a reader's rows are kept whole or not at all.
    private void Read(IDataReader reader)
    {
        new Scan(_sink, new ReadOptions(), _observer, _batch.Cancellation) { Log = _log }.Read(new ReaderInput(reader));
        _hasReadTable = true;
        _afterBatch();
    }

    private bool Confirm(object? row)
    {
        _seen.UnionWith(_batch.Present.Select(slot => _batch.Fields.Names[slot]));
        _missing = _sink.Spec.FirstMissing(_seen.Contains);
        _isConfirmed = _missing is null;
        if (_missing is null || !_objects.HasContent)
        {
            return _isConfirmed;
        }

        _objects.Search(row);
        if (_missing == WantedColumns.Self)
        {
            throw MissingProperty.Error(_missing, _objects.SeenNames, _objects.Advice);
        }

        if (!_hasWarned)
        {
            _hasWarned = true;
            _observer.Warning(
                $"The first row has no property {Display.Quote(_missing)}; it has "
                    + $"{Display.List(MissingProperty.NearestFirst(_missing, _objects.SeenNames), 10)}."
                    + $"{_objects.Advice} Reading on, in case later rows do."
            );
        }

        return false;
    }

    private void Flush()
    {
        _rows.Compute();
        _sink.Prepare(_rows);
        _sink.Feed(_rows);
        _log.Add(_rows, source: null, _placeOf);
        _observer.Row = null;
        _batch.Begin();
        _items.Clear();
        _numberAtFlush = _number;
        _timeOfFlush = Environment.TickCount;
    }

    // Names a row for a message, and makes its object the target of the error.
    private string PointAt(int position)
    {
        _observer.Row = position < _items.Count ? _items[position] : null;
        return $"Row {Display.Number(_numberAtFlush + position + 1)}";
    }
}
