BeforeAll { . "$PSScriptRoot/../Common.ps1" }

Describe 'Import-SkimSketch' {
    It 'gives back a <_> sketch that goes on as the original does' -ForEach 'Hybrid', 'Dyadic', 'Agms' {
        $rows = 1..3000 | ForEach-Object { @{ k = $_ * $_ % 2003; v = $_ } }
        $original = $rows | Add-SketchElement k -Value v -Algorithm $_ -Memory 16KB -Seed 9 -KeyType Number -Name mine
        $original | Export-SkimSketch TestDrive:/one.sketch
        $copy = Import-SkimSketch TestDrive:/one.sketch
        $rows | Add-SketchElement -Sketch $original, $copy -Value v
        $answers = $original, $copy | Get-JoinEstimate -Aggregate Sum -WarningAction Ignore | ForEach-Object { ConvertTo-Json $_ }
        $answers[1] | Should -Be $answers[0]
        $copy.Name, $copy.Count | Should -Be 'mine', 6000
    }
    It 'takes wildcards, literal paths and piped files' {
        [pscustomobject]@{ a = 1; b = 2 } | Add-SketchElement | Export-SkimSketch -LiteralPath 'TestDrive:/set/[1].sketch' -Force
        New-SkimSketch c | Export-SkimSketch TestDrive:/set/z.sketch
        (Import-SkimSketch TestDrive:/set/*.sketch).Name | Should -Be 'a', 'b', 'c'
        (Get-ChildItem TestDrive:/set/*.sketch | Import-SkimSketch).Name | Sort-Object | Should -Be 'a', 'b', 'c'
        (Import-SkimSketch -LiteralPath 'TestDrive:/set/[1].sketch').Name | Should -Be 'a', 'b'
    }
    It 'says that a file is <Id>, and opens the others' -ForEach @(
        @{ Id = 'TruncatedSketchFile'; Spoil = { $args[0][0..40] } }
        @{ Id = 'DamagedSketchFile'; Spoil = { $args[0][30] = $args[0][30] -bxor 1; $args[0] } }
        @{ Id = 'ForeignSketchFile'; Spoil = { 97..120 } }
    ) {
        1..9 | Add-SketchElement | Export-SkimSketch TestDrive:/good.sketch
        [IO.File]::WriteAllBytes("$TestDrive/bad.sketch", (& $Spoil ([IO.File]::ReadAllBytes("$TestDrive/good.sketch"))))
        $result = Invoke-Captured { Import-SkimSketch TestDrive:/bad.sketch, TestDrive:/good.sketch }
        $result.ErrorIds, $result.Output.Count | Should -Be $Id, 1
    }
}
