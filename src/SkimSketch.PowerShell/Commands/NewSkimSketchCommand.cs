using SkimSketch.PowerShell.Parameters;

namespace SkimSketch.PowerShell.Commands;

[Cmdlet(VerbsCommon.New, "SkimSketch")]
[OutputType(typeof(Sketch))]
public sealed class NewSkimSketchCommand : CreatingCmdlet
{
    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    public string? Name { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object? Against { get; set; }

    private protected override void End() => WriteSketches([new Arguments(Bound).NewSketch()]);
}
