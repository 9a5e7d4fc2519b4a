BeforeDiscovery { $joins = Import-Csv "$env:SKIMSKETCH_SHARED/data/joins.csv" | ForEach-Object { @{ Case = $_ } } }
BeforeAll {
    . "$PSScriptRoot/../Common.ps1"
    # Compiled, and fed a row at a time, because a script that held these rows would take minutes.
    Add-Type @'
using System;
using System.Collections.Generic;
using System.Linq;
using System.Management.Automation;

public class RowOracle(string[] leftKey, string[] rightKey, string empty)
{
    private readonly HashSet<string> _partners = new(StringComparer.OrdinalIgnoreCase);

    public List<string> Semi { get; } = [];

    public List<string> Anti { get; } = [];

    public List<string> Selected { get; } = [];

    public void AddRight(PSObject row) => _partners.Add(KeyOf(row, rightKey));

    public void AddLeft(PSObject row) => (KeyOf(row, leftKey) is { } key && _partners.Contains(key) ? Semi : Anti).Add(TextOf(row));

    public void AddSelected(PSObject row) => Selected.Add(TextOf(row));

    private static string TextOf(PSObject row) => string.Join("\t", row.Properties.Select(cell => $"{cell.Name}={cell.Value}"));

    private string KeyOf(PSObject row, string[] key)
    {
        string[] parts = Array.ConvertAll(key, name => $"{row.Properties[name].Value}".Trim());
        return parts.Any(part => part == "" || part == empty) ? null : string.Join("\n", parts);
    }
}
'@
}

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
            $oracle = [RowOracle]::new($leftKey, $rightKey, $reading.NullValue)
            Import-Csv $right @header | & { process { $oracle.AddRight($_) } }
            Import-Csv $left @header | & { process { $oracle.AddLeft($_) } }
            foreach ($type in 'Semi', 'Anti') {
                $oracle.$type.Count | Should -Be $Case.$type
                $oracle.Selected.Clear()
                Select-JoinRow $left $right -LeftOn $leftKey -RightOn $rightKey -Unmatched:($type -eq 'Anti') -Memory 64KB `
                    @header -NullValue $reading.NullValue | & { process { $oracle.AddSelected($_) } }
                [Linq.Enumerable]::SequenceEqual($oracle.Selected, $oracle.$type) | Should -BeTrue -Because $type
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
        # For tables, the test above has compared the rows of several slices.
        foreach ($memory in @(256MB; if ($left -notmatch '\.(csv|dat)$') { 64KB })) {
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
