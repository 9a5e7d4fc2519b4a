BeforeAll {
    . "$PSScriptRoot/../Common.ps1"
    $version = (Import-PowerShellDataFile $Manifest).ModuleVersion
    Copy-Item "$Root/examples/data/*.csv" $TestDrive
    Copy-Item "$Root/examples/Console" $TestDrive -Recurse

    # Outside the checkout, with the package's folder as a feed. Packages get a folder of their own, since NuGet would
    # keep using the first build of this version that it saw.
    function Invoke-Project([string[]] $Arguments) {
        $output = dotnet run --project "$TestDrive/Console" "-p:SkimSketchVersion=$version" "-p:RunWorkingDirectory=$TestDrive" `
            "-p:RestoreAdditionalProjectSources=$Root/artifacts" "-p:RestorePackagesPath=$TestDrive/packages" '--' @Arguments
        $LASTEXITCODE | Should -Be 0 -Because "$output"
        $output
    }
}

Describe 'The library package' {
    It 'has XML docs for both builds' {
        $zip = [IO.Compression.ZipFile]::OpenRead("$Root/artifacts/SkimSketch.Core.$version.nupkg")
        try { $zip.Entries.FullName -like 'lib/*/SkimSketch.Core.xml' | Should -HaveCount 2 } finally { $zip.Dispose() }
    }
    It 'serves the example program, which joins two files' {
        $staff = (Import-Csv "$TestDrive/staff.csv").Login
        $strangers = Import-Csv "$TestDrive/logons.csv" | Where-Object { $_.User -and $_.User.Trim() -notin $staff }
        $output = Invoke-Project logons.csv, User, staff.csv, Login
        $output | Should -Contain 'Rows: 61, between 61 and 61'
        $output -like 'No partner:*' -replace '^No partner: |,.*' | Sort-Object | Should -Be ($strangers.User | Sort-Object -Unique)
    }
    It 'runs the examples of its guide, which print what the page shows' {
        $blocks = [regex]::Matches((Get-Content "$Root/docs/library.md" -Raw), '(?ms)^```csharp\n(.*?)^```\n\n```text\n(.*?)^```')
        $blocks.Count | Should -BeGreaterThan 0
        Set-Content "$TestDrive/Console/Program.cs" $blocks.ForEach({ $_.Groups[1].Value })
        Invoke-Project @() | Should -Be $blocks.ForEach({ $_.Groups[2].Value.TrimEnd() -split '\n' })
    }
}
