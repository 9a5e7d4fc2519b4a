using SkimSketch.Planning;
using SkimSketch.PowerShell.Commands;
using SkimSketch.PowerShell.Objects;
using SkimSketch.PowerShell.Parameters;

namespace SkimSketch.PowerShell.Feeding;

/// <summary>Turns a command's <c>-Left</c>, <c>-Right</c>, pipeline and key parameters into the two tables of a join.</summary>
internal sealed class Sides(SketchCmdlet cmdlet)
{
    private readonly Arguments _arguments = new(cmdlet.Bound);
    private readonly HashSet<string> _unpaired = [];
    private IReadOnlyList<string>? _unpairedKey;
    private bool _hasAnswered;
    private bool _isPiped;
    private Table? _right;
    private PipedColumns? _columns;

    public CmdletObserver Observer { get; } = new(cmdlet);

    public bool IsPiped => _isPiped;

    private string[]? LeftOn => _arguments.Get<string[]>("On") ?? _arguments.Get<string[]>("LeftOn");

    private string[]? RightOn => _arguments.Get<string[]>("On") ?? _arguments.Get<string[]>("RightOn");

    public void Begin()
    {
        object[]? left = _arguments.Get<object[]>("Left");
        object[]? right = _arguments.Get<object[]>("Right");
        _isPiped = cmdlet.MyInvocation.ExpectingInput || _arguments.Get<object>("InputObject") is not null;
        if (_isPiped ? left is not null && right is not null : left is null)
        {
            throw SketchException.InvalidOption(
                _isPiped
                    ? "There are three sides: the pipeline, -Left and -Right. "
                        + "The pipeline is the left side, so give only the right one."
                    : "The left side is missing. Give two sketches or two file paths, or pipe a sketch in."
            );
        }

        cmdlet.Forbid(
            _arguments.Has("On") ? ["LeftOn", "RightOn"] : [],
            "cannot go with -On, which names the key of both sides. Use -LeftOn and -RightOn together."
        );
        cmdlet.Forbid(
            _arguments.Has("Where") ? ["LeftWhere", "RightWhere"] : [],
            "cannot go with -Where, which filters both sides. Use -LeftWhere and -RightWhere together."
        );
        if (LeftOn is not null && RightOn is not null && LeftOn.Length != RightOn.Length)
        {
            throw SketchException.InvalidOption(
                $"-LeftOn names {LeftOn.Length} column(s) and -RightOn {RightOn.Length}. Give both as many."
            );
        }

        right ??= _isPiped ? left : null;
        _right = right is null ? null : SideArgument.ToTable(cmdlet, right, "-Right", ArgumentsOf(isLeft: false));
        if (cmdlet.MyInvocation.ExpectingInput && right is null && _arguments.Has("LeftOn") && RightOn is not null)
        {
            _columns = new PipedColumns(LeftOn!, RightOn);
        }
    }

    /// <summary>The tables to join now. The right one is null for a self-join.</summary>
    /// <param name="piped">What came down the pipeline, if anything does.</param>
    public (Table Left, Table? Right) Tables(object? piped)
    {
        object? given = _isPiped ? piped : _arguments.Get<object[]>("Left");
        Table left = SideArgument.ToTable(cmdlet, given, "-Left", ArgumentsOf(isLeft: true));
        if (left.IsSketched && _right?.IsSketched != false)
        {
            cmdlet.Forbid(
                [.. Arguments.SketchSettings, .. Arguments.ReadingOptions, "Value"],
                "applies to files, and both sides are sketches. Give it to Add-SketchElement when you make them."
            );
        }

        if (_right is not null || !(_arguments.Has("RightOn") || _arguments.Has("LeftWhere") || _arguments.Has("RightWhere")))
        {
            return (left, _right);
        }

        // Without a right side, these join one table with itself by another column, or with other rows of it.
        Table again = SideArgument.ToTable(cmdlet, given, "-Left", ArgumentsOf(isLeft: false));
        return (left, again.Ungrouped with { Key = RightOn ?? left.Key });
    }

    /// <summary>The tables when the pipeline brings the left rows. The left one only says how to take their keys.</summary>
    public (Table Left, Table? Right) TablesForPipedRows() =>
        (ArgumentsOf(isLeft: true).Describe(new ScriptFields()), _right);

    /// <summary>Gives <c>-Value</c> to the side that it is of.</summary>
    public (Table Left, Table? Right, JoinQuery Query) Assign(Table left, Table? right, JoinQuery query)
    {
        string? value = _arguments.Get<string>("Value");
        (Table Left, Table? Right, JoinQuery Query) join = ValueColumn.Assign(left, right, query, value);
        if ((join.Left.Value ?? join.Right?.Value) is { } idle && !_arguments.Has("Aggregate"))
        {
            Observer.Warning($"The answer counts rows. To add up {Display.Quote(idle)}, give -Aggregate Sum or Average.");
        }

        return join;
    }

    public TableJoin Join(Table left, Table? right) =>
        new(left, right)
        {
            Observer = Observer,
            Cancellation = cmdlet.Cancellation,
            Exact = _arguments.Get<SwitchParameter>("Exact"),
            IsLeftOneOfSeveral = cmdlet.MyInvocation.ExpectingInput,
        };

    /// <summary>Reads the tables, and answers for each pair of sketches that they give.</summary>
    public void ForEachPair(Table left, Table? right, Action<TableJoin, SketchPair> answer, KeyQuery? keys = null)
    {
        if (_columns is not null && left.IsSketched)
        {
            if (_columns.Add(left.Sketches) is not { } sides)
            {
                return;
            }

            left = left with { Sketches = sides.Left };
            right = right! with { Sketches = sides.Right };
        }

        TableJoin join = Join(left, right);
        IReadOnlyList<SketchPair> pairs = join.ReadPairs(keys);
        if (pairs.Count == 0)
        {
            _unpaired.UnionWith(left.Sketches.Select(sketch => sketch.Name));
            _unpairedKey = left.Key;
        }

        foreach (SketchPair pair in pairs)
        {
            _hasAnswered = true;
            answer(join, pair);
        }
    }

    /// <summary>Fails if sketches were piped in and none had a partner.</summary>
    public void End()
    {
        if (_columns?.End() is { } leftOver)
        {
            Observer.Warning(leftOver);
        }

        if (!_hasAnswered && _unpaired.Count > 0)
        {
            throw _unpairedKey is null
                ? SketchPairs.NothingInCommon(_unpaired, _right?.PeekColumns() ?? [])
                : SketchPairs.NotFound(_unpairedKey, _unpaired);
        }
    }

    // What the command says about one side, under the names that Add-SketchElement has for it. -Value is for one side only.
    private Arguments ArgumentsOf(bool isLeft) =>
        _arguments
            .With("Property", isLeft ? LeftOn : RightOn)
            .With("Value", null)
            .With("GroupBy", isLeft ? _arguments.Get<object>("GroupBy") : null)
            .With("Interval", isLeft ? _arguments.Get<object>("Interval") : null)
            .With("Where", _arguments.Get<object>(isLeft ? "LeftWhere" : "RightWhere") ?? _arguments.Get<object>("Where"));
}
