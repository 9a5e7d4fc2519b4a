using SkimSketch.Estimation;
using SkimSketch.PowerShell.Feeding;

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
        IReadOnlyList<JoinKey> keys = Keys(left, right);
        if (!left.Options.NoKeyNames && keys.Any(key => !key.HasName) && LeftInput() is { IsFiles: true } files)
        {
            new SideReader(this).FetchNames(files, left, keys.Select(key => key.Fingerprint));
            keys = Keys(left, right);
        }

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

    private IReadOnlyList<JoinKey> Keys(Sketch left, Sketch right) =>
        Unmatched ? Join.UnmatchedKeys(left, right, Top) : Join.HeaviestKeys(left, right, Top);
}
