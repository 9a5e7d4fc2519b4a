using SkimSketch.PowerShell.Parameters;

namespace SkimSketch.PowerShell.Commands;

[Cmdlet(VerbsData.Import, "SkimSketch", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(Sketch))]
public sealed class ImportSkimSketchCommand : SketchCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    [FileItems]
    public string[]? Path { get; set; }

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath", "LP")]
    public string[]? LiteralPath { get; set; }

    private protected override void Process()
    {
        bool areLiteral = ParameterSetName == nameof(LiteralPath);
        foreach (
            string file in (areLiteral ? LiteralPath : Path)!.SelectMany(path =>
                Attempt(path, () => areLiteral ? [this.Literal(path)] : this.Expand(path))
            )
        )
        {
            WriteSketches(Attempt(file, () => SketchFile.Load(file)));
        }
    }

    // One bad file does not keep the others from being opened.
    private IReadOnlyList<T> Attempt<T>(string path, Func<IReadOnlyList<T>> step)
    {
        try
        {
            return step();
        }
        catch (SketchException error)
        {
            WriteError(error, path);
            return [];
        }
    }
}
