BeforeDiscovery {
    $cases = (Import-PowerShellDataFile "$env:SKIMSKETCH_SHARED/field/cases.psd1").Cases | ForEach-Object { @{ Case = $_ } }
}
BeforeAll {
    . "$PSScriptRoot/../Common.ps1"
    $field = "$env:SKIMSKETCH_SHARED/field"
    $probe = Add-SketchElement -Path "$env:SKIMSKETCH_SHARED/inputs/probe.csv" -Property Key -Weight Weight
}

Describe 'Files from the field' {
    It '<Case.File>' -ForEach $cases {
        $arguments, $found = $Case.Arguments, @{}
        $result = Invoke-Captured {
            $sketch = Add-SketchElement -Path "$field/$($Case.File)" @arguments
            $found['Count'], $found['Distinct'] = $sketch.Count, $sketch.DistinctKeys
            if ($Case.With) { Get-JoinEstimate $sketch (Add-SketchElement -Path "$field/$($Case.With)" -Property User) }
            if ($Case.Join) { $found.Join = (Get-JoinEstimate $sketch $probe).Estimate }
            if ($Case.Sum) { $found.Sum = (Get-JoinEstimate $sketch $probe -Aggregate Sum).Estimate }
        }

        if ($Case.Error) { "$($result.Errors)" | Should -Match $Case.Error } else { "$($result.Errors)" | Should -BeNullOrEmpty }
        if ($Case.Warning) { "$($result.Warnings)" | Should -Match $Case.Warning } else { "$($result.Warnings)" | Should -BeNullOrEmpty }
        foreach ($figure in 'Count', 'Distinct', 'Join', 'Sum' | Where-Object { $Case.ContainsKey($_) }) {
            $found[$figure] | Should -Be $Case[$figure] -Because "that is its $figure"
        }
    }
}
