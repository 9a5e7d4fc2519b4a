using System.Collections;
using SkimSketch.Compatibility;
using SkimSketch.PowerShell.Objects;
using SkimSketch.Reading.Rows;

namespace SkimSketch.PowerShell.Feeding;

/// <summary>Feeds pipeline objects into sketches.</summary>
internal sealed class PipelineFeed
{
    // Until every named property has been seen, rows are held back, so that a misspelt name leaves the sketch as it was.
    private const int MostHeldRows = 250_000;

    private const int RowsInBatch = 512;

    private readonly Targets _targets;
    private readonly FeedReporter _reporter;
    private readonly Action _afterRow;
    private readonly CancellationToken _cancellation;
    private readonly RowMapper _rows;
    private readonly ObjectMapper _objects;
    private string? _missing;
    private bool _isConfirmed,
        _hasWarned;
    private long _number;

    public PipelineFeed(Targets targets, FeedReporter reporter, Action afterRow, CancellationToken cancellation)
    {
        (_targets, _reporter, _afterRow, _cancellation) = (targets, reporter, afterRow, cancellation);
        _rows = new RowMapper(targets.Spec, targets.Rules);
        _objects = new ObjectMapper(targets.Spec, _rows);
        _isConfirmed = _rows.HasPattern;
    }

    /// <summary>
    /// Whether anybody can see the sketches before the end. If not, rows reach them in batches, which is faster.
    /// </summary>
    public bool IsWatched { get; init; }

    /// <summary>A list that arrives as one item is its elements.</summary>
    public void Add(object? item, int depth = 0)
    {
        if (depth < Values.MostDepth && Values.AsList(Values.Unwrap(item)) is IEnumerable batch)
        {
            foreach (object? element in batch)
            {
                _cancellation.ThrowIfCancellationRequested();
                Add(element, depth + 1);
            }

            return;
        }

        _objects.Map(item, ++_number);
        if (_number == RowsInBatch)
        {
            Hot.CompileAhead();
        }

        bool mayFlush = _isConfirmed || Confirm(item) || _number > MostHeldRows;
        if (mayFlush && (IsWatched || _number % RowsInBatch == 0 || _rows.Output.Problems.Count > 0))
        {
            Flush(item);
            _afterRow();
        }
    }

    public void End()
    {
        if (!_isConfirmed && _objects.HasContent)
        {
            throw MissingProperty.Error(_missing!, _objects.SeenNames, _objects.Advice);
        }

        if (_rows.Output.Rows > 0 || _number == 0)
        {
            Flush(null);
        }
    }

    private bool Confirm(object? row)
    {
        _missing = _targets.Spec.FirstMissing(_rows.Output.Seen.Contains);
        _isConfirmed = _missing is null;
        if (_missing is null || !_objects.HasContent)
        {
            return _isConfirmed;
        }

        _objects.Search(row);
        if (_missing == RowSpec.Self)
        {
            throw MissingProperty.Error(_missing, _objects.SeenNames, _objects.Advice);
        }

        if (!_hasWarned)
        {
            _hasWarned = true;
            _reporter.Warning(
                $"The first row has no property {Display.Quote(_missing)}; it has "
                    + $"{Display.List(MissingProperty.NearestFirst(_missing, _objects.SeenNames), 10)}."
                    + $"{_objects.Advice} Reading on, in case later rows do."
            );
        }

        return false;
    }

    private void Flush(object? row)
    {
        _targets.Apply(_rows.Output);
        _reporter.Log.Add(_rows.Output, static number => $"Row {Display.Number(number)}");
        bool hasProblems = _rows.Output.Problems.Count > 0;
        _rows.Continue();
        if (hasProblems)
        {
            _reporter.WriteProblems(row);
        }
    }
}
