using SkimSketch.Estimation.Investigation;
using SkimSketch.Planning;

namespace SkimSketch.PowerShell.Commands;

[Cmdlet(VerbsCommon.Get, "JoinKey")]
[OutputType(typeof(JoinKey))]
public sealed class GetJoinKeyCommand : JoinCmdlet
{
    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int Top { get; set; } = 10;

    [Parameter]
    public SwitchParameter All { get; set; }

    [Parameter]
    public SwitchParameter Unmatched { get; set; }

    [Parameter]
    public SwitchParameter Exact { get; set; }

    private protected override void Process()
    {
        var query = new KeyQuery(ListingLimit.Of(this, Top, All), Unmatched);
        (Table left, Table? right) = Sides.Tables(InputObject);
        Sides.ForEachPair(left, right, (join, pair) => Write(join.Keys(pair, query)), query);
    }

    private void Write(KeyList<JoinKey> list)
    {
        foreach (PSObject key in list.Keys.Select(PSObject.AsPSObject))
        {
            if (Unmatched)
            {
                // Selects the view without the columns that would all be zero.
                key.TypeNames.Insert(0, $"{typeof(JoinKey).FullName}#Unmatched");
            }

            WriteObject(key);
        }

        // Unmatched keys are no ranking: whoever acts on ten of them as if on all has a wrong answer.
        string? rest = ListingLimit.Rest(this, list);
        if (rest is not null && Unmatched)
        {
            WriteWarning(rest);
        }
        else if (rest is not null)
        {
            ListingLimit.Note(this, rest);
        }
    }
}
