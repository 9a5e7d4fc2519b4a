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

Describe 'Find-JoinKey -Path' {
    BeforeAll {
        $folder = Split-Path (New-File 'shop [1]/customers.csv' ("id,age`n" + ((1..200 | ForEach-Object { "$_,$(20 + $_ % 50)" }) -join "`n")))
        $orders = New-File 'shop [1]/orders.csv' ("id,customer_id,units`n" + ((1..600 | ForEach-Object { "$_,$(1 + $_ * 7 % 200),$($_ % 9)" }) -join "`n"))
        $link = 'orders.customer_id = customers.id'
    }

    It 'takes <Way>' -ForEach @(
        @{ Way = 'a folder'; Run = { Find-JoinKey -Path $folder } }
        @{ Way = 'wildcards, and a file twice'; Run = { Find-JoinKey -Path "$TestDrive/shop*/*.csv", "$TestDrive/shop*/orders.csv" } }
        @{ Way = 'literal paths'; Run = { Find-JoinKey -LiteralPath $orders, "$folder/customers.csv" } }
        @{ Way = 'piped files'; Run = { Get-ChildItem -LiteralPath $folder | Find-JoinKey } }
    ) {
        $result = Invoke-Captured $Run
        $result.Errors + $result.Warnings | Should -BeNullOrEmpty
        $result.Output.Link, $result.Output.LeftSource, $result.Output.JoinRows | Should -Be $link, $orders, 600
    }
    It 'links two short, untidy lists by their texts' {
        $found = Find-JoinKey -Path "$Root/examples/data/logons.csv", "$Root/examples/data/staff.csv"
        $found.LeftProperty, $found.RightProperty | Sort-Object | Should -Be 'Login', 'User'
    }
    It 'reads each table once' {
        $said = Find-JoinKey -Path $folder -Verbose 4>&1 | Where-Object { "$_" -like '*rows read*' }
        $said | Should -HaveCount 2
    }
    It 'gives links that Get-JoinEstimate takes' {
        $found = Find-JoinKey -Path $folder
        (Get-JoinEstimate -Table $found.LeftSource, $found.RightSource -Link $found.Link).Estimate | Should -Be $found.JoinRows
    }
    It 'makes a file that is no table an error for that file alone' {
        $notes, $empty = (New-File notes.md "# Notes`n`nThe export of last week.`n"), (New-File empty.csv '')
        [IO.File]::WriteAllBytes("$TestDrive/logo.png", [byte[]](137, 80, 78, 71, 13, 10, 26, 10, 0, 0, 0, 13) * 40)
        $result = Invoke-Captured { Find-JoinKey -Path $notes, "$TestDrive/logo.png", $empty, "$TestDrive/gone.csv", $folder }
        $result.Output.Link | Should -Be $link
        $result.Errors.TargetObject | Split-Path -Leaf | Should -Be 'notes.md', 'logo.png', 'gone.csv'
    }
    It 'tells apart tables of one name' {
        $copy = New-File old/orders.csv ([IO.File]::ReadAllText($orders))
        (Find-JoinKey -LiteralPath $folder, $copy | Where-Object RightTable -EQ customers).LeftTable | Sort-Object |
            Should -Be 'old/orders', 'shop [1]/orders'
    }
    It 'says why there is no link, and lists unlikely ones with -Top' {
        $tables = "$folder/customers.csv", (New-File songs.csv ("id,length`n" + ((1..300 | ForEach-Object { "$_,$($_ % 7)" }) -join "`n")))
        (Invoke-Captured { Find-JoinKey -LiteralPath $tables }).Warnings | Should -BeLike '*-Top.'
        (Invoke-Captured { Find-JoinKey -LiteralPath $orders }).Warnings | Should -BeLike '*two or more tables*'
        Find-JoinKey -LiteralPath $tables -Top 2 | Should -HaveCount 2
    }
    It 'refuses a side beside it, and an algorithm that cannot tell' {
        { Find-JoinKey $orders -Path $folder } | Should -Throw -ErrorId 'InvalidOption,*'
        { Find-JoinKey -Path $folder -Algorithm Agms } | Should -Throw -ErrorId 'UnsupportedQuery,*'
    }
}
