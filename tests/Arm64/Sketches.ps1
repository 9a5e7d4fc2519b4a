# Saves sketches of the files in the current folder to another, and prints the answers that they give.
param([string] $Manifest, [string] $Target)

$ErrorActionPreference = 'Stop'
Import-Module $Manifest
$null = New-Item -ItemType Directory $Target
"$([Runtime.InteropServices.RuntimeInformation]::ProcessArchitecture)"

function Save-Sketch([string] $Name, $Sketch) {
    $Sketch | Export-SkimSketch "$Target/$Name.sketch"
    $saved = Import-SkimSketch "$Target/$Name.sketch"
    $join = Get-JoinEstimate $saved $saved -WarningAction Ignore
    [string]::Format([cultureinfo]::InvariantCulture, '{0} {1} {2:G12}', $Name, $saved.Count, $join.Estimate)
}

foreach ($file in Get-ChildItem samples) {
    $key = if ($file.Name -eq 'list.txt') { @{} } else { @{ Property = 'User' } }
    Save-Sketch $file.Name (Add-SketchElement -Path $file @key)
}
Save-Sketch exact (Add-SketchElement -Path large.csv -Property k)
Save-Sketch skimmed (Add-SketchElement -Path large.csv -Property k -Memory 64KB)
Save-Sketch values (Add-SketchElement -Path large.csv -Property k, name -Value v -Memory 64KB)
Save-Sketch json (Add-SketchElement -Path large.jsonl -Property k -Memory 16KB)
Save-Sketch dyadic (Add-SketchElement -Path large.csv -Property k -Algorithm Dyadic -Width 64 -Depth 3)
Save-Sketch agms (Add-SketchElement -Path large.csv -Property k -Algorithm Agms -Width 32 -Depth 3)
Save-Sketch merged (Import-SkimSketch "$Target/skimmed.sketch", "$Target/exact.sketch" | Merge-SkimSketch)
Save-Sketch piped ("Jos$([char]0xC9)", 0.1, 1e21, 2.50d, [byte[]](1, 171) | Add-SketchElement)

# A store holds file identities, so only its count can be compared. Those come from a structure that differs by processor.
$logs = New-Item -ItemType Directory "$Target/logs"
Set-Content "$logs/app.log" ann, bob
$null = Add-SketchElement -Store "$logs/store" -Path "$logs/app.log*"
Add-Content "$logs/app.log" cy
Move-Item "$logs/app.log" "$logs/app.log.1"
Set-Content "$logs/app.log" dee
"store $((Add-SketchElement -Store "$logs/store" -Path "$logs/app.log*").Count)"
