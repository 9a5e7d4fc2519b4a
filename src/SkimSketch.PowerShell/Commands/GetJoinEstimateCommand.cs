using SkimSketch.PowerShell.Feeding;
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

    private JoinSide? ValueSide { get; set; }

    private protected override void Begin()
    {
        base.Begin();
        ValueSide = Bound.ContainsKey(nameof(Of)) ? Of : null;
        Query().Check();
    }

    // Without -Of, the value is read from the file that has such a column.
    private protected override (SideRequest, SideRequest?) Prepare(SideRequest left, SideRequest? right)
    {
        if (Value is null)
        {
            return Aggregate != JoinAggregate.Count && left.Input.IsFiles && right?.Input.IsFiles != false
                ? throw new SketchException(
                    SketchError.NoValues,
                    $"-Aggregate {Aggregate} needs a column to add up. Name it with -Value."
                )
                : (left, right);
        }

        ValueSide ??= (HasColumn(left), HasColumn(right)) switch
        {
            (true, true) when JoinType is not (JoinType.Semi or JoinType.Anti) => throw SketchException.InvalidOption(
                $"Both files have a column {Display.Quote(Value)}. Say which to add up with -Of Left or -Of Right."
            ),
            (false, true) => JoinSide.Right,
            _ => left.Input.IsFiles ? JoinSide.Left : JoinSide.Right,
        };
        return ValueSide == JoinSide.Right && right is not null
            ? (left, right with { Value = Value })
            : (left with { Value = Value }, right);

        bool HasColumn(SideRequest? side) =>
            side is { Input.IsFiles: true }
            && new SideReader(this).ColumnsOf(side.Input).Contains(Value, StringComparer.OrdinalIgnoreCase);
    }

    private protected override void Answer(Sketch left, Sketch right)
    {
        JoinEstimate answer = Join.Estimate(left, right, Query());
        Warn(answer.GetWarnings());
        WriteObject(answer);
    }

    private JoinQuery Query() =>
        new()
        {
            JoinType = JoinType,
            Aggregate = Aggregate,
            Of = ValueSide,
            Confidence = Confidence,
        };
}
