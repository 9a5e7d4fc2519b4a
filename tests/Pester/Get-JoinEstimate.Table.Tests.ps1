BeforeAll {
    . "$PSScriptRoot/../Common.ps1"
    $orders = New-File orders.csv "Customer,Item,Amount`n1,a,10`n1,b,20`n2,a,`n3,a,40`n,a,50`n1,c,60`n"
    $customers = New-File customers.csv "Id,Boss,Amount`n1,2,100`n2,,200`n2,1,300`n"
    $items = New-File items.csv "Code,Kind`na,x`nb,y`nb,x`n"
    $links = 'orders.Customer = customers.Id', 'items.Code = orders.Item'
    $three = @{ Table = $orders, $customers, $items; Link = $links }
}

Describe 'Get-JoinEstimate -Table' {
    It 'joins along links, and names the tables and their files' {
        $join = Get-JoinEstimate @three -WarningVariable warnings
        $join.Estimate, $join.IsExact, $join.Left, $join.Right, $join.LeftSource | Should -Be 5, $true, 'orders', 'customers, items', $orders
        $warnings | Should -BeNullOrEmpty
        (Get-JoinEstimate @three -Exact).Estimate | Should -Be 5
    }
    It 'says in Key, in words and in the view what was joined' {
        $join = Get-JoinEstimate @three
        $join.Key | Should -BeExactly 'orders.Customer = customers.Id and orders.Item = items.Code'
        "$join" | Should -Be "The inner join on $($join.Key) has exactly 5 rows."
        $join | Out-String -Width 200 | Should -BeLike "*$($join.Key)*"
        (Get-JoinEstimate -Table $orders, @{ Path = $orders; Name = 'b' } -On Customer, Item).Key | Should -Be 'orders.(Customer, Item) = b.(Customer, Item)'
        $sketches = 'web', 'vpn', 'staff' | ForEach-Object { 1, 2 | Add-SketchElement -Name $_ }
        (Get-JoinEstimate -Table $sketches).Key | Should -Be 'web = vpn and web = staff'
    }
    It 'adds up the column of the table that -Of names, or of the only one that has it' {
        (Get-JoinEstimate @three -Aggregate Sum -Value Amount -Of Customers).Estimate | Should -Be 800
        (Get-JoinEstimate @three -Aggregate Average -Value Amount -Of orders).Estimate | Should -Be (50 / 3)
        (Get-JoinEstimate @three -Aggregate Sum -Value Boss).Estimate | Should -Be 7
        (Get-JoinEstimate -Table @{ Path = $orders; Value = 'Amount' }, $customers, $items -Link $links -Aggregate Sum).Estimate | Should -Be 50
        { Get-JoinEstimate @three -Aggregate Sum -Value Amount } | Should -Throw "*-Of: 'orders', 'customers'*"
    }
    It 'reads each table in its own way' {
        $packed = Compress-File $items
        $filtered = @{ Path = $orders; Where = 'Amount -ge 20' }
        (Get-JoinEstimate -Table $filtered, $customers, $packed -Link $links).Estimate | Should -Be 2
        $lines = @{ Path = (New-File seen.log "saw 1 buy a`nsaw 2 buy b`n"); Name = 'orders'; Pattern = 'saw (?<Customer>\d) buy (?<Item>\w)' }
        (Get-JoinEstimate -Table $lines, $customers, $items -Link $links).Estimate | Should -Be 5
    }
    It 'takes one file under two names, and two links as a composite key' {
        (Get-JoinEstimate -Table $customers, @{ Path = $customers; Name = 'boss' } -Link 'customers.Boss = boss.Id').Estimate | Should -Be 3
        $again = @{ Path = $orders; Name = 'again' }
        (Get-JoinEstimate -Table $orders, $again -Link 'orders.Customer = again.Customer', 'again.Item = orders.Item').Estimate | Should -Be 5
        { Get-JoinEstimate -Table $orders, $orders -Link 'orders.Item = orders.Item' } | Should -Throw '*a name of its own*'
    }
    It 'counts a row once for each element of an array' {
        $json = New-File orders.json '{"Customer":[1,2],"Item":["a","b","z"]}'
        (Get-JoinEstimate -Table $json, $customers, $items -Link $links).Estimate | Should -Be 9
    }
    It 'joins files and sketches on one key' {
        (Get-JoinEstimate -Table $orders, $orders, $orders -On Item).Estimate | Should -Be 66
        $a, $b = ('a', 'a', 'b' | Add-SketchElement), ('a', 'b', 'b', 'b' | Add-SketchElement)
        (Get-JoinEstimate -Table $a, $b, $b).Estimate | Should -Be 11
        (Get-JoinEstimate -Table $a, $b, @{ Path = $orders; Property = 'Item' } -Aggregate Sum -Value Amount).Estimate | Should -Be 260
    }
    It 'says why a chain needs the files' {
        $sketches = $orders, $customers, $items | ForEach-Object {
            @{ Sketch = Add-SketchElement -Path $_; Name = [IO.Path]::GetFileNameWithoutExtension($_) }
        }
        { Get-JoinEstimate -Table $sketches -Link $links } | Should -Throw '*needs the files*' -ErrorId 'UnsupportedQuery*'
        $unnamed = 1..3 | ForEach-Object { $_ | Add-SketchElement }
        { Get-JoinEstimate -Table $unnamed -Link $links } | Should -Throw '*needs the files*'
    }
    It 'asks for one sketch in place of a table''s groups' {
        $groups, $one = (Add-SketchElement Item -Path $orders -GroupBy Customer), ('a' | Add-SketchElement)
        { Get-JoinEstimate -Table $groups, $one, $one } | Should -Throw '*Merge-SkimSketch*'
    }
    It 'names a link that joins nothing' {
        $null = Get-JoinEstimate -Table $three.Table -Link $links[0], 'items.Kind = orders.Item' -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike "No row of 'orders' finds a partner in 'items'*"
    }
    It 'refuses <Name>' -ForEach @(
        @{ Name = 'one table'; Id = 'InvalidOption'; Command = { Get-JoinEstimate -Table $orders } }
        @{ Name = 'a side beside the tables'; Id = 'InvalidOption'; Command = { Get-JoinEstimate $orders @three } }
        @{ Name = 'the pipeline'; Id = 'InvalidOption'; Command = { $orders | Get-JoinEstimate @three } }
        @{ Name = 'links without tables'; Id = 'InvalidOption'; Command = { Get-JoinEstimate $orders $items -Link $links } }
        @{ Name = 'a key beside the links'; Id = 'InvalidOption'; Command = { Get-JoinEstimate @three -On Item } }
        @{ Name = 'groups'; Id = 'InvalidOption'; Command = { Get-JoinEstimate @three -GroupBy Item } }
        @{ Name = 'an outer join'; Id = 'UnsupportedQuery'; Command = { Get-JoinEstimate @three -JoinType Left } }
        @{ Name = 'a sum of nothing'; Id = 'NoValues'; Command = { Get-JoinEstimate @three -Aggregate Sum } }
        @{ Name = 'a table name for two sides'; Id = 'CannotConvertArgument'; Command = { Get-JoinEstimate $orders $orders -On Item -Of orders } }
    ) {
        $Command | Should -Throw -ErrorId "$Id*"
    }
    It 'takes -Of anywhere on the line' {
        (Get-JoinEstimate -Of Right $orders $customers -LeftOn Customer -RightOn Id -Aggregate Sum -Value Amount).Estimate | Should -Be 800
        (Get-JoinEstimate -Of customers -Aggregate Sum -Value Amount -Link $links -Table $three.Table).Estimate | Should -Be 800
    }
    It 'completes -Of' {
        (TabExpansion2 'Get-JoinEstimate -Table a.csv, logs/b.csv.gz -Of ').CompletionMatches.CompletionText | Should -Be 'a', 'b'
        (TabExpansion2 'Get-JoinEstimate a.csv b.csv -Of ').CompletionMatches.CompletionText | Should -Be 'Left', 'Right'
    }
}
