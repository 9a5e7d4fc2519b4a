BeforeAll { . "$PSScriptRoot/../Common.ps1" }

Describe 'Find-JoinKey' {
    BeforeAll {
        $orders = New-File orders.csv ("Row,Year,Flag,Buyer`n" + ((1..600 | ForEach-Object { "$_,$(2020 + $_ % 5),$($_ % 2),u$($_ % 150)" }) -join "`n"))
        $people = New-File people.csv ("Row,Year,Flag,Login`n" + ((1..200 | ForEach-Object { "$_,$(2020 + $_ % 5),$($_ % 2),u$($_ - 1)" }) -join "`n"))
    }

    It 'ranks a real key above row numbers, years and flags of the same name' {
        $best = Find-JoinKey $orders $people -Top 1
        $best.LeftProperty, $best.RightProperty, $best.MatchedKeys, $best.LeftCoverage, $best.RightCoverage, "$($best.Relationship)", $best.JoinRows |
            Should -Be 'Buyer', 'Login', 150, 1, 0.75, 'ManyToOne', 600
    }
    It 'takes column sketches, also from the pipeline' {
        $best = Import-Csv $people | Add-SketchElement | Find-JoinKey (Import-Csv $orders | Add-SketchElement) -Top 1
        $best.LeftProperty, "$($best.Relationship)" | Should -Be 'Login', 'OneToMany'
    }
    It 'warns when no columns share a value' {
        (Invoke-Captured { Find-JoinKey $orders (New-File none.csv "a,b`nx,y`n") }).Warnings | Should -BeLike 'No two columns*'
    }
}
