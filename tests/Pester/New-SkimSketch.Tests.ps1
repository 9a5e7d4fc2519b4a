BeforeAll { . "$PSScriptRoot/../Common.ps1" }

Describe 'New-SkimSketch' {
    It 'makes an empty, exact sketch' {
        $s = New-SkimSketch clients
        "$($s.Name) $($s.Algorithm) $($s.Count) $($s.NullCount) $($s.SkippedCount) $($s.DistinctKeys) $($s.IsExact) $($s.Memory)" |
            Should -Be "clients Hybrid 0 0 0 0 True $(4MB)"
    }
    It 'gives a type that scripts can name' {
        & { param([SkimSketch.Sketch] $Sketch) $Sketch.Name } (New-SkimSketch typed) | Should -Be 'typed'
    }
    It 'refuses -Memory <_>' -ForEach 0, -1, 4, (16KB - 1), (1GB + 1) {
        { New-SkimSketch -Memory $_ } | Should -Throw '*16KB to 1GB*' -ErrorId 'MemoryOutOfRange,*'
    }
    It 'refuses options that do not apply: <Text>' -ForEach @(
        @{ Options = @{ Width = 100 }; Text = '-Memory' }
        @{ Options = @{ DomainBits = 8 }; Text = 'Dyadic' }
        @{ Options = @{ Algorithm = 'Dyadic'; DomainBits = 65 }; Text = '1 to 64' }
        @{ Options = @{ Algorithm = 'Agms'; Width = 0 }; Text = 'at least 1' }
        @{ Options = @{ Algorithm = 'Agms'; Width = 100000000 }; Text = '1GB' }
    ) {
        { New-SkimSketch @Options } | Should -Throw "*$Text*" -ErrorId 'InvalidOption,*'
    }
    It 'sizes Agms at 256 by 5 unless told' {
        $s = New-SkimSketch -Algorithm Agms
        $s.Width, $s.Depth | Should -Be 256, 5
        (New-SkimSketch -Algorithm Agms -Memory 1MB -Width 7).Width | Should -Be 7
    }
    It 'keeps <_> within -Memory' -ForEach 'Hybrid', 'Dyadic', 'Agms' {
        (1..5000 | Add-SketchElement -Algorithm $_ -Memory 32KB).MemoryUsed | Should -BeLessOrEqual 32KB
    }

    Context '-Against' {
        BeforeAll { $small = 1..500 | ForEach-Object { $_ * 7 } | Add-SketchElement }
        It 'joins a large stream exactly, after deletions and merges' {
            $a = 1..20000 | Add-SketchElement -Memory 16KB -Against $small
            $b = 1..20000 | Add-SketchElement -Memory 16KB -Against $small
            1..70 | Remove-SketchElement -Sketch $b
            $join = Get-JoinEstimate (Merge-SkimSketch $a, $b) $small
            $a.IsExact, $join.IsExact, $join.Estimate | Should -Be $false, $true, 990
        }
        It 'refuses a sketch that is not exact' {
            { New-SkimSketch -Against (1..5000 | Add-SketchElement -Memory 16KB) } | Should -Throw -ErrorId 'SketchNotExact,*'
        }
        It 'refuses to merge with a sketch against other keys' {
            $other = 1..20000 | Add-SketchElement -Memory 16KB -Against (1, 2 | Add-SketchElement)
            { Merge-SkimSketch $other, (New-SkimSketch -Against $small) } | Should -Throw '*-Against*' -ErrorId 'IncompatibleSketches,*'
        }
    }
}
