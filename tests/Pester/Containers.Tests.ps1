BeforeAll {
    . "$PSScriptRoot/../Common.ps1"
    $data = "$Root/tests/Fixtures/containers"
    $expected = Get-KeyCounts (Add-SketchElement -Path "$data/rows.csv" -Property User)
    $hasParquet = $PSVersionTable.PSVersion -ge '7.4' -and $env:SKIMSKETCH_FRAMEWORK -ne 'netstandard2.0'
}

Describe 'Reading <_>' -ForEach 'rows.csv.gz', 'rows.csv.zst', 'rows.csv.bz2', 'rows.csv.xz', 'rows.zip', 'rows.xlsx', 'rows.parquet' {
    BeforeAll {
        $file = "$data/$_"
        $bytes = [IO.File]::ReadAllBytes($file)
        $isRead = $hasParquet -or $_ -ne 'rows.parquet'
    }
    It 'gives the keys of the CSV file, or says that this PowerShell cannot' {
        $result = Invoke-Captured { Add-SketchElement -Path $file -Property User }
        $result.Warnings | Should -BeNullOrEmpty
        if ($isRead) { Get-KeyCounts $result.Output[0] | Should -Be $expected }
        else { "$($result.Errors)" | Should -BeLike '*needs PowerShell 7.4*' }
    }
    It 'adds nothing of a truncated copy, and lets go of it' {
        $cut, $sketch = "$TestDrive/cut", (New-SkimSketch)
        [IO.File]::WriteAllBytes($cut, $bytes[0..($bytes.Length - 30)])
        $result = Invoke-Captured { Add-SketchElement -Sketch $sketch -Path $cut -Property User }
        $result.ErrorIds | Should -Be $(if ($isRead) { 'MalformedFile' } else { 'UnsupportedFile' })
        $sketch.Count | Should -Be 0
        [IO.File]::Open($cut, 'Open', 'ReadWrite', 'None').Dispose()
    }
    It 'counts it once with -Resume, under any name' {
        if (-not $isRead) { Set-ItResult -Skipped -Because 'this build does not read it' }
        $sketch = Add-SketchElement -Path (Copy-Item $file "$TestDrive/first" -PassThru) -Property User -Resume
        Add-SketchElement -Sketch $sketch -Path "$TestDrive/first" -Property User -Resume
        Move-Item "$TestDrive/first" "$TestDrive/second" -Force
        Add-SketchElement -Sketch $sketch -Path "$TestDrive/second" -Property User -Resume
        Get-KeyCounts $sketch | Should -Be $expected
    }
}

Describe 'Archives and workbooks' {
    It 'take -Entry and -Worksheet for each side' {
        Get-Rows @{ Path = "$data/rows.zip"; Entry = '*.csv' } @{ Path = "$data/rows.xlsx"; Worksheet = 'Sheet' } -On Id | Should -Be 40
    }
    It 'resume a log that was zipped after it had grown' {
        $log = New-File grown/app.csv "k,v`na,1`nb,2`n"
        $sketch = Add-SketchElement -Path $log -Property k -Resume
        [IO.File]::AppendAllText($log, "c,3`n")
        Compress-Archive $log, (New-File grown/other.csv "k,v`nd,4`n") "$TestDrive/grown.zip"
        Remove-Item $log
        1, 2 | ForEach-Object { Add-SketchElement -Sketch $sketch -Path "$TestDrive/grown.zip" -Property k -Resume }
        $sketch.Count, $sketch.DistinctKeys | Should -Be 4, 4
    }
    It 'load their library on first use, apart from a copy that another module has loaded' {
        if (-not $hasParquet) { Set-ItResult -Skipped -Because 'only the net8.0 build has a load context of its own type' }
        $other = Copy-Item "$Root/bin/netstandard2.0/ZstdSharp.dll" $TestDrive -PassThru
        Invoke-Shell @"
            function Get-Loaded { ([Runtime.Loader.AssemblyLoadContext]::All | Where-Object Name -eq SkimSketch).Assemblies.GetName().Name -match 'Zstd|Excel|Parquet|SharpCompress' }
            Add-Type -Path '$other'
            Import-Module '$Manifest'
            `$null = Add-SketchElement -Path '$data/rows.csv', '$data/rows.csv.gz', '$data/rows.zip'
            `$before = Get-Loaded
            `$null = Add-SketchElement -Path '$data/rows.csv.zst'
            "[`$before] [`$(Get-Loaded)]"
"@ | Should -Be '[] [ZstdSharp]'
    }
}
