using SkimSketch.PowerShell.Feeding;
using SkimSketch.PowerShell.Parameters;

namespace SkimSketch.PowerShell.Commands;

/// <summary>A cmdlet that takes the two sides of a join, as sketches or files.</summary>
public abstract class SidesCmdlet : ReadingCmdlet
{
    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    public object[]? Left { get; set; }

    [Parameter(Position = 1)]
    [ValidateNotNullOrEmpty]
    public object[]? Right { get; set; }

    // Apart from -Left, so that in `$a | Get-JoinEstimate $b` the argument does not take the pipeline's place.
    [Parameter(ValueFromPipeline = true, DontShow = true)]
    public PSObject? InputObject { get; set; }

    [Parameter]
    public long Memory { get; set; }

    [Parameter]
    public long Seed { get; set; }

    [Parameter]
    public SwitchParameter CaseSensitive { get; set; }

    [Parameter]
    public KeyType KeyType { get; set; }

    [Parameter]
    public SwitchParameter NoKeyNames { get; set; }

    [Parameter]
    public SketchAlgorithm Algorithm { get; set; }

    [Parameter]
    public int Width { get; set; }

    [Parameter]
    public int Depth { get; set; }

    [Parameter]
    public int DomainBits { get; set; }

    /// <summary>Null for a self-join.</summary>
    private protected JoinInput? RightInput { get; private set; }

    private protected override void Begin()
    {
        bool isPiped = MyInvocation.ExpectingInput || InputObject is not null;
        if (isPiped ? Left is not null && Right is not null : Left is null)
        {
            throw SketchException.InvalidOption(
                isPiped
                    ? "There are three sides: the pipeline, -Left and -Right. "
                        + "The pipeline is the left side, so give only the right one."
                    : "The left side is missing. Give two sketches or two file paths, or pipe a sketch in."
            );
        }

        RightInput = (isPiped ? Right ?? Left : Right) is { } right ? JoinInput.Of(this, right, "-Right") : null;
    }

    private protected JoinInput LeftInput() =>
        JoinInput.Of(this, MyInvocation.ExpectingInput ? InputObject : (object?)InputObject ?? Left, "-Left");

    private protected void CheckOptionsApply(JoinInput left, params string[] alsoForFiles)
    {
        if (!left.IsFiles && RightInput?.IsFiles != true)
        {
            Forbid(
                [.. Creation.Parameters, .. FileParameters, .. RowParameters, .. alsoForFiles],
                "applies to files, and both sides are sketches. Give it to Add-SketchElement when you make them."
            );
        }
    }
}
