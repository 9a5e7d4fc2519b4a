using SkimSketch.PowerShell.Feeding;
using SkimSketch.PowerShell.Hosting;
using SkimSketch.PowerShell.Parameters;

namespace SkimSketch.PowerShell.Commands;

[Cmdlet(VerbsCommon.Get, "JoinEstimate")]
[OutputType(typeof(JoinEstimate))]
public sealed class GetJoinEstimateCommand : JoinCmdlet, IDynamicParameters
{
    private const string Of = "Of";

    private RuntimeDefinedParameter? _of;
    private PipedGroups? _groups;

    [Parameter]
    public JoinType JoinType { get; set; }

    [Parameter]
    public JoinAggregate Aggregate { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Value { get; set; }

    [Parameter]
    public double Confidence { get; set; } = 0.95;

    [Parameter]
    public SwitchParameter Exact { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public object[]? GroupBy { get; set; }

    [Parameter]
    [Hours]
    public TimeSpan Interval { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public object[]? Table { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Link { get; set; }

    private JoinQuery Query =>
        new()
        {
            JoinType = JoinType,
            Aggregate = Aggregate,
            Of = _of?.Value as JoinSide?,
            Confidence = Confidence,
        };

    /// <summary><c>-Of</c> is one of two sides, or with <c>-Table</c> the name of a table.</summary>
    public object GetDynamicParameters()
    {
        _of = Table is null
            ? new RuntimeDefinedParameter(Of, typeof(JoinSide), [new ParameterAttribute()])
            : new RuntimeDefinedParameter(
                Of,
                typeof(string),
                [
                    new ParameterAttribute(),
                    new ValidateNotNullOrEmptyAttribute(),
                    new ArgumentCompleterAttribute(typeof(TableCompleter)),
                ]
            );
        return new RuntimeDefinedParameterDictionary { [Of] = _of };
    }

    private protected override void Begin()
    {
        if (Table is null)
        {
            Forbid([nameof(Link)], "goes with -Table. For -Left and -Right, name the keys with -LeftOn and -RightOn.");
            base.Begin();
        }
        else if (MyInvocation.ExpectingInput)
        {
            throw SketchException.InvalidOption("-Table takes nothing from the pipeline. List all tables in it.");
        }

        Query.Check();
    }

    private protected override void Process()
    {
        if (Table is not null)
        {
            WriteObject(TableList.JoinOf(this, Table, Link ?? []).Estimate(Query, _of?.Value as string));
            return;
        }

        (Table left, Table? right) = Sides.Tables(InputObject);
        if (MyInvocation.ExpectingInput && left.Sketches is [{ Group: not null } group])
        {
            _groups ??= new PipedGroups(groups => Answer(left with { Sketches = groups }, right));
            _groups.Add(group);
        }
        else
        {
            Answer(left, right);
        }
    }

    private protected override void End()
    {
        _groups?.Flush();
        base.End();
    }

    private void Answer(Table left, Table? right)
    {
        (left, right, JoinQuery query) = Sides.Assign(left, right, Query);
        if (Sides.Join(left, right) is { IsGrouped: true } grouped)
        {
            IEnumerable<JoinEstimate> answers = grouped.EstimateByGroup(query).Select(Sides.Observer.Annotate);
            WriteObject(answers.Select(View.AsGroup).ToList(), enumerateCollection: true);
            return;
        }

        Sides.ForEachPair(left, right, (join, pair) => WriteObject(Sides.Observer.Annotate(join.Estimate(pair, query))));
    }
}
