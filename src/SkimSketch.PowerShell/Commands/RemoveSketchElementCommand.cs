namespace SkimSketch.PowerShell.Commands;

[Cmdlet(VerbsCommon.Remove, "SketchElement")]
[OutputType(typeof(Sketch))]
public sealed class RemoveSketchElementCommand : ElementCmdlet
{
    [Parameter(Mandatory = true)]
    public object[] Sketch { get; set; } = [];

    private protected override void Begin() => Start(Sketch, sign: -1);
}
