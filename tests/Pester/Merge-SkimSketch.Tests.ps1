BeforeAll { . "$PSScriptRoot/../Common.ps1" }

Describe 'Merge-SkimSketch' {
    It 'makes a new sketch and leaves the inputs' {
        $a, $b = ('x', 'y' | Add-SketchElement), ('y' | Add-SketchElement)
        $merged = $a, $b | Merge-SkimSketch -Name both
        'z' | Add-SketchElement -Sketch $merged
        $merged.Name, (Get-KeyCounts $merged), $a.Count, $b.Count | Should -Be 'both', 'y=2 x=1 z=1', 2, 1
    }
    It 'subtracts' {
        Get-KeyCounts (Merge-SkimSketch ('x', 'y', 'y' | Add-SketchElement) -Subtract ('x', 'y' | Add-SketchElement)) | Should -Be 'y=1'
    }
    It 'merges columns by name' {
        $merged = 1..3 | ForEach-Object { [pscustomobject]@{ a = $_; b = 0 } | Add-SketchElement } | Merge-SkimSketch
        $merged.Name | Should -Be 'a', 'b'
        $merged.DistinctKeys | Should -Be 3, 1
    }
    It 'never mixes columns silently' {
        $a, $b = [pscustomobject]@{ a = 1; b = 2 } | Add-SketchElement
        (Invoke-Captured { Merge-SkimSketch $a, $b }).Warnings | Should -BeLike '*different columns*-Name*'
        $named = Invoke-Captured { Merge-SkimSketch $a, $b -Name all }
        $named.Output[0].Count, $named.Warnings.Count | Should -Be 2, 1
    }
    It 'warns when one name joins two columns, or only some rows have values' {
        $row = @{ a = 1; b = 2 }
        (Invoke-Captured { 'a', 'b' | ForEach-Object { $row | Add-SketchElement $_ -Name web } | Merge-SkimSketch }).Warnings | Should -BeLike "*'a' and 'b'*"
        (Invoke-Captured { Merge-SkimSketch ($row | Add-SketchElement a), ($row | Add-SketchElement a -Value b) }).Warnings | Should -BeLike '*-Value*'
    }
    It 'merges different memories at the smaller' {
        $merged = Merge-SkimSketch (1..9000 | Add-SketchElement -Memory 16KB), (1..9000 | Add-SketchElement -Memory 64KB)
        $merged.Memory, $merged.Count | Should -Be 16KB, 18000
    }
    It 'takes nothing from an empty sketch' {
        (Merge-SkimSketch (New-SkimSketch -Memory 16KB), (1..9000 | Add-SketchElement)).IsExact | Should -BeTrue
    }
    It 'names the setting and both values when <Text> differs' -ForEach @(
        @{ Options = @{ Seed = 5 }; Text = '-Seed is 5 in*and 1399548269' }
        @{ Options = @{ CaseSensitive = $true }; Text = '-CaseSensitive is True in*and False' }
        @{ Options = @{ KeyType = 'Number' }; Text = '-KeyType is Number in*and Text' }
        @{ Options = @{ Algorithm = 'Agms' }; Text = '-Algorithm is Agms in*and Hybrid' }
    ) {
        { Merge-SkimSketch (1 | Add-SketchElement @Options), (1 | Add-SketchElement) } | Should -Throw "*$Text*" -ErrorId 'IncompatibleSketches,*'
    }
    It 'says what it got instead of a sketch' {
        { 'a.sketch' | Merge-SkimSketch } | Should -Throw '*Import-SkimSketch*' -ErrorId 'NotASketch,*'
    }
}
