BeforeDiscovery { $joins = Import-Csv "$env:SKIMSKETCH_SHARED/data/joins.csv" | ForEach-Object { @{ Case = $_ } } }
BeforeAll { . "$PSScriptRoot/../Common.ps1" }

Describe '<Case.LeftFile> (<Case.LeftKey>) and <Case.RightFile> (<Case.RightKey>)' -ForEach $joins {
    BeforeAll {
        $left, $right = $Case.LeftFile, $Case.RightFile | ForEach-Object { "$env:SKIMSKETCH_SHARED/data/$_" }
        $leftKey, $rightKey = $Case.LeftKey.Split('+'), $Case.RightKey.Split('+')
        $reading = if ($left -like '*.dat') { @{ NoHeader = $true; NullValue = '\N' } } else { @{} }
        $header = if ($reading.NoHeader) { @{ Header = 1..14 | ForEach-Object { "H$_" } } } else { @{} }
        $value = if ($Case.RightValue) { @{ Value = $Case.RightValue } } else { @{} }
        $types = 'Inner', 'Left', 'Right', 'Full', 'Semi', 'Anti'
        $aggregates = @(if ($Case.RightValue) { 'Sum', 'Average' })

        function Assert-Exact($A, $B) {
            foreach ($type in $types) {
                $join = Get-JoinEstimate $A $B -JoinType $type -WarningAction Ignore
                "$type $($join.Estimate) $($join.MatchedKeys) $($join.IsExact)" | Should -Be "$type $($Case.$type) $($Case.MatchedKeys) True"
            }
            foreach ($aggregate in $aggregates) {
                [Math]::Abs((Get-Rows $A $B -Aggregate $aggregate) / $Case.$aggregate - 1) | Should -BeLessThan 1e-9
            }
        }
    }

    if ($Case.LeftFile -match '\.(csv|dat)$') {
        It 'is exact through Import-Csv' {
            $nulls = @{ NullValue = $reading.NullValue }
            Assert-Exact (Import-Csv $left @header | Add-SketchElement $leftKey @nulls) (Import-Csv $right @header | Add-SketchElement $rightKey @nulls @value)
        }
        It 'selects the very rows that Import-Csv and a set of keys give, which are as many as in SQL' {
            function Get-Keys([object[]] $Rows, [string[]] $Key) {
                foreach ($row in $Rows) {
                    $parts = foreach ($name in $Key) { "$($row.$name)".Trim() }
                    if ($parts -contains '' -or $parts -contains $reading.NullValue) { '' } else { $parts -join "`n" }
                }
            }
            $rows = Import-Csv $left @header
            $keys = Get-Keys $rows $leftKey
            $partners = [Collections.Generic.HashSet[string]]::new(
                [string[]]((Get-Keys (Import-Csv $right @header) $rightKey) -ne ''), [StringComparer]::OrdinalIgnoreCase)
            foreach ($type in 'Semi', 'Anti') {
                $unmatched = $type -eq 'Anti'
                $expected = @(for ($i = 0; $i -lt $rows.Count; $i++) { if ($partners.Contains($keys[$i]) -ne $unmatched) { $rows[$i] } })
                $expected.Count | Should -Be $Case.$type
                $selected = Select-JoinRow $left $right -LeftOn $leftKey -RightOn $rightKey -Unmatched:$unmatched -Memory 64KB `
                    @header -NullValue $reading.NullValue
                (($selected | ConvertTo-Csv) -join "`n").Equals(($expected | ConvertTo-Csv) -join "`n") | Should -BeTrue -Because $type
            }
        }
    }
    It 'is exact through -Path' {
        Assert-Exact (Add-SketchElement -Path $left $leftKey @reading) (Add-SketchElement -Path $right $rightKey @reading @value)
    }
    It 'is exact from two paths' {
        (Get-JoinEstimate $left $right -LeftOn $leftKey -RightOn $rightKey @reading -WarningAction Ignore).Estimate | Should -Be $Case.Inner
    }
    It 'is exact with -Exact at 128 KB' {
        $sides = @{ Left = $left; Right = $right; LeftOn = $leftKey; RightOn = $rightKey; Memory = 128KB; WarningAction = 'Ignore' } + $reading
        foreach ($type in $types) {
            $join = Get-JoinEstimate @sides -JoinType $type -Exact
            "$type $($join.Estimate) $($join.MatchedKeys) $($join.IsExact)" | Should -Be "$type $($Case.$type) $($Case.MatchedKeys) True"
        }
        foreach ($aggregate in $aggregates) {
            [Math]::Abs((Get-JoinEstimate @sides @value -Of Right -Aggregate $aggregate -Exact).Estimate / $Case.$aggregate - 1) | Should -BeLessThan 1e-9
        }
    }
    It 'selects the rows of the semi and the anti join, in one slice and in several' {
        foreach ($memory in 256MB, 64KB) {
            $sides = @{ Left = $left; Right = $right; LeftOn = $leftKey; RightOn = $rightKey; Memory = $memory } + $reading
            (Select-JoinRow @sides | Measure-Object).Count | Should -Be $Case.Semi
            (Select-JoinRow @sides -Unmatched | Measure-Object).Count | Should -Be $Case.Anti
        }
    }
    It 'lies within the bounds at 64 KB, for about 95% of seeds' {
        $held = @{}
        foreach ($seed in 1..100) {
            $a = Add-SketchElement -Path $left $leftKey @reading -Memory 64KB -Seed $seed -NoKeyNames
            $b = Add-SketchElement -Path $right $rightKey @reading @value -Memory 64KB -Seed $seed -NoKeyNames
            foreach ($query in $types + $aggregates) {
                $asked = if ($query -in $types) { @{ JoinType = $query } } else { @{ Aggregate = $query } }
                $join, $truth = (Get-JoinEstimate $a $b @asked -WarningAction Ignore), [double]$Case.$query
                $slack = 1e-9 * [Math]::Abs($truth)
                $held[$query] += [int]($join.LowerBound - $slack -le $truth -and $truth -le $join.UpperBound + $slack)
            }
        }
        Write-Host "$($Case.LeftFile) $($Case.LeftKey): $($types + $aggregates | ForEach-Object { "$_ $($held[$_])%" })"
        $held.Keys | ForEach-Object { $held[$_] | Should -BeGreaterOrEqual 92 -Because $_ }
    }
}
