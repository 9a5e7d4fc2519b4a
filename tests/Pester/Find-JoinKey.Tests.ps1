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
    It 'finds an integer key that few customers use, above dates and row numbers' {
        $day = { ([datetime]'2026-01-01').AddDays($args[0] % 365).ToString('s') }
        $sales = New-File sales.csv ("id,day,buyer`n" + ((1..1000 | ForEach-Object { "$_,$(& $day $_),$(1 + $_ % 300 * 33)" }) -join "`n"))
        $buyers = New-File buyers.csv ("id,since`n" + ((1..10000 | ForEach-Object { "$_,$(& $day $_)" }) -join "`n"))
        $best = Find-JoinKey $sales $buyers -Top 1
        $best.LeftProperty, $best.RightProperty | Should -Be 'buyer', 'id'
    }
    It 'takes column sketches, also from the pipeline' {
        $best = Import-Csv $people | Add-SketchElement | Find-JoinKey (Import-Csv $orders | Add-SketchElement) -Top 1
        $best.LeftProperty, "$($best.Relationship)" | Should -Be 'Login', 'OneToMany'
    }
    It 'warns when no columns share a value' {
        (Invoke-Captured { Find-JoinKey $orders (New-File none.csv "a,b`nx,y`n") }).Warnings | Should -BeLike 'No two columns*'
    }
}
