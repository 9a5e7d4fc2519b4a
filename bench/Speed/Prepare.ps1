# Writes the inputs of the benchmarks, about 2.7 GB, into an emptied folder.
param([string] $Folder, [string] $Tool)

Remove-Item -LiteralPath $Folder -Recurse -ErrorAction Ignore
Invoke-Dotnet $Tool generate $Folder

# Ten times the rows, without ten times the disk.
foreach ($side in 'left', 'right') {
    0..9 | ForEach-Object { $null = New-Item -ItemType HardLink "$Folder/$side$_.csv" -Target "$Folder/$side.csv" }
}

# 100,000 rows of 50 columns, with from 2 to 100,000 distinct values.
$sizes = 1..50 | ForEach-Object { [int][Math]::Pow(1.26, $_) + 1 }
$rows = foreach ($row in 1..100000) { $(foreach ($size in $sizes) { "v$($row % $size)" }) -join ',' }
[IO.File]::WriteAllLines("$Folder/wide.csv", [string[]]@((1..50 | ForEach-Object { "c$_" }) -join ','; $rows))

Add-Type -OutputAssembly "$Folder/ReadProperty.dll" -TypeDefinition @'
using System.Management.Automation;

// The least that any cmdlet on the pipeline can do.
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

Import-Module "$PSScriptRoot/../../SkimSketch.psd1"
Add-SketchElement -Path "$Folder/left.csv" -Property User | Export-SkimSketch "$Folder/one.sketch"
