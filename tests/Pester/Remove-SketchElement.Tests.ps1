BeforeAll { . "$PSScriptRoot/../Common.ps1" }

Describe 'Remove-SketchElement' {
    It 'undoes Add-SketchElement under <_>' -ForEach 'Hybrid', 'Dyadic', 'Agms' {
        $s = 1..3000 | Add-SketchElement -Algorithm $_ -Memory 16KB
        1..3000 | Remove-SketchElement -Sketch $s | Should -BeNullOrEmpty
        $s.Count, (Get-Rows $s $s) | Should -Be 0, 0
    }
    It 'removes the rows of a file, by the remembered property' {
        $s = Add-SketchElement -Path (New-File all.csv "k,v`na,1`nb,2`na,4`n") -Property k -Value v
        $after = Remove-SketchElement -Sketch $s -Path (New-File gone.csv "k,v`na,1`n") -Value v -PassThru
        (Get-KeyCounts $after), (Get-Rows $s $s -Aggregate Sum) | Should -Be 'a=1 b=1', 6
    }
    It 'takes a removal before its insertion' {
        $s = New-SkimSketch
        'a' | Remove-SketchElement -Sketch $s
        'a', 'a' | Add-SketchElement -Sketch $s
        Get-KeyCounts $s | Should -Be 'a=1'
    }
    It 'warns of a net negative count, and does not clamp' {
        $s = New-SkimSketch
        'a' | Remove-SketchElement -Sketch $s
        $result = Invoke-Captured { Get-JoinEstimate $s ('a' | Add-SketchElement) }
        $result.Output[0].Estimate | Should -Be -1
        $result.Warnings | Should -BeLike '*net negative*'
    }
}
