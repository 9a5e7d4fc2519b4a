using SkimSketch.PowerShell.Feeding;
using SkimSketch.PowerShell.Parameters;

namespace SkimSketch.PowerShell.Commands;

[Cmdlet(VerbsCommon.Add, "SketchElement")]
[OutputType(typeof(Sketch))]
public sealed class AddSketchElementCommand : ElementCmdlet
{
    [Parameter]
    [ValidateNotNullOrEmpty]
    public object[]? Sketch { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Name { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object? Against { get; set; }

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

    private protected override void Begin()
    {
        if (Sketch is null)
        {
            Start(RowSelection.ForNew(this, new Creation(Bound).NewSketch()));
            return;
        }

        Forbid(
            Creation.Parameters,
            "is a setting of a new sketch, and the one in -Sketch has its own. Give it to New-SkimSketch, or leave out -Sketch."
        );
        Start(Sketch, sign: 1);
    }
}
