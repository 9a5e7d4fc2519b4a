<#
.SYNOPSIS
Builds, tests and measures SkimSketch. CONTRIBUTING.md describes the tasks.
.EXAMPLE
dotnet dnx -y PowerShell@7.6.10 ./build.ps1 Test
#>
[CmdletBinding()]
param(
    [ValidateSet('Build', 'Demo', 'Test', 'Lint', 'Verify', 'Portability', 'Bench', 'Accuracy', 'Package', 'Install')]
    [string] $Task = 'Build',

    # Install: the folder that holds modules. By default, the current user's.
    [string] $Destination,

    # Verify and Accuracy: the folder of reference data, which is not part of the repository.
    [string] $Shared = "$PSScriptRoot/../shared",

    # Bench and Accuracy: run only these sections.
    [string[]] $Only = @()
)

$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/build/Common.ps1"
$Only = @($Only -split ',')

if ($Task -notin 'Lint', 'Accuracy') { Build-Module }
switch ($Task) {
    'Demo' { & "$Root/examples/Demo.ps1" }
    'Test' {
        $unit = Invoke-UnitTest
        $module = Invoke-ModuleTest -Name 'Pester' -Path "$Root/tests/Pester"
        Assert-Passed $unit, $module
    }
    'Lint' {
        Invoke-Dotnet format "$Root/SkimSketch.slnx" --verify-no-changes
        Invoke-Dotnet build "$Root/SkimSketch.slnx" --configuration Release --verbosity quiet --nologo
    }
    'Verify' { Assert-Passed (Invoke-ModuleTest -Name 'Verify' -Path "$Root/tests/Verify" -Environment @{ SKIMSKETCH_SHARED = (Convert-Path -LiteralPath $Shared) }) }
    'Portability' {
        $package = & "$Root/build/Package.ps1"
        $standard = Invoke-ModuleTest -Name 'netstandard2.0' -Path "$Root/tests/Pester" -Environment @{ SKIMSKETCH_FRAMEWORK = 'netstandard2.0' }
        $shipped = Invoke-ModuleTest -Name 'Shipping' -Path "$Root/tests/Shipping" -Environment @{ SKIMSKETCH_PACKAGE = $package }
        Assert-Passed $standard, $shipped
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
