# Writes the module's package and the library's to artifacts, and outputs the path of the first.
. "$PSScriptRoot/Common.ps1"

$stage, $package = "$Artifacts/module/SkimSketch", (Join-Path $Artifacts "SkimSketch.$(Get-ModuleVersion).nupkg")
Copy-Module $stage
Remove-Item -LiteralPath $package -ErrorAction Ignore
Compress-PSResource -Path $stage -DestinationPath $Artifacts
Invoke-Dotnet pack "$Root/src/SkimSketch.Core" --configuration Release --no-build --output $Artifacts --verbosity quiet --nologo
(Get-Item -LiteralPath $package).FullName
