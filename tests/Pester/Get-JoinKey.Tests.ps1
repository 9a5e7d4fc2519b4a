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
    It 'is certain only of keys that truly have no partner, and warns of the rest' {
        $large = 1..20000 | Add-SketchElement -Memory 16KB
        $result = Invoke-Captured { Get-JoinKey (19801..20200 | Add-SketchElement) $large -Unmatched -All }
        $certain = $result.Output | Where-Object IsCertain | ForEach-Object { [int]$_.Key }
        ($certain | Measure-Object -Minimum).Minimum | Should -BeGreaterThan 20000
        $result.Warnings | Should -BeLike '*may lack keys*'
    }
    It 'goes back to the files for names that the sketch did not keep' {
        $all, $most = (New-File all.csv ("k`n" + (1..20000 -join "`n"))), (New-File most.csv ("k`n" + (1..19997 -join "`n")))
        (Get-JoinKey $all $most -On k -Unmatched).Key | Should -Be 19998, 19999, 20000
    }
    It 'says how many keys the default left out, and lists them with -All' {
        $many, $few = (1..25 | Add-SketchElement), (1..12 | Add-SketchElement)
        (Invoke-Captured { Get-JoinKey $many $few -Unmatched }).Warnings | Should -BeLike '*There are 3 more*'
        $ranking = Invoke-Captured { Get-JoinKey $many $few 6>&1 }
        "$($ranking.Output[-1])" | Should -BeLike '*There are 2 more*'
        $ranking.Warnings | Should -BeNullOrEmpty
        @(Get-JoinKey $many $few -Unmatched -All 3>&1).Key | Should -Be (13..25)
        @(Get-JoinKey $many $few -Top 2 3>&1 6>&1).Count | Should -Be 2
        { Get-JoinKey $many $few -All -Top 2 } | Should -Throw '*-Top cannot go with -All*'
    }
    It 'accounts for the empty keys of an anti join' {
        (Invoke-Captured { Get-JoinKey ('a', '', '', 'c' | Add-SketchElement) $right -Unmatched }).Warnings | Should -BeLike '2 left row*'
    }
    It 'says when a whole list has keys that are cut short' {
        $long = ('x' * 256), ('x' * 257), 'a' | Add-SketchElement
        (Invoke-Captured { Get-JoinKey $long $right -Unmatched }).Warnings | Should -BeLike '1 of the listed keys are cut*'
    }
    It 'refuses keys of different lengths' {
        { Get-JoinKey a.csv b.csv -LeftOn x, y -RightOn x } | Should -Throw '*-LeftOn names 2*'
    }
    It 'reads files' {
        (Get-JoinKey (New-File a.csv "x`n1`n1`n2`n") (New-File b.csv "y`n1`n") -LeftOn x -RightOn y).JoinRows | Should -Be 2
    }
}
