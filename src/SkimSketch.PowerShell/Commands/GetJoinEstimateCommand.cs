using SkimSketch.Planning;
using SkimSketch.PowerShell.Parameters;

namespace SkimSketch.PowerShell.Commands;

[Cmdlet(VerbsCommon.Get, "JoinEstimate")]
[OutputType(typeof(JoinEstimate))]
public sealed class GetJoinEstimateCommand : JoinCmdlet
{
    [Parameter]
    public JoinType JoinType { get; set; }

    [Parameter]
    public JoinAggregate Aggregate { get; set; }

    [Parameter]
    public JoinSide Of { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Value { get; set; }

    [Parameter]
    public double Confidence { get; set; } = 0.95;

    [Parameter]
    public SwitchParameter Exact { get; set; }

    private JoinQuery Query =>
        new()
        {
            JoinType = JoinType,
            Aggregate = Aggregate,
            Of = Bound.ContainsKey(nameof(Of)) ? Of : null,
            Confidence = Confidence,
        };

    private protected override void Begin()
    {
        base.Begin();
        Query.Check();
    }

    private protected override void Process()
    {
        (Table left, Table? right) = Sides.Tables(InputObject);
        (left, right, JoinQuery query) = ValueColumn.Assign(left, right, Query, Value);
        if ((left.Value ?? right?.Value) is { } idle && !Bound.ContainsKey(nameof(Aggregate)))
        {
            Sides.Observer.Warning($"The answer counts rows. To add up {Display.Quote(idle)}, give -Aggregate Sum or Average.");
        }

        Sides.ForEachPair(left, right, (join, pair) => WriteObject(join.Estimate(pair, query)));
    }
}
