using SkimSketch.PowerShell.Feeding;

namespace SkimSketch.PowerShell.Commands;

[Cmdlet(VerbsCommon.Find, "JoinKey")]
[OutputType(typeof(JoinCandidate))]
public sealed class FindJoinKeyCommand : ReadingCmdlet
{
    private readonly List<object?> _piped = [];

    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    public object[]? Left { get; set; }

    [Parameter(Position = 1)]
    [ValidateNotNullOrEmpty]
    public object[]? Right { get; set; }

    [Parameter(ValueFromPipeline = true, DontShow = true)]
    public PSObject? InputObject { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int Top { get; set; } = 10;

    private Sides Sides => field ??= new Sides(this);

    private protected override void Begin() => Sides.Begin();

    private protected override void Process() => _piped.Add(InputObject);

    private protected override void End()
    {
        (Table left, Table? right) = Sides.Tables(_piped);
        WriteObject(Sides.Join(left, right).FindKeys(Top), enumerateCollection: true);
    }
}
