using SkimSketch.Estimation;

namespace SkimSketch.PowerShell.Commands;

[Cmdlet(VerbsCommon.Get, "JoinKey")]
[OutputType(typeof(JoinKey))]
public sealed class GetJoinKeyCommand : JoinCmdlet
{
    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int Top { get; set; } = 10;

    [Parameter]
    public SwitchParameter Unmatched { get; set; }

    private protected override void Answer(Sketch left, Sketch right)
    {
        IReadOnlyList<JoinKey> keys = Unmatched ? Join.UnmatchedKeys(left, right, Top) : Join.HeaviestKeys(left, right, Top);
        Warn(JoinWarnings.ForKeys(left.Snapshot(), right.Snapshot()));
        foreach (PSObject key in keys.Select(PSObject.AsPSObject))
        {
            if (Unmatched)
            {
                // Selects the view without the columns that would all be zero.
                key.TypeNames.Insert(0, $"{typeof(JoinKey).FullName}#Unmatched");
            }

            WriteObject(key);
        }
    }
}
