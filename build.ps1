<#
.SYNOPSIS
Builds, tests and measures SkimSketch. CONTRIBUTING.md describes the tasks.
.EXAMPLE
dotnet dnx -y PowerShell@7.6.10 ./build.ps1 Test
#>
[CmdletBinding()]
param(
    [ValidateSet('Build', 'Demo', 'Test', 'Lint', 'Verify', 'Portability', 'Platforms', 'All', 'Bench', 'Accuracy', 'Package', 'Install')]
    [string] $Task = 'Build',

    # Install: the folder that holds modules. By default, the current user's.
    [string] $Destination,

    # Verify and Accuracy: the folder of reference data, which is not part of the repository.
    [string] $Shared = "$PSScriptRoot/../shared",

    # Bench and Accuracy: run only these sections. Tests: run only the files whose names begin with these.
    [string[]] $Only = @(),

    # All: leave out these tasks.
    [string[]] $Except = @(),

    # Platforms: also compare sketches with those of an emulated ARM64 machine.
    [switch] $Arm64
)

$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/build/Common.ps1"
$Only = @($Only -split ',' -ne '')
$checks = 'Test', 'Lint', 'Verify', 'Portability', 'Platforms'

# Building the solution runs the analyzers on every project, and builds the programs that the tests start.
if ($Task -in 'All', 'Test', 'Lint', 'Portability') { Build-Module "$Root/SkimSketch.slnx" }
elseif ($Task -ne 'Accuracy') { Build-Module }
switch ($Task) {
    'Demo' { & "$Root/examples/Demo.ps1" }
    { $_ -eq 'All' -or $_ -in $checks } {
        . "$Root/build/Checks.ps1"
        $tasks = if ($Task -eq 'All') { $checks | Where-Object { $_ -notin ($Except -split ',') } } else { $Task }
        $steps = Get-Step $tasks $Only $Shared -Arm64:$Arm64
        if (-not $steps) { throw "$Task has no test file whose name begins with $($Only -join ' or ')." }
        Invoke-Step $steps
    }
    'Bench' { & "$Root/bench/Bench.ps1" -Only $Only }
    'Accuracy' {
        $streams = "$Artifacts/streams"
        if (-not (Test-Path -LiteralPath "$streams/11.r")) { Invoke-Native python3 "$Shared/method/streams.py" $streams }
        Invoke-Dotnet run --project "$Root/bench" --configuration Release '--' accuracy $streams "$Root/docs/error-vs-memory.svg" 1 @($Only -join ',' | Where-Object { $_ })
    }
    'Package' { & "$Root/build/Package.ps1" }
    'Install' { & "$Root/build/Install.ps1" -Destination $Destination }
}
