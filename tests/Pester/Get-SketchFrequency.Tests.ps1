BeforeAll { . "$PSScriptRoot/../Common.ps1" }

Describe 'Get-SketchFrequency' {
    BeforeAll { $s = 'Ann', 'ANN', 'ann', 'bob', 'bob', 'cat' | Add-SketchElement }

    It 'lists every key with -All, or warns that it cannot' {
        $exact = 1..5000 | Add-SketchElement
        $all = Invoke-Captured { Get-SketchFrequency $exact -All }
        ($all.Output.Key | Measure-Object -Sum).Sum | Should -Be 12502500
        $all.Warnings | Should -BeNullOrEmpty
        "$(@(Get-SketchFrequency $exact 6>&1)[-1])" | Should -BeLike '*There are 4,990 more*'
        (Invoke-Captured { 1..5000 | Add-SketchElement -Memory 16KB | Get-SketchFrequency -All }).Warnings[0] | Should -BeLike '*may be missing*'
    }
    It 'lists the heaviest keys as they were first written' {
        $top = $s | Get-SketchFrequency -Top 2
        $top.Key | Should -BeExactly 'Ann', 'bob'
        $top[0].Estimate, $top[0].LowerBound, $top[0].UpperBound, $top[0].IsExact, $top[0].Share | Should -Be 3, 3, 3, $true, 0.5
    }
    It 'lists all keys from -Threshold up' {
        (Get-SketchFrequency $s -Threshold 2).Key | Should -Be 'ann', 'bob'
        @(Get-SketchFrequency (1..30 | Add-SketchElement) -Threshold 1).Count | Should -Be 30
    }
    It 'warns when keys at -Threshold may be missing' {
        $large = 1..9000 | Add-SketchElement -Memory 16KB
        (Invoke-Captured { Get-SketchFrequency $large -Threshold 2 }).Warnings | Should -BeLike '*may be missing*'
        (Invoke-Captured { Get-SketchFrequency $large -Threshold 1000 }).Warnings | Should -BeNullOrEmpty
    }
    It 'counts given keys' {
        (Get-SketchFrequency $s -Key BOB, nobody).Estimate | Should -Be 2, 0
        (Get-SketchFrequency (@{ a = 1; b = 2 } | Add-SketchElement a, b) -Key (1, 2)).Estimate | Should -Be 1
    }
    It 'names a key that turns heavy late, also after merge and export, under <_>' -ForEach 'Hybrid', 'Dyadic' {
        $late = (1..20000) + @('Latecomer') * 6000 | Add-SketchElement -Algorithm $_ -Memory $(if ($_ -eq 'Hybrid') { 16KB } else { 256KB })
        Merge-SkimSketch $late, $late | Export-SkimSketch TestDrive:/late.sketch
        $top = Import-SkimSketch TestDrive:/late.sketch | Get-SketchFrequency -Top 1
        $top.Key | Should -BeExactly 'Latecomer'
        [Math]::Abs($top.Estimate - 12000) | Should -BeLessThan 200
    }
    It 'shows a key whose name was not kept as such' {
        $key = 'secret' | Add-SketchElement -NoKeyNames | Get-SketchFrequency
        $key.Key | Should -BeLike '(name not kept*'
        $key.HasName, $key.Estimate | Should -Be $false, 1
    }
    It 'says that Agms cannot list keys' {
        { 1 | Add-SketchElement -Algorithm Agms | Get-SketchFrequency } | Should -Throw -ErrorId 'UnsupportedQuery,*'
    }
}
