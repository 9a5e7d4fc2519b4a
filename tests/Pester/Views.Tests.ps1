BeforeAll { . "$PSScriptRoot/../Common.ps1" }

Describe 'Default views' {
    BeforeAll {
        function Show($Object) { $Object | Out-String -Width 80 }
        function Get-Headings([string] $Table) { -split [regex]::Match(($Table -replace '\x1B\[[\d;]*m'), '(.*)\r?\n *-{3}').Groups[1].Value }
        $hostile = "evil$([char]27)[2J$([char]0x202E)key"
        $small = $hostile, $hostile, 'b' | Add-SketchElement -Name $hostile
        $large = 1..20000 | ForEach-Object { @{ k = $_; w = 1000000 } } | Add-SketchElement k -Weight w -Memory 16KB
    }

    It 'says exact, or gives a margin and thousands separators' {
        Use-Culture en-US { Show (Get-JoinEstimate $small) } | Should -Match '\b5\b.*exact'
        Use-Culture en-US { Show (Get-JoinEstimate (1..20000 | Add-SketchElement -Memory 16KB)) } | Should -Match '\d\d,\d{3}.*(\u00B1 |\+-)[\d.]+%'
    }
    It 'fits 80 columns, drops no column and escapes control characters: <Name>' -ForEach @(
        @{ Name = 'sketches'; Command = { $small, $large }; Last = 'MemoryUsed' }
        @{ Name = 'estimates'; Command = { $small, $large | Get-JoinEstimate }; Last = 'UpperBound' }
        @{ Name = 'frequencies'; Command = { $small, $large | Get-SketchFrequency }; Last = 'Share' }
        @{ Name = 'join keys'; Command = { $small, $large | Get-JoinKey }; Last = 'Share' }
        @{ Name = 'unmatched keys'; Command = { Get-JoinKey $small ('b' | Add-SketchElement) -Unmatched }; Last = 'Certain' }
        @{ Name = 'group sketches'; Command = { @{ k = 1; g = $hostile } | Add-SketchElement k -GroupBy g }; Last = 'Group' }
        @{ Name = 'groups'; Command = { $hostile, 'b' | ForEach-Object { @{ k = 'b'; g = $_ } } | Add-SketchElement k -GroupBy g | Get-JoinEstimate $small }; Last = 'Bar' }
        @{ Name = 'candidates'; Command = { Find-JoinKey $small $small }; Last = 'Relationship' }
    ) {
        $objects = & $Command 3>$null
        $text = $objects | Out-String -Width 200
        Get-Headings (Show $objects) | Should -Be (Get-Headings $text)
        Get-Headings $text | Should -Contain $Last
        $text + (Show ($objects | Format-List)) + "$objects" | Should -Not -Match '\x1B\[2J|\u202E|SkimSketch\.'
        foreach ($heading in Get-Headings $text) {
            ($objects[0] | Select-Object $heading).$heading | Should -Not -BeNullOrEmpty -Because "$heading is a heading"
        }
    }
    It 'keeps a long key on one line at 120 columns' {
        $key = 'https://shop.example/api/v2/orders/0123456789/lines'
        $sketch = $key | Add-SketchElement -Name $key
        $results = $sketch, (Get-JoinEstimate $sketch), (Get-SketchFrequency $sketch), (Get-JoinKey $sketch),
            (Get-JoinKey $sketch $small -Unmatched 3>$null)
        foreach ($result in $results) { $result | Out-String -Width 120 | Should -Match "(?m)^ *\w.*\d.* $key" }
    }
    It 'sorts by the error, which is a number' {
        $rough, $fine = 16KB, 64KB | ForEach-Object { 1..60000 | Add-SketchElement -Memory $_ -Name "$_" }
        $sorted = $rough, $small, $fine | Get-JoinEstimate | Sort-Object Error
        $sorted.Key | Should -Be $hostile, '65536', '16384'
        $sorted[0].Error, $sorted[2].Error | Should -Be 0, (($sorted[2].UpperBound - $sorted[2].LowerBound) / 2 / $sorted[2].Estimate)
    }
    It 'reads "between 0 and N" when an anti join may be empty' {
        $left, $right = 60000, 90000 | ForEach-Object { 1..$_ | Add-SketchElement -Memory 16KB }
        $anti = Get-JoinEstimate $left $right -JoinType Anti 3>$null
        $anti.IsExact, $anti.LowerBound | Should -Be $false, 0
        $words = "between 0 and $($anti.UpperBound.ToString('N0', [cultureinfo]::InvariantCulture))"
        Use-Culture en-US { Show $anti } | Should -Match "$words "
        "$anti" | Should -Be "The anti join has $words rows, at 95% confidence."
    }
    It 'reads as words in a string, and names enums in JSON' {
        $sketch = 'a', 'a', 'b' | Add-SketchElement -Name User
        "$(Get-JoinEstimate $sketch)" | Should -Be 'The inner join on User has exactly 5 rows.'
        "$(Get-SketchFrequency $sketch -Top 1)" | Should -Be 'a: exactly 2 rows'
        "$(Get-JoinKey $sketch -Top 1)" | Should -Be 'a: 2 rows on the left and 2 on the right'
        $json = Get-JoinEstimate $sketch -JoinType Semi | ConvertTo-Json | ConvertFrom-Json
        $json.JoinType, $json.JoinTypeName, $json.AggregateName | Should -Be 4, 'Semi', 'Count'
        (Find-JoinKey $sketch $sketch | ConvertTo-Json | ConvertFrom-Json).RelationshipName | Should -Be 'ManyToMany'
    }
    It 'names the enums of a sketch in JSON, beside their numbers' {
        $json = New-SkimSketch -Algorithm Agms -KeyType Number | ConvertTo-Json | ConvertFrom-Json
        $json.AlgorithmName, $json.KeyTypeName | Should -Be 'Agms', 'Number'
        $json.Algorithm, $json.KeyType | Should -Be ([int][SkimSketch.SketchAlgorithm]::Agms), ([int][SkimSketch.KeyType]::Number)
    }
    It 'exports a key as it is and no column twice, and offers the key escaped' {
        $top = Get-SketchFrequency $small -Top 1
        $row = $top | ConvertTo-Csv | ConvertFrom-Csv
        $row.Key | Should -BeExactly $hostile
        $row.PSObject.Properties.Name -match 'Bar|Escaped' | Should -BeNullOrEmpty
        Show ($top | Format-Table EscapedKey, Estimate) | Should -BeLike '*evil\u001b`[2J\u202ekey*'
    }
    It 'says when a side is several files' {
        $a, $b, $c = 'a', 'b', 'c' | ForEach-Object { New-File "$_.csv" "k,v`n1,2`n" }
        $note = "The right side is 2 files stacked as one table: 'b.csv', 'c.csv'."
        $stacked = Get-JoinEstimate $a $b, $c -On k
        (Show $stacked), "$stacked", (Show (Get-JoinKey $a $b, $c -On k)) | ForEach-Object { $_ | Should -Match $note }
        Show (Get-JoinEstimate $a $b -On k) | Should -Not -Match 'stacked'
    }
    It 'says which piped file each answer is of' {
        $a, $b, $c = 'a', 'b', 'c' | ForEach-Object { New-File "$_.csv" "k,v`n1,2`n" }
        foreach ($command in 'Get-JoinEstimate', 'Get-JoinKey') {
            Show (Get-Item $a, $b | & $command -Right $c -On k) | Should -Match "(?s)piped file.*a\.csv'.*piped file.*b\.csv'"
        }
    }
    It 'escapes control characters in messages' {
        "$((Invoke-Captured { $hostile | Add-SketchElement -KeyType Number }).Errors)" | Should -BeLike '*evil\u001b*'
    }
}

Describe 'Tab completion' {
    BeforeAll {
        $null = (New-File a.csv "User,User Agent,Bytes`n1,2,3`n"), (New-File b.csv "User,Login`n1,2`n")
        $global:completed = Add-SketchElement -Path TestDrive:/b.csv
        Push-Location $TestDrive
    }
    AfterAll {
        Pop-Location
        Remove-Variable completed -Scope Global
    }

    It 'completes <Line>' -ForEach @(
        @{ Line = 'Add-SketchElement -Path a.csv -Property U'; Expected = 'User', "'User Agent'" }
        @{ Line = 'Import-Csv a.csv | Add-SketchElement -Value B'; Expected = 'Bytes' }
        @{ Line = 'Get-JoinEstimate a.csv b.csv -On '; Expected = 'User' }
        @{ Line = 'Get-JoinEstimate a.csv b.csv -RightOn '; Expected = 'User', 'Login' }
        @{ Line = 'Get-JoinKey $completed -On L'; Expected = 'Login' }
        @{ Line = 'Add-SketchElement -Encoding utf'; Expected = 'utf8', 'utf32' }
    ) {
        (TabExpansion2 $Line $Line.Length).CompletionMatches.CompletionText | Should -Be $Expected
    }
}
