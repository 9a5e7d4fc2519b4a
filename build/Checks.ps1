# The checks of build.ps1. Each is made ready here, one after the other, so that the steps themselves build nothing in the checkout.
. "$PSScriptRoot/Steps.ps1"

# Each run leaves its runner's own counts in artifacts/results, where .ci/run adds them up.
function New-ResultPath([string] $Name) {
    $path = Join-Path (New-Item -ItemType Directory -Force "$Artifacts/results") $Name
    Remove-Item -LiteralPath $path -ErrorAction Ignore
    $path
}

function Get-TestFile([string] $Folder, [string] $Filter, [string[]] $Only) {
    Get-ChildItem -LiteralPath "$Root/tests/$Folder" -Filter $Filter -Recurse |
        Where-Object { $name = $_.Name; -not $Only -or $Only.Where({ $name -like "$_*" }) }
}

function New-UnitStep([string[]] $Only) {
    if (-not (Get-TestFile Unit '*Tests.cs' $Only)) { return }
    $counts = New-ResultPath 'xUnit.txt'
    $script = '-NoProfile', '-File', "$PSScriptRoot/xUnit.ps1", '-Project', "$Root/tests/Unit", '-Counts', $counts
    @{ Name = 'xUnit'; Counts = $counts; Command = @(Get-ShellCommand) + $script + @(if ($Only) { '-Only', ($Only -join ',') }) }
}

function New-PesterStep([string] $Name, [string] $Folder, [string[]] $Only, [hashtable] $Environment, [string[]] $Shell = (Get-ShellCommand)) {
    $files = Get-TestFile $Folder '*.Tests.ps1' $Only
    if (-not $files) { return }
    if (-not $script:Pester) {
        $script:Pester = dotnet msbuild "$Root/tests/Pester/Pester.proj" -restore -getProperty:PesterManifest -target:Locate
        if ($LASTEXITCODE -ne 0) { throw "Pester could not be restored: $script:Pester" }
    }
    $counts = New-ResultPath "$Name.txt"
    $paths = if ($Only) { $files.FullName } else { "$Root/tests/$Folder" }
    $arguments = '-NoProfile', '-NonInteractive', '-File', "$PSScriptRoot/Pester.ps1", '-Pester', "$script:Pester", '-Counts', $counts
    @{ Name = $Name; Counts = $counts; Environment = $Environment; Command = $Shell + $arguments + $paths }
}

# Publishes PowerShell 7.4 for a platform, and outputs the path of its program.
function Publish-Host([string] $Runtime = [Runtime.InteropServices.RuntimeInformation]::RuntimeIdentifier) {
    $folder = "$Artifacts/host/$Runtime"
    Invoke-Dotnet publish "$Root/tests/Host" --configuration Release --runtime $Runtime --output $folder --verbosity quiet --nologo
    $system = if ($Runtime -like 'win*') { 'win' } else { 'unix' }
    Copy-Item -LiteralPath "$folder/runtimes/$system/lib/net8.0/Modules" $folder -Recurse -Force
    # The tests make archives with this module, which is a script and is not in the SDK.
    Copy-Item -LiteralPath "$PSHOME/Modules/Microsoft.PowerShell.Archive" "$folder/Modules" -Recurse -Force
    Join-Path $folder $(if ($system -eq 'win') { 'pwsh.exe' } else { 'pwsh' })
}

# The steps of some tasks. The longest come first, so that none is left to run alone at the end.
function Get-Step([string[]] $Tasks, [string[]] $Only, [string] $Shared, [switch] $Arm64) {
    if ($Tasks -contains 'Verify') {
        New-PesterStep Verify Verify $Only @{ SKIMSKETCH_SHARED = [IO.Path]::GetFullPath($Shared, $PWD.ProviderPath) }
    }
    if ($Tasks -contains 'Portability') {
        New-PesterStep Shipping Shipping $Only @{ SKIMSKETCH_PACKAGE = & "$PSScriptRoot/Package.ps1" }
        New-PesterStep netstandard2.0 Pester $Only @{ SKIMSKETCH_FRAMEWORK = 'netstandard2.0' }
    }
    if ($Tasks -contains 'Platforms') {
        # It would otherwise find this PowerShell's modules before its own.
        New-PesterStep PowerShell7.4 Pester $Only @{ PSModulePath = $null } (Publish-Host)
        if ($Arm64) { New-PesterStep ARM64 Arm64 $Only @{ SKIMSKETCH_ARM64_HOST = Publish-Host linux-arm64 } }
    }
    if ($Tasks -contains 'Test') {
        New-UnitStep $Only
        New-PesterStep Pester Pester $Only
    }
    if ($Tasks -contains 'Lint' -and -not $Only) {
        @{ Name = 'Format'; Command = 'dotnet', 'format', "$Root/SkimSketch.slnx", '--verify-no-changes', '--no-restore' }
    }
}
