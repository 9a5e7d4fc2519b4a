using SkimSketch.PowerShell.Feeding;
using SkimSketch.PowerShell.Objects;
using SkimSketch.PowerShell.Parameters;
using SkimSketch.Scanning;
using SkimSketch.Sources;

namespace SkimSketch.PowerShell.Commands;

/// <summary>What adding and removing rows share, which is all but a sign.</summary>
public abstract class ElementCmdlet : ReadingCmdlet
{
    private SketchSink? _sink;
    private RowLog? _log;
    private CmdletObserver? _observer;
    private PipedFiles? _piped;
    private PipelineFeed? _pipeline;
    private Cadence? _cadence;
    private Arguments? _arguments;
    private Store? _store;
    private bool _isGiven;
    private Sketch[] _given = [];

    // Typed as PSObject, which the binder passes as it is; for object it unwraps each row, at a cost of microseconds.
    // For the same reason there are no parameter sets: with them, it scans all parameters nearly twice as often for each row.
    [Parameter(ValueFromPipeline = true)]
    public PSObject? InputObject { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    [FileItems]
    public string[]? Path { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [Alias("PSPath", "LP")]
    public string[]? LiteralPath { get; set; }

    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public object[]? Property { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public object? Weight { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public object? Value { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public object[]? GroupBy { get; set; }

    [Parameter]
    [Hours]
    public TimeSpan Interval { get; set; }

    [Parameter]
    public SwitchParameter Resume { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object? Every { get; set; }

    // With those that a store remembers.
    private Arguments Given => _arguments ??= new Arguments(Bound);

    /// <summary>Feeds the given sketches.</summary>
    private protected void Start(object[] given, int sign)
    {
        Sketch[] sketches = SketchArgument.Writable(given);
        WarnIfValuesAreLeftOut(sketches);
        _isGiven = true;
        _given = sketches;
        Start(RowSelection.ForGiven(new Arguments(Bound), sketches, sign));
    }

    /// <summary>Feeds the sketches of a store, and saves them.</summary>
    private protected void Start(Store store)
    {
        _store = store;
        _arguments = store.Arguments;
        WarnIfValuesAreLeftOut(store.Fed);
        Start(store.Sink);
    }

    private protected void Start(SketchSink sink)
    {
        var observer = new CmdletObserver(this);
        _observer = observer;
        _log = new RowLog(observer);
        _sink = sink;
        _cadence = Every is null ? null : new Cadence(Every);
        Forbid(Path is null ? [] : [nameof(LiteralPath)], "cannot go with -Path. Give all files to one of them.");
        bool hasRows = MyInvocation.ExpectingInput || Bound.ContainsKey(nameof(InputObject));
        if ((Path ?? LiteralPath) is not null)
        {
            if (hasRows)
            {
                throw SketchException.InvalidOption(
                    "Rows come from the pipeline or from files, not from both. Use two commands with the same -Sketch."
                );
            }

            return;
        }

        if (!hasRows)
        {
            throw SketchException.InvalidOption(
                "No rows were given. Pipe them in, or name their files with -Path: -Path a.csv -Property User"
            );
        }

        _piped = new PipedFiles(sink.Spec, FileParameters.Append(nameof(Resume)).FirstOrDefault(Bound.ContainsKey), observer)
        {
            PrefersContent = _store is not null,
        };
        _pipeline = new PipelineFeed(sink, observer, _log, WriteSnapshotsIfDue, Cancellation)
        {
            IsWatched = _isGiven || _cadence is not null,
        };
    }

    private protected sealed override void Process()
    {
        if (_piped?.TryTake(InputObject) == false)
        {
            _pipeline!.Add(InputObject);
        }
    }

    private protected sealed override void End()
    {
        bool hasResult = true;
        if (_piped is null || _piped.Paths.Count > 0)
        {
            hasResult = ReadFiles() || _isGiven;
        }
        else
        {
            if (_piped.AreRows)
            {
                _log!.PatternAdvice = "The rows are file objects; to read what is in them, add -Format Auto or use -Path.";
            }

            _pipeline!.End();
        }

        if (_store is not null)
        {
            hasResult |= _store.Exists;
            _store.Close(hasResult);
        }

        if (hasResult && (_cadence is null ? !_isGiven || PassThru || WarnOfNewGroups() : !_cadence.HasReported(_log!.Rows)))
        {
            WriteResults();
        }
    }

    // Returns whether any could be read.
    private bool ReadFiles()
    {
        ReadOptions options = Given.Describe(new ScriptFields()).Reading;
        SketchHistory? history = Resuming.HistoryFor(_sink!, Given, _observer!);
        var scan = new Scan(_sink!, options, _observer!, Cancellation) { History = history, Log = _log! };
        var files = new FileFeed(this, scan, _sink!.History) { Ignored = _store?.Files ?? [] };
        files.ReadAll(Path ?? LiteralPath ?? _piped!.Paths, areLiteral: Path is null, WriteSnapshotsIfDue);
        if (history is not null)
        {
            Resuming.End(history, options, _observer!, Cancellation);
        }

        return files.HasSucceeded;
    }

    private void WarnIfValuesAreLeftOut(Sketch[] sketches)
    {
        if (!Given.Has(nameof(Value)) && Array.Find(sketches, sketch => sketch.HasValues) is { } valued)
        {
            WriteWarning(
                $"Without -Value these rows change the counts of {valued.Read(state => state.Description)}, but not its "
                    + "sums and averages."
            );
        }
    }

    private void WriteSnapshotsIfDue()
    {
        if (_cadence?.Tick(_log!.Rows) == true)
        {
            _store?.Save();
            WriteResults();
        }
    }

    // A new group is in none of the given sketches, so it would be lost if it were not output.
    private bool WarnOfNewGroups()
    {
        string[] added = [.. _sink!.Results.Except(_given).Select(sketch => sketch.Group).OfType<string>()];
        if (added.Length > 0)
        {
            WriteWarning(
                $"These groups are new, and not in -Sketch: {Display.List(added, 5)}. All groups are output; keep them with "
                    + "$groups = Add-SketchElement -Sketch $groups -PassThru."
            );
        }

        return added.Length > 0;
    }

    private void WriteResults()
    {
        Sketch[] results = [.. _sink!.Results.Select(sketch => _cadence is null ? sketch : sketch.Clone())];
        if (_cadence is not null)
        {
            PipedGroups.MarkLastOfSnapshot(results[^1]);
        }

        WriteSketches(results);
    }
}
