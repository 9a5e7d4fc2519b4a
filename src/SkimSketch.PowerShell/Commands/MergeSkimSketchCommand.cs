using SkimSketch.PowerShell.Objects;
using SkimSketch.Sketches;

namespace SkimSketch.PowerShell.Commands;

[Cmdlet(VerbsData.Merge, "SkimSketch")]
[OutputType(typeof(Sketch))]
public sealed class MergeSkimSketchCommand : SketchCmdlet
{
    private SketchGroups? _groups;
    private bool _hasMerged;

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ValueFromRemainingArguments = true)]
    public object[] Sketch { get; set; } = [];

    [Parameter]
    [ValidateNotNull]
    public object[] Subtract { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Name { get; set; }

    private protected override void Process() => Fold(Sketch, "-Sketch", 1);

    private protected override void End()
    {
        if (_groups is null)
        {
            return;
        }

        Fold(Subtract, "-Subtract", -1);
        IReadOnlyList<Sketch> results = _groups.Results;
        if (Name is not null)
        {
            results[0].Name = Name;
        }

        _groups.Warnings.ToList().ForEach(WriteWarning);
        if (results.Count > 1 && !_hasMerged && results.All(sketch => sketch.Group is null))
        {
            WriteWarning(
                "Nothing was merged, as the sketches are of different columns: "
                    + $"{Display.List(results.Select(sketch => sketch.Property))}. "
                    + "To make one sketch of them, give it a -Name."
            );
        }

        WriteSketches(results);
    }

    private void Fold(object[] argument, string parameter, int sign)
    {
        _groups ??= new SketchGroups([], mixColumns: Name is not null);
        foreach (Sketch sketch in SketchArgument.All(argument, parameter))
        {
            Cancellation.ThrowIfCancellationRequested();
            _hasMerged |= _groups.Add(sketch, sign);
        }
    }
}
