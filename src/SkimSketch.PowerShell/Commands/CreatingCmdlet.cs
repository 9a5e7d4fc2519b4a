namespace SkimSketch.PowerShell.Commands;

/// <summary>Declares the settings of a new sketch. <see cref="Parameters.Arguments"/> gives them their meaning.</summary>
public abstract class CreatingCmdlet : SketchCmdlet
{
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
}
