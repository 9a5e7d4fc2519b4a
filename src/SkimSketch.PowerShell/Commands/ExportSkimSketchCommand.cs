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
    private string _file = "";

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

    private protected override void Begin()
    {
        IReadOnlyList<string> files = Path is null ? [this.Literal(LiteralPath!)] : this.Expand(Path);
        _file =
            files.Count == 1 ? files[0] : throw SketchException.InvalidOption($"-Path matches {files.Count} files. Name one.");
        CheckMayWrite();
    }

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
            WriteWarning($"No sketch arrived, so {Display.File(_file)} was left as it was.");
        }
        else if (ShouldProcess(_file, Append ? "Merge into the saved sketch" : "Save the sketch"))
        {
            CheckMayWrite();
            Write(sketches);
        }
    }

    private void CheckMayWrite()
    {
        var file = new FileInfo(_file);
        if (file.Exists && NoClobber && !Append)
        {
            throw new SketchException(
                SketchError.FileExists,
                $"{Display.File(_file)} already exists. Leave out -NoClobber to replace it, or use -Append."
            );
        }

        if (file is { Exists: true, IsReadOnly: true } && !Force)
        {
            throw new SketchException(
                SketchError.FileAccess,
                $"{Display.File(_file)} is read-only. Use -Force to replace it.",
                new UnauthorizedAccessException()
            );
        }
    }

    private void WarnOfLostUpdate() =>
        WriteWarning(
            $"{Display.File(_file)} has changed since this sketch was imported from it, and what was saved there meanwhile is "
                + "now replaced. Where runs may overlap, use Add-SketchElement -Store."
        );

    private void Write(IReadOnlyList<Sketch> sketches)
    {
        if (Force)
        {
            SketchException.About(_file, () => Directory.CreateDirectory(System.IO.Path.GetDirectoryName(_file)!));
        }

        if (!Append)
        {
            SketchFile.Replace(_file, sketches, WarnOfLostUpdate, Cancellation);
        }
        else if (SketchFile.Append(_file, sketches, Cancellation) is { Count: > 0 } added)
        {
            WriteWarning(
                $"{Display.File(_file)} had no sketch of {Display.List(added.Select(sketch => sketch.Name))}, so that was "
                    + "stored beside the others."
            );
        }
    }
}
