# What the tasks of build.ps1 share.
$Root = Split-Path $PSScriptRoot
$Artifacts = Join-Path $Root 'artifacts'
$Frameworks = 'net8.0', 'netstandard2.0'
. "$PSScriptRoot/Shell.ps1"

function Invoke-Native {
    $command, $rest = $args | ForEach-Object { $_ }
    & $command @(@($rest) -ne $null) | Out-Host
    if ($LASTEXITCODE -ne 0) { throw "'$command $(@($rest)[0])' failed with exit code $LASTEXITCODE." }
}

function Invoke-Dotnet { Invoke-Native dotnet @args }

function Get-ModuleVersion { (Import-PowerShellDataFile -LiteralPath "$Root/SkimSketch.psd1").ModuleVersion }

# A shell that has the module loaded keeps its files mapped: leave them if unchanged, and never write into them.
function Update-Assembly([IO.FileInfo[]] $Files, [string] $Folder) {
    $null = New-Item -ItemType Directory -Force $Folder
    foreach ($file in $Files) {
        $copy = Join-Path $Folder $file.Name
        if (-not (Test-Path -LiteralPath $copy) -or (Get-FileHash -LiteralPath $copy).Hash -ne (Get-FileHash -LiteralPath $file.FullName).Hash) {
            Remove-Item -LiteralPath $copy -ErrorAction Ignore
            Copy-Item -LiteralPath $file.FullName $copy
        }
    }
}

# Native code for this platform shortens a shell's first command. The module works without it, so a feed may lack the compiler.
function Add-NativeImage {
    $log = dotnet publish "$PSScriptRoot/ReadyToRun" --verbosity quiet --nologo
    if ($LASTEXITCODE -ne 0) {
        Write-Warning "The module was not compiled ahead of time, so its first command will be slower. $($log | Select-Object -First 1)"
        $global:LASTEXITCODE = 0
        return
    }
    foreach ($platform in Get-ChildItem -LiteralPath "$Artifacts/native" -Directory) {
        $images = Get-ChildItem -LiteralPath $platform.FullName -Filter '*.dll' | Where-Object Name -NE 'ReadyToRun.dll'
        Update-Assembly $images "$Root/bin/net8.0/$($platform.Name)"
    }
}

# The project may be any that includes the module's, such as the solution.
function Build-Module([string] $Project = "$Root/src/SkimSketch.PowerShell") {
    Invoke-Dotnet build $Project --configuration Release --verbosity quiet --nologo
    foreach ($framework in $Frameworks) {
        $built = Get-ChildItem -LiteralPath "$Artifacts/bin/SkimSketch.PowerShell/release_$framework" -Filter '*.dll'
        Update-Assembly $built "$Root/bin/$framework"
    }
    Add-NativeImage
    Invoke-Native @(Get-ShellCommand) -NoProfile -File "$PSScriptRoot/Help.ps1"
}

# Everything that a user gets, in a folder that is emptied first.
function Copy-Module([string] $Target) {
    Remove-Item -LiteralPath $Target -Recurse -Force -ErrorAction Ignore
    $null = New-Item -ItemType Directory -Force $Target
    'SkimSketch.psd1', 'module', 'bin', 'en-US', 'README.md', 'THIRD-PARTY-NOTICES.md' | ForEach-Object { Copy-Item -LiteralPath "$Root/$_" $Target -Recurse }
}
