BeforeDiscovery {
    $cases = (Import-PowerShellDataFile "$env:SKIMSKETCH_SHARED/inputs/cases.psd1").Cases | ForEach-Object { @{ Case = $_ } }
    $spectrum = (Get-ChildItem "$env:SKIMSKETCH_SHARED/data/csv-spectrum/csvs").BaseName
}
BeforeAll { . "$PSScriptRoot/../Common.ps1" }

Describe 'Files as they are really saved' {
    It '<Case.File>' -ForEach $cases {
        $inputs, $arguments, $s = "$env:SKIMSKETCH_SHARED/inputs", $Case.Arguments, (New-SkimSketch)
        $read = { Add-SketchElement -Sketch $s -Path "$inputs/$($Case.File)" @arguments -ErrorAction Stop }
        if ($Case.Error) {
            $read | Should -Throw "*$($Case.Error)*"
            $s.Count, $s.NullCount, $s.SkippedCount | Should -Be 0, 0, 0
        }
        else {
            & $read
            Get-Rows $s (Add-SketchElement -Path "$inputs/probe.csv" -Property Key -Weight Weight) | Should -Be $Case.Join
        }
    }
}

Describe 'csv-spectrum' {
    It '<_> reads as its JSON, before keys are trimmed' -ForEach $spectrum {
        $folder = "$env:SKIMSKETCH_SHARED/data/csv-spectrum"
        $expected = Get-Content "$folder/json/$_.json" -Raw | ConvertFrom-Json
        $rows = [Collections.Generic.List[object]]::new()
        $null = Add-SketchElement -Path "$folder/csvs/$_.csv" -Property { $rows.Add($_); 'key' }
        ConvertTo-Json @($rows) | Should -BeExactly (ConvertTo-Json @($expected))
    }
}
