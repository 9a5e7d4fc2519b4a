using SkimSketch.PowerShell.Feeding;
using SkimSketch.PowerShell.Parameters;
using SkimSketch.Storage;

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

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Store { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object? Timeout { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    private protected override void Begin()
    {
        if (Store is not null)
        {
            Forbid([nameof(Sketch)], "cannot go with -Store, which holds the sketch. Leave out one of them.");
            string path = this.Literal(Store);
            var file = new SketchStore(path, Feeding.Store.WaitOf(Timeout), Cancellation);
            Held = file;
            Start(new Store(file, new Arguments(Bound), Force));
            return;
        }

        Forbid([nameof(Timeout), nameof(Force)], "applies to a store. Name its file with -Store, or leave it out.");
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
