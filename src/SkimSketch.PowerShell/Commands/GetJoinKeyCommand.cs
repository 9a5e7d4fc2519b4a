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

    private protected override void Process()
    {
        (Table left, Table? right) = Sides.Tables(InputObject);
        Sides.ForEachPair(left, right, (join, pair) => Write(join.Keys(pair, Top, Unmatched)));
    }

    private void Write(IEnumerable<JoinKey> keys)
    {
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
