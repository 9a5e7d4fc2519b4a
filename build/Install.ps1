# Copies the built module to SkimSketch/<version> in a folder of modules.
param([string] $Destination)

. "$PSScriptRoot/Common.ps1"

if (-not $Destination) {
    $Destination = if ($IsWindows) { Join-Path ([Environment]::GetFolderPath('MyDocuments')) 'PowerShell/Modules' }
    elseif ($env:XDG_DATA_HOME) { Join-Path $env:XDG_DATA_HOME 'powershell/Modules' }
    else { Join-Path $HOME '.local/share/powershell/Modules' }
}
$target = Join-Path $ExecutionContext.SessionState.Path.GetUnresolvedProviderPathFromPSPath($Destination) "SkimSketch/$(Get-ModuleVersion)"
Copy-Module $target
Write-Host "Installed SkimSketch in $target."
