using SkimSketch.PowerShell.Objects;
using SkimSketch.PowerShell.Parameters;
using SkimSketch.Sketches;

namespace SkimSketch.PowerShell.Commands;

[Cmdlet(VerbsData.Export, "SkimSketch", SupportsShouldProcess = true, DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(void))]
public sealed class ExportSkimSketchCommand : SketchCmdlet
{
    private readonly List<Sketch> _sketches = [];
    private readonly SketchGroups _appended = new([]) { KeepsNamesApart = true };

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Path))]
    [FileItems]
    public string? Path { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath", "LP")]
    public string? LiteralPath { get; set; }

    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true)]
    public object[] Sketch { get; set; } = [];

    [Parameter]
    public SwitchParameter Append { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    private OutputFile File => field ??= OutputFile.Of(this, Path, LiteralPath, Force);

    private protected override void Begin() => CheckMayWrite();

    private protected override void Process()
    {
        foreach (Sketch sketch in SketchArgument.All(Sketch, "-Sketch"))
        {
            if (Append)
            {
                _appended.Add(sketch, 1);
            }
            else
            {
                _sketches.Add(sketch.Clone());
            }
        }
    }

    private protected override void End()
    {
        IReadOnlyList<Sketch> sketches = Append ? _appended.Results : _sketches;
        _appended.Warnings.ToList().ForEach(WriteWarning);
        if (sketches.Count == 0)
        {
            WriteWarning($"No sketch arrived, so {Display.File(File.Path)} was left as it was.");
        }
        else if (ShouldProcess(File.Path, Append ? "Merge into the saved sketch" : "Save the sketch"))
        {
            CheckMayWrite();
            Write(sketches);
        }
    }

    private void CheckMayWrite() => File.CheckMayWrite(NoClobber && !Append, ", or use -Append");

    private void WarnOfLostUpdate() =>
        WriteWarning(
            $"{Display.File(File.Path)} has changed since this sketch was imported from it, "
                + "and what was saved there meanwhile is "
                + "now replaced. Where runs may overlap, use Add-SketchElement -Store."
        );

    private void Write(IReadOnlyList<Sketch> sketches)
    {
        File.MakeFolderIfForced();
        if (!Append)
        {
            SketchFile.Replace(File.Path, sketches, WarnOfLostUpdate, Cancellation);
        }
        else if (SketchFile.Append(File.Path, sketches, Cancellation) is { Count: > 0 } added)
        {
            WriteWarning(
                $"{Display.File(File.Path)} had no sketch of {Display.List(added.Select(sketch => sketch.Name))}, so that was "
                    + "stored beside the others."
            );
        }
    }
}
