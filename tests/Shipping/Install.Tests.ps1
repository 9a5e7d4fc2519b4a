BeforeAll {
    . "$PSScriptRoot/../Common.ps1"
    $version = (Import-PowerShellDataFile $Manifest).ModuleVersion
    Copy-Item "$Root/examples/data/*.csv" $TestDrive
    . "$PSScriptRoot/../Samples.ps1"
    $samples = New-Sample samples

    # In a fresh process outside the checkout, with no Import-Module.
    function Assert-Installed([string] $Prepare, [string] $Folder) {
        $lines = (Invoke-Shell "$Prepare
            (Get-JoinEstimate (Import-Csv logons.csv | Add-SketchElement User) (Import-Csv staff.csv | Add-SketchElement Login)).Estimate
            (Get-Help Get-JoinKey).Synopsis
            (Get-Module SkimSketch).ModuleBase
            (Get-Module SkimSketch).Version.ToString()
            foreach (`$file in Get-ChildItem samples) {
                `$key = if (`$file.Name -eq 'list.txt') { @{} } else { @{ Property = 'User' } }
                `$sketch = Add-SketchElement -Path `$file @key -WarningAction Stop
                `$file.Name + ' ' + (Get-SketchFrequency `$sketch -Key ann).Estimate
            }") -split '\r?\n'
        $lines[0] | Should -Be 61
        $lines[1] | Should -BeLike 'Lists the keys*'
        $lines[2] | Should -BeLike "$Folder*"
        $lines[3] | Should -Be $version
        $lines | Select-Object -Skip 4 | Sort-Object | Should -Be ($samples | ForEach-Object { "$($_.Name) $($_.Ann)" } | Sort-Object)
    }
    function Get-Entry([string] $Package) {
        $zip = [IO.Compression.ZipFile]::OpenRead($Package)
        try { $zip.Entries.FullName } finally { $zip.Dispose() }
    }
}

Describe 'The samples that an installed module reads' {
    It 'have every format' {
        $samples.Format | Sort-Object -Unique | Should -Be ([SkimSketch.FileFormat].GetEnumNames() -ne 'Auto' | Sort-Object)
    }
}

Describe 'The package' {
    It 'has both builds, formats, help and notices, and nothing else of note' {
        $entries = Get-Entry $env:SKIMSKETCH_PACKAGE
        'bin/net8.0/SkimSketch.Core.dll', 'bin/netstandard2.0/System.Text.Json.dll', 'module/SkimSketch.Format.ps1xml', 'THIRD-PARTY-NOTICES.md',
        'en-US/about_SkimSketch.help.txt', 'en-US/SkimSketch.PowerShell.dll-Help.xml' | ForEach-Object { $entries | Should -Contain $_ }
        $entries -match 'System\.Management\.Automation|\.pdb$|\.deps\.json$' | Should -BeNullOrEmpty
    }
    It 'names every library that it ships in the notices' {
        $notices = Get-Content "$Root/THIRD-PARTY-NOTICES.md" -Raw
        (Get-Entry $env:SKIMSKETCH_PACKAGE) -like '*.dll' -notlike '*/SkimSketch.*' | ForEach-Object {
            $notices | Should -BeLike "*$([IO.Path]::GetFileNameWithoutExtension($_))*"
        }
    }
    # Only on Linux can a process be given a user's folders of its own, to keep the real ones untouched.
    It 'installs with Install-PSResource from a folder repository' -Skip:(-not $IsLinux) {
        Copy-Item $env:SKIMSKETCH_PACKAGE (New-Item -ItemType Directory "$TestDrive/repository")
        $before = $env:HOME, $env:XDG_DATA_HOME
        try {
            # PSResourceGet goes by the first for modules, and PowerShell by the second.
            $env:HOME, $env:XDG_DATA_HOME = "$TestDrive/home", (New-Item -ItemType Directory "$TestDrive/home/.local/share")
            $null = Invoke-Shell "Register-PSResourceRepository -Name Folder -Uri '$TestDrive/repository' -Trusted
                Install-PSResource SkimSketch -Repository Folder -Scope CurrentUser -Quiet"
            Assert-Installed '' "$TestDrive/home"
        }
        finally { $env:HOME, $env:XDG_DATA_HOME = $before }
    }
}

Describe 'A clone' {
    It 'installs with build.ps1 Install' {
        git clone --quiet ([uri]::new("file://$Root").AbsoluteUri) "$TestDrive/clone"
        # The analyzers have seen this code in the checkout, and take most of a build's time.
        $null = Invoke-Shell '$env:RunAnalyzers = "false"; ./clone/build.ps1 Install -Destination modules'
        Remove-Item "$TestDrive/clone" -Recurse -Force
        $modules = Join-Path $TestDrive modules
        Assert-Installed "`$env:PSModulePath = '$modules' + [IO.Path]::PathSeparator + `$env:PSModulePath" $modules
    }
}
