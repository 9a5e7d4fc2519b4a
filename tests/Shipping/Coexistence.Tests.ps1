BeforeAll {
    . "$PSScriptRoot/../Common.ps1"
    $packages = dotnet msbuild "$Root/tests/Pester/Pester.proj" -getProperty:NuGetPackageRoot
}

Describe 'Beside System.IO.Hashing <Version>, the <Framework> build' -ForEach @(
    @{ Version = '6.0.0'; Framework = 'net8.0' }, @{ Version = '10.0.0'; Framework = 'net8.0' }, @{ Version = '6.0.0'; Framework = 'netstandard2.0' }
) {
    It 'works when it is loaded <_>, and so does the other' -ForEach 'second', 'first' {
        $other = "Add-Type -Path '$packages/system.io.hashing/$Version/lib/netstandard2.0/System.IO.Hashing.dll'"
        $ours = "`$env:SKIMSKETCH_FRAMEWORK = '$Framework'; Import-Module '$Manifest'; `$s = 1, 1, 2 | Add-SketchElement"
        $steps = if ($_ -eq 'first') { $ours, $other } else { $other, $ours }
        Invoke-Shell "$($steps -join '; '); `"`$((Get-JoinEstimate `$s).Estimate) `$([IO.Hashing.Crc32]::Hash([byte[]]1).Count)`"" | Should -Be '5 4'
    }
}
