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

    private protected override void Begin()
    {
        if (Sketch is null)
        {
            Start(RowSelection.ForNew(new Arguments(Bound)));
            return;
        }

        Forbid(
            [nameof(Name), nameof(Against), .. Arguments.SketchSettings],
            "is a setting of a new sketch, and the one in -Sketch has its own. Give it to New-SkimSketch, or leave out -Sketch."
        );
        Start(Sketch, sign: 1);
    }
}
