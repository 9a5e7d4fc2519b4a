using SkimSketch.PowerShell.Feeding;
using SkimSketch.PowerShell.Parameters;

namespace SkimSketch.PowerShell.Commands;

/// <summary>Declares the two sides of a join and their keys. <see cref="Feeding.Sides"/> gives them their meaning.</summary>
public abstract class JoinCmdlet : ReadingCmdlet
{
    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    public virtual object[]? Left { get; set; }

    [Parameter(Position = 1)]
    [ValidateNotNullOrEmpty]
    public virtual object[]? Right { get; set; }

    // Apart from -Left, so that in `$a | Get-JoinEstimate $b` the argument does not take the pipeline's place.
    [Parameter(ValueFromPipeline = true, DontShow = true)]
    public PSObject? InputObject { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? On { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? LeftOn { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? RightOn { get; set; }

    [Parameter]
    [ValidateNotNull]
    [ArgumentCompleter(typeof(FilterCompleter))]
    public object? LeftWhere { get; set; }

    [Parameter]
    [ValidateNotNull]
    [ArgumentCompleter(typeof(FilterCompleter))]
    public object? RightWhere { get; set; }

    private protected Sides Sides => field ??= new Sides(this);

    private protected override void Begin() => Sides.Begin();

    private protected override void End() => Sides.End();
}
