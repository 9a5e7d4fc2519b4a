namespace SkimSketch.PowerShell.Commands;

[Cmdlet(VerbsCommon.Remove, "SketchElement")]
[OutputType(typeof(Sketch))]
public sealed class RemoveSketchElementCommand : ElementCmdlet
{
    [Parameter(Mandatory = true)]
    public object[] Sketch { get; set; } = [];

    // This is the one reading cmdlet that makes no sketch. A property that is hidden is no parameter.
    public new long Memory { get; }

    public new long Seed { get; }

    public new SwitchParameter CaseSensitive { get; }

    public new KeyType KeyType { get; }

    public new SwitchParameter NoKeyNames { get; }

    public new SketchAlgorithm Algorithm { get; }

    public new int Width { get; }

    public new int Depth { get; }

    public new int DomainBits { get; }

    private protected override void Begin() => Start(Sketch, sign: -1);
}
