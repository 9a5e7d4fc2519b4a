using SkimSketch.PowerShell.Feeding;
using SkimSketch.Sources;

namespace SkimSketch.PowerShell.Commands;

[Cmdlet(VerbsCommon.Select, "JoinRow")]
[OutputType(typeof(PSObject))]
public sealed class SelectJoinRowCommand : JoinCmdlet
{
    private PipedRows? _piped;

    [Parameter]
    public SwitchParameter Unmatched { get; set; }

    private protected override void Process()
    {
        if (Sides.IsPiped)
        {
            _piped ??= new PipedRows(this, Sides, Unmatched);
            _piped.Add(InputObject);
            return;
        }

        (Table left, Table? right) = Sides.Tables(null);
        Sides.Join(left, right).SelectRows(Write, Unmatched);
    }

    private protected override void End() => _piped?.End();

    private bool Write(IReadOnlyDictionary<string, object?> row)
    {
        if (row.Count == 1 && row.TryGetValue(WantedColumns.Self, out object? line))
        {
            WriteObject(line);
            return true;
        }

        var record = new PSObject();
        foreach (KeyValuePair<string, object?> field in row)
        {
            // Validation would refuse a column with a name such as PSObject.
            record.Properties.Add(new PSNoteProperty(field.Key.Length > 0 ? field.Key : "(value)", field.Value), preValidated: true);
        }

        WriteObject(record);
        return true;
    }
}
