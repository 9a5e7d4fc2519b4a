using SkimSketch.Estimation;
using SkimSketch.PowerShell.Feeding;

namespace SkimSketch.PowerShell.Commands;

[Cmdlet(VerbsCommon.Find, "JoinKey")]
[OutputType(typeof(JoinCandidate))]
public sealed class FindJoinKeyCommand : SidesCmdlet
{
    private readonly List<object> _left = [];

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int Top { get; set; } = 10;

    private protected override void Process()
    {
        JoinInput input = LeftInput();
        _left.AddRange([.. input.Sketches, .. input.Files.Select(file => new FileInfo(file))]);
    }

    private protected override void End()
    {
        JoinInput right = RightInput
            ?? throw SketchException.InvalidOption("The right side is missing. Give two tables: Find-JoinKey a.csv b.csv");
        JoinInput left = JoinInput.Of(this, _left, "-Left");
        CheckOptionsApply(left);

        var reader = new SideReader(this);
        IReadOnlyList<Sketch> a = reader.ReadAll(left, right),
            b = reader.ReadAll(right, left);
        IReadOnlyList<JoinCandidate> candidates = Join.FindKeys(a, b, Top);
        NegativeCounts.Warnings(a.Concat(b).Select(sketch => sketch.Snapshot())).ToList().ForEach(WriteWarning);
        if (candidates.Count == 0)
        {
            WriteWarning("No two columns share a value. If the keys are written differently, try -KeyType or -KeyPattern.");
        }

        WriteObject(candidates, enumerateCollection: true);
    }
}
