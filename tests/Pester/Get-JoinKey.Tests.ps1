BeforeAll { . "$PSScriptRoot/../Common.ps1" }

Describe 'Get-JoinKey' {
    BeforeAll {
        $left = 'a', 'a', 'a', 'b', 'c', 'c', 'd' | Add-SketchElement
        $right = 'a', 'a', 'b', 'b', 'e' | Add-SketchElement
    }

    It 'lists the keys that make the join large' {
        Get-JoinKey $left $right | ForEach-Object { "$($_.Key) $($_.LeftCount) $($_.RightCount) $($_.JoinRows) $($_.Share) $($_.IsExact)" } |
            Should -Be 'a 3 2 6 0.75 True', 'b 1 2 2 0.25 True'
        ($left | Get-JoinKey $right -Top 1).Key | Should -Be 'a'
    }
    It 'lists unmatched keys, heaviest first' {
        Get-JoinKey $left $right -Unmatched | ForEach-Object { "$($_.Key) $($_.LeftCount) $($_.IsCertain)" } | Should -Be 'c 2 True', 'd 1 True'
    }
    It 'is not certain of a key that it reads off the hash sketch' {
        $large = 1..20000 | Add-SketchElement -Memory 16KB
        $keys = Get-JoinKey (30001..30040 | Add-SketchElement) $large -Unmatched -Top 40 -WarningAction Ignore
        $keys.IsCertain | Should -Contain $false
    }
    It 'reads files' {
        (Get-JoinKey (New-File a.csv "x`n1`n1`n2`n") (New-File b.csv "y`n1`n") -LeftOn x -RightOn y).JoinRows | Should -Be 2
    }
}
