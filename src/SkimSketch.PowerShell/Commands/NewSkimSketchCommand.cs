using SkimSketch.PowerShell.Parameters;

namespace SkimSketch.PowerShell.Commands;

[Cmdlet(VerbsCommon.New, "SkimSketch")]
[OutputType(typeof(Sketch))]
public sealed class NewSkimSketchCommand : SketchCmdlet
{
    [Parameter(Position = 0)]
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

    private protected override void End() => WriteSketches([new Creation(Bound).NewSketch()]);
}
