BeforeAll { . "$PSScriptRoot/../Common.ps1" }

Describe 'Get-JoinEstimate' {
    BeforeAll {
        $orders = New-File orders.csv "User,Amount`nann,1.5`nann,-4`nbob,`ncat,10`n,100`n"
        $staff = New-File staff.csv "User,Pay`nann,7`nbob,1`nbob,2`ndan,50`n"
        $left = Import-Csv $orders | Add-SketchElement User -Value Amount
        $right = Import-Csv $staff | Add-SketchElement User
    }

    It 'counts exactly in several passes, and shows each' {
        $a, $b = (New-File a.csv ("k`n" + (1..9000 -join "`n"))), (New-File b.csv ("k`n" + (8..9500 -join "`n")))
        $shell = [powershell]::Create().AddScript("Import-Module '$Manifest'; Get-JoinEstimate '$a' '$b' -Exact -Memory 64KB")
        $join = $shell.Invoke()
        "$($join.Estimate) $($join.IsExact)" | Should -Be '8993 True'
        $shell.Streams.Progress.StatusDescription | Should -Contain 'Pass 3 of about 4'
        $shell.Dispose()
    }
    It 'warns of a -Value that nothing adds up' {
        $a = New-File valued.csv "k,v`n1,5`n"
        (Invoke-Captured { Get-JoinEstimate $a -On k -Value v }).Warnings | Should -BeLike "*'v'*-Aggregate Sum*"
        (Invoke-Captured { Get-JoinEstimate $a -On k -Value v -Aggregate Sum }).Warnings | Should -BeNullOrEmpty
    }
    It 'counts a <Type> join as SQL does' -ForEach @(
        @{ Type = 'Inner'; Rows = 4; Sum = -2.5 }, @{ Type = 'Left'; Rows = 6; Sum = 107.5 }, @{ Type = 'Right'; Rows = 5; Sum = -2.5 }
        @{ Type = 'Full'; Rows = 7; Sum = 107.5 }, @{ Type = 'Semi'; Rows = 3; Sum = -2.5 }, @{ Type = 'Anti'; Rows = 2; Sum = 110 }
    ) {
        $join = Get-JoinEstimate $left $right -JoinType $Type
        $join.Estimate, $join.LowerBound, $join.UpperBound, $join.IsExact, $join.MatchedKeys | Should -Be $Rows, $Rows, $Rows, $true, 2
        Get-Rows $left $right -JoinType $Type -Aggregate Sum | Should -Be $Sum
        Get-Rows $orders $staff -On User -JoinType $Type | Should -Be $Rows
    }
    It 'leaves empty values out of an average' {
        Get-Rows $left $right -Aggregate Average | Should -Be -1.25
    }
    It 'takes the value from the side that -Of names' {
        $paid = Import-Csv $staff | Add-SketchElement User -Value Pay
        { Get-JoinEstimate $left $paid -Aggregate Sum } | Should -Throw '*-Of*'
        Get-Rows $left $paid -Aggregate Sum -Of Right | Should -Be 17
        Get-Rows $orders $staff -On User -Value Pay -Aggregate Sum -Of Right | Should -Be 17
    }
    It 'says how to get a sum' {
        { Get-JoinEstimate $right -Aggregate Sum } | Should -Throw '*-Value*' -ErrorId 'NoValues,*'
    }
    It 'answers count, sum and average under <_>' -ForEach 'Dyadic', 'Agms' {
        $a = 1..400 | ForEach-Object { @{ k = $_ % 20; v = 3 } } | Add-SketchElement k -Value v -Algorithm $_ -Width 512
        $b = 0..9 | Add-SketchElement -Algorithm $_ -Width 512
        foreach ($case in @{ Count = 200; Sum = 600; Average = 3 }.GetEnumerator()) {
            $join = Get-JoinEstimate $a $b -Aggregate $case.Key -Confidence 0.999
            [Math]::Abs($join.Estimate - $case.Value) | Should -BeLessThan (0.2 * $case.Value)
            $join.LowerBound -le $case.Value -and $case.Value -le $join.UpperBound | Should -BeTrue
        }
        { Get-JoinEstimate $a $b -JoinType Anti } | Should -Throw '*Hybrid*' -ErrorId 'UnsupportedQuery,*'
    }
    It 'shows four sub-joins that add up, inside bounds that widen with confidence' {
        $a, $b = (1..30000 | ForEach-Object { $_ % 9000 } | Add-SketchElement -Memory 16KB), (1..9000 | Add-SketchElement -Memory 32KB)
        $join, $surer = (Get-JoinEstimate $a $b), (Get-JoinEstimate $a $b -Confidence 0.999)
        [Math]::Round($join.DenseDense + $join.DenseSparse + $join.SparseDense + $join.SparseSparse) | Should -Be $join.Estimate
        $surer.LowerBound -lt $join.LowerBound -and $surer.LowerBound -le 29997 -and 29997 -le $surer.UpperBound | Should -BeTrue
    }
    It 'joins a sketch with itself' {
        (Get-JoinEstimate $right).Estimate, ($right | Get-JoinEstimate).Estimate | Should -Be 6, 6
    }
    It 'takes the left side from the pipeline' {
        ($left | Get-JoinEstimate $right -JoinType Anti).Estimate | Should -Be 2
        (Get-Item $orders | Get-JoinEstimate -Right $staff -On User).Estimate | Should -Be 4
    }
    It 'refuses a side that is $null' {
        { Get-JoinEstimate $left $null } | Should -Throw '*null*'
        { Get-JoinEstimate $null $right } | Should -Throw '*null*'
        { $null | Get-JoinEstimate $right } | Should -Throw '*null*'
    }
    It 'pairs column sketches by name' {
        $a, $b = (Import-Csv $orders | Add-SketchElement), (Import-Csv $staff | Add-SketchElement)
        Get-JoinEstimate $a $b | ForEach-Object { "$($_.Left) $($_.Estimate)" } | Should -Be 'User 4'
        ($a | Get-JoinEstimate $b).Estimate | Should -Be 4
        (Get-JoinEstimate $right $a).Right | Should -Be 'User', 'Amount'
        (Get-JoinEstimate $a $b -LeftOn Amount -RightOn Pay).Right | Should -Be 'Pay'
        { Get-JoinEstimate $a $b -On User, Pay } | Should -Throw '*composite*'
    }
    It 'joins two of the column sketches that are piped in' {
        $columns = Add-SketchElement -Path (New-File staff2.csv "Id,Name,Boss`n1,a,`n2,b,1`n3,c,1`n")
        $result = Invoke-Captured { $columns | Get-JoinEstimate -LeftOn Boss -RightOn Id }
        $result.Output.Key, $result.Output.Estimate, $result.Warnings.Count | Should -Be 'Boss = Id', 2, 0
        { $columns | Get-JoinEstimate -LeftOn Boss -RightOn Idd } | Should -Throw "*'Idd'*'Id'*'Name'*" -ErrorId 'PropertyNotFound,*'
        (Invoke-Captured { $columns + $columns[0] | Get-JoinEstimate -LeftOn Boss -RightOn Id }).Warnings | Should -BeLike "*'Id'*not joined*"
    }
    It 'points to Find-JoinKey when no name is shared' {
        $other = New-File other.csv "x,y`n1,2`n"
        { Get-JoinEstimate $orders $other } | Should -Throw '*Find-JoinKey*' -ErrorId 'NoCommonColumn,*'
        { Get-JoinEstimate (Add-SketchElement -Path $orders) (Add-SketchElement -Path $other) } | Should -Throw '*Find-JoinKey*'
    }
    It 'is exact on paths whenever one file fits, be it the longer' {
        $many = New-File many.csv ("k`n" + (1..9000 -join "`n"))
        $few = New-File few.csv ("k,pad`n" + ((1..100 | ForEach-Object { "$_,$('x' * 900)" }) -join "`n"))
        foreach ($join in (Get-JoinEstimate $many $few -On k -Memory 16KB), (Get-JoinEstimate $few $many -On k -Memory 16KB)) {
            $join.Estimate, $join.IsExact | Should -Be 100, $true
        }
    }
    Context 'two large files, which are read at once' {
        BeforeAll {
            $large = New-File large.csv ("k,v`n" + ((1..40000 | ForEach-Object { "key$_,1" }) -join "`n"))
            $text = "k,v`n" + ((20001..70000 | ForEach-Object { "key$_,1" }) -join "`n")
        }
        It 'give the answer of their sketches, and their bad rows' {
            $larger = New-File larger.csv "$text`na,b,c"
            $result = Invoke-Captured { Get-JoinEstimate $large $larger -On k -Memory 16KB }
            $a, $b = $large, $larger | ForEach-Object { Add-SketchElement -Path $_ k -Memory 16KB -ErrorAction Ignore }
            $result.Output[0].Estimate | Should -Be (Get-Rows $a $b)
            "$($result.Errors)" | Should -BeLike '*larger.csv*line 50002*'
        }
        It 'are each read once, at the same time' -Skip:([Environment]::ProcessorCount -lt 2) {
            $said = Get-JoinEstimate $large (New-File larger.csv $text) -On k -Memory 16KB -Verbose 4>&1
            "$($said[0])" | Should -BeLike "Plan: read '*large.csv' by 'k', and at once read '*larger.csv'*"
            $said -match 'rows read' -replace '.*: ' | Should -Be '40,000 rows read.', '50,000 rows read.'
        }
        It 'are exact if the first fits after all' {
            $join = Get-JoinEstimate (New-File repeats.csv ("k,v`n" + "key30000,1`n" * 30000)) (New-File larger.csv $text) -On k -Memory 16KB
            $join.Estimate, $join.IsExact | Should -Be 30000, $true
        }
        It 'fail if the second does' {
            { Get-JoinEstimate $large (New-File open.csv "$text`n`"a,1`n") -On k -Memory 16KB } | Should -Throw -ErrorId 'MalformedFile,*'
        }
    }
    It 'names the remedy when the interval is wider than the estimate' {
        $a, $b = (1..20000 | Add-SketchElement -Memory 16KB), (19990..40000 | Add-SketchElement -Memory 16KB)
        $result = Invoke-Captured { Get-JoinEstimate $a $b }
        "$($result.Warnings)" | Should -BeLike '*wider than the estimate*-Memory 512KB*-Against*'
        $result.Output[0].LowerBound | Should -BeGreaterOrEqual 0
    }
    It 'explains why <A> misses <B>' -ForEach @(
        @{ A = '007'; B = '7'; Remedy = '-KeyType Number' }
        @{ A = 'web01.example.com'; B = 'WEB01'; Remedy = '-KeyPattern' }
        @{ A = 'CORP\ann'; B = 'ann'; Remedy = '-KeyPattern' }
        @{ A = '{8e5b1c52-77a3-4f0e-b6d1-c94a20f3e86b}'; B = '8e5b1c52-77a3-4f0e-b6d1-c94a20f3e86b'; Remedy = '-KeyType Guid' }
    ) {
        (Invoke-Captured { Get-JoinEstimate ($A | Add-SketchElement) ($B | Add-SketchElement) }).Warnings | Should -BeLike "*'$A'*'$B'*$Remedy*"
    }
    It 'does not take a decimal point for a domain name' {
        (Invoke-Captured { Get-JoinEstimate ('1.5' | Add-SketchElement) ('1' | Add-SketchElement) }).Warnings | Should -BeNullOrEmpty
    }
    It 'gives plain values' {
        $json = Get-JoinEstimate $left $right | ConvertTo-Json | ConvertFrom-Json
        $json.Estimate, $json.Left, $json.Confidence | Should -Be 4, 'User', 0.95
    }
    It 'refuses a confidence in percent' {
        { Get-JoinEstimate $left -Confidence 95 } | Should -Throw '*0.95*' -ErrorId 'InvalidOption,*'
    }
}
