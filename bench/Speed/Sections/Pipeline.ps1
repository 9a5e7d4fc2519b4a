# 500,000 piped rows, beside the least that any cmdlet on the pipeline can do.
Use-Data pipeline.csv
if (-not (Test-Path -LiteralPath "$data/ReadProperty.dll")) {
    Add-Type -OutputAssembly "$data/ReadProperty.dll" -TypeDefinition @'
using System.Management.Automation;

[Cmdlet("Read", "Property")]
public sealed class ReadPropertyCommand : PSCmdlet
{
    private long _characters;
    [Parameter(ValueFromPipeline = true)] public PSObject InputObject { get; set; }
    [Parameter(Position = 0)] public string Property { get; set; }
    protected override void ProcessRecord() => _characters += ((string)InputObject.Properties[Property].Value).Length;
    protected override void EndProcessing() => WriteObject(_characters);
}
'@
}

$bare, $ours = Measure-Process -Runs 5 ('Read-Property User', 'Add-SketchElement User | ForEach-Object Count' | ForEach-Object {
        Get-ShellLine "Import-Csv pipeline.csv | $_" "Import-Module '$data/ReadProperty.dll'"
    })
$grouped = Measure-Shell '(Import-Csv pipeline.csv | Group-Object User -NoElement).Count' -Runs 1
Write-Figure 'Import-Csv | Add-SketchElement, s' $ours.Seconds
Write-Figure 'Time / that of a cmdlet that only reads the property' ($ours.Seconds / $bare.Seconds) -AtMost 1.2
Write-Figure 'Time / that of Group-Object -NoElement' ($ours.Seconds / $grouped.Seconds) -AtMost 0.2
