# Runs one command in this fresh process, and prints its result, its seconds, and its megabytes above the idle shell.
param([string] $Command, [string] $Prepare, [string] $Folder)

$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
Set-Location -LiteralPath $Folder
$manifest = "$PSScriptRoot/../../SkimSketch.psd1"
if ($Command -notlike 'Import-Module*') { Import-Module $manifest }
if ($Prepare) { $null = . ([scriptblock]::Create($Prepare)) }

# The shell is idle once it has finished compiling its own start-up in the background.
Start-Sleep -Seconds 1
$idle = [Environment]::WorkingSet
$clock = [Diagnostics.Stopwatch]::StartNew()
$result = . ([scriptblock]::Create($Command))
$seconds = $clock.Elapsed.TotalSeconds
"$([double]$result) $seconds $(([Diagnostics.Process]::GetCurrentProcess().PeakWorkingSet64 - $idle) -shr 20)"
