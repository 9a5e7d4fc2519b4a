<#
.SYNOPSIS
Keeps a saved sketch up to date with the lines that are new in some logs.
.DESCRIPTION
Exits with 0 when all went well, with 2 when some rows or files could not be read (the rest is saved),
and with 1 when nothing was saved. Runs that overlap wait their turn. Run it each night with Task Scheduler:

  schtasks /Create /TN SkimSketch /SC DAILY /ST 02:00 /TR "powershell -NoProfile -File C:\Jobs\Nightly.ps1 -Path C:\Logs\u_ex*.log -Property c-ip -Store C:\Jobs\clients.sketch"

or with cron:

  0 2 * * * pwsh -NoProfile -File /opt/jobs/Nightly.ps1 -Path '/var/log/web/*.log*' -Property c-ip -Store /opt/jobs/clients.sketch
#>
param(
    [Parameter(Mandatory)] [string] $Path,
    [Parameter(Mandatory)] [string] $Property,
    [Parameter(Mandatory)] [string] $Store,
    [string] $Module = 'SkimSketch'
)

$ErrorActionPreference = 'Stop'
try {
    Import-Module $Module
    $before = if (Test-Path -LiteralPath $Store) { (Import-SkimSketch -LiteralPath $Store).Count } else { 0 }
    # One bad row must not hold up every later night, so it is reported and the rest is kept.
    $sketch = Add-SketchElement -Store $Store -Path $Path -Property $Property -ErrorAction Continue -ErrorVariable problems
    if (-not $sketch) { throw 'No file could be read.' }
    "$($sketch.Count - $before) new rows, $($sketch.Count) in all."
}
catch {
    [Console]::Error.WriteLine("$_")
    exit 1
}
if ($problems) { exit 2 }
exit 0
