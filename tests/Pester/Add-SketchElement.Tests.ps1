BeforeAll { . "$PSScriptRoot/../Common.ps1" }

Describe 'Add-SketchElement on the pipeline' {
    BeforeAll { $rows = 'User,Status,Bytes,N', 'ann,500,1.5,2', 'bob,200,2,3', 'Ann,503,,1', ',500,8,1' | ConvertFrom-Csv }

    It 'takes the key from <Form>' -ForEach @(
        @{ Form = 'a name'; Property = 'user' }
        @{ Form = 'a script block'; Property = { $_.User } }
        @{ Form = 'an expression'; Property = @{ Expression = { $_.User } } }
        @{ Form = 'a named expression'; Property = @{ n = 'Who'; e = 'User' } }
    ) {
        $s = $rows | Add-SketchElement $Property
        Get-KeyCounts $s | Should -BeExactly 'ann=2 bob=1'
        $s.NullCount | Should -Be 1
    }
    It 'follows a dotted path, but prefers a name with dots' {
        $s = [pscustomobject]@{ a = [pscustomobject]@{ b = 'x' } }, @{ a = @{ b = 'y' }; 'a.b' = 'z' } | Add-SketchElement a.b
        Get-KeyCounts $s | Should -Be 'x=1 z=1'
    }
    It 'keeps the parts of a composite key apart' {
        $s = @{ a = 'a'; b = 'bc' }, @{ a = 'ab'; b = 'c' }, @{ a = 'ab'; b = '' } | Add-SketchElement a, b
        $s.DistinctKeys, $s.NullCount | Should -Be 2, 1
    }
    It 'gives one sketch for each column' {
        $sketches = $rows | Add-SketchElement
        $sketches.Name | Should -Be 'User', 'Status', 'Bytes', 'N'
        $sketches | ForEach-Object Count | Should -Be 3, 4, 3, 4
    }
    It 'reads data rows, dictionaries and deserialized objects' {
        $table = [Data.DataTable]::new()
        $null = $table.Columns.Add('User'), $table.Rows.Add('ann'), $table.Rows.Add([DBNull]::Value)
        $dictionary = [Collections.Generic.Dictionary[string, string]]::new()
        $dictionary['user'] = 'ann'
        $thawed = [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize($rows[0]))
        $s = $table, $dictionary, ([ordered]@{ User = 'ann' }), $thawed | Add-SketchElement User
        (Get-KeyCounts $s), $s.NullCount | Should -Be 'ann=4', 1
    }
    It 'takes a batch as its elements' {
        $path = New-File lines.txt "a`nb`na`n"
        Get-KeyCounts (Get-Content $path -ReadCount 2 | Add-SketchElement) | Should -Be 'a=2 b=1'
        (Add-SketchElement -InputObject $rows -Property User).Count | Should -Be 3
    }
    It 'counts an array key once for each element, and a byte array once' {
        Get-KeyCounts (@{ k = 'a', 'b' }, @{ k = [byte[]](1, 171) } | Add-SketchElement k) | Should -Be '01AB=1 a=1 b=1'
    }
    It 'takes keys out of lines with -Pattern' {
        $lines = 'user=ann ip=1', 'noise', 'user=bob ip=2'
        $s = $lines | Add-SketchElement -Pattern 'user=(\S+)'
        (Get-KeyCounts $s), $s.SkippedCount | Should -Be 'ann=1 bob=1', 1
        Get-KeyCounts ($lines | Add-SketchElement ip -Pattern '(?<user>\w+) ip=(?<ip>\d)') | Should -Be '1=1 2=1'
        Get-KeyCounts ($lines | Add-SketchElement -Pattern 'ann|bob') | Should -Be 'ann=1 bob=1'
    }
    It 'warns when a pattern matches nothing' {
        (Invoke-Captured { 'a', 'b' | Add-SketchElement -Pattern '\d' }).Warnings | Should -BeLike '*matched none of the 2 rows*'
    }
    It 'cuts keys with -KeyPattern' {
        Get-KeyCounts (@{ u = 'CORP\ann' }, @{ u = 'ann' } | Add-SketchElement u -KeyPattern '([^\\]+)$') | Should -Be 'ann=2'
    }
    It 'applies -Weight, -Where and -NullValue' {
        Get-KeyCounts ($rows | Add-SketchElement User -Weight N) | Should -Be 'ann=3 bob=3'
        Get-KeyCounts ($rows | Add-SketchElement User -Where @{ Status = '5*'; N = '1', '9' }) | Should -Be 'Ann=1'
        ($rows | Add-SketchElement User -NullValue BOB).NullCount | Should -Be 2
    }
    It 'feeds a given sketch by the property that it remembers, silently' {
        $s = $rows | Add-SketchElement User
        $rows | Add-SketchElement -Sketch $s | Should -BeNullOrEmpty
        ($rows | Add-SketchElement -Sketch $s -PassThru).Count | Should -Be 9
    }
    It 'gives an empty sketch for no rows' {
        $s = @() | Add-SketchElement User
        $s.Name, $s.Count | Should -Be 'User', 0
    }
    It 'emits independent snapshots with -Every' {
        1..7 | Add-SketchElement -Every 3 | ForEach-Object Count | Should -Be 3, 6, 7
        @(1..6 | Add-SketchElement -Every 3) | ForEach-Object Count | Should -Be 3, 6
    }
    It 'emits with the first row after each interval' {
        $snapshots = & { 1; Start-Sleep -Milliseconds 150; 2 } | Add-SketchElement -Every 0:0:0.1
        $snapshots[-1].Count | Should -Be 2
        1..50 | Add-SketchElement -Every 1:0:0 | ForEach-Object Count | Should -Be 50
    }

    Context 'bad input' {
        It 'refuses a property that no row has, nearest name first, and warns at the first row' {
            $s = 'x' | Add-SketchElement
            $warnings = [Collections.Generic.List[object]]::new()
            { $rows | Add-SketchElement Statsu -Sketch $s 3>&1 | ForEach-Object { $warnings.Add($_) } } |
                Should -Throw "*'Statsu'. Choose from: 'Status'*" -ErrorId 'PropertyNotFound,*'
            $warnings.Count, $s.Count, $s.NullCount | Should -Be 1, 1, 0
        }
        It 'points to -Path when a path leads nowhere in piped files' {
            { Get-Item $Manifest | Add-SketchElement Name.First -WarningAction Ignore } | Should -Throw '*use -Path*'
        }
        It 'lists the columns when a sketch has no property' {
            { $rows | Add-SketchElement -Sketch (New-SkimSketch) } | Should -Throw "*'User', 'Status'*" -ErrorId 'PropertyRequired,*'
        }
        It 'reports ten bad rows, then a summary' {
            $result = Invoke-Captured { 1..25 | ForEach-Object { @{ k = 'a'; w = if ($_ -gt 20) { 2 } else { 1.5 } } } | Add-SketchElement k -Weight w }
            $result.ErrorIds | Should -Be (@('InvalidWeight') * 10 + 'MoreBadRows')
            "$($result.Errors[1])" | Should -BeLike "Row 2: 'w' is '1.5'*"
            $result.Output[0].Count, $result.Output[0].SkippedCount | Should -Be 10, 20
        }
        It 'never reads 1,5 as 15' {
            $result = Invoke-Captured { @{ k = 'a'; v = '1,5' } | Add-SketchElement k -Value v }
            "$($result.Errors)" | Should -BeLike "*'1,5'*-Culture*"
            $s = @{ k = 'a'; v = '1,5' } | Add-SketchElement k -Value v -Culture de-DE
            Get-Rows $s $s -Aggregate Sum | Should -Be 1.5
        }
        It 'refuses an overflow and keeps the sketch' {
            $s = @{ k = 'a'; w = [long]::MaxValue } | Add-SketchElement k -Weight w
            { @{ k = 'b'; w = 1 } | Add-SketchElement k -Weight w -Sketch $s } | Should -Throw -ErrorId 'CountOverflow,*'
            $s.Count | Should -Be ([long]::MaxValue)
        }
        It 'stops a pattern that runs away' {
            $s = New-SkimSketch
            { @('a' * 60 + '!') * 3 | Add-SketchElement -Sketch $s -Pattern '^(a|aa)+\1$' -ErrorAction SilentlyContinue } |
                Should -Throw -ErrorId 'PatternTimeout,*'
            $s.Count | Should -Be 0
        }
        It 'does not take a path for a property of no rows' {
            { Add-SketchElement a.csv } | Should -Throw '*-Path*' -ErrorId 'InvalidOption,*'
            { 1 | Add-SketchElement -Path a.csv } | Should -Throw '*not from both*' -ErrorId 'InvalidOption,*'
        }
        It 'refuses a malformed pattern' {
            { 'a' | Add-SketchElement -Pattern '(' } | Should -Throw -ErrorId 'InvalidPattern,*'
        }
        It 'counts a failing script block as a bad row' {
            $result = Invoke-Captured { 1, 0 | Add-SketchElement { 4 / $_ } }
            $result.ErrorIds, $result.Output[0].Count, $result.Output[0].SkippedCount | Should -Be 'InvalidKey', 1, 1
        }
        It 'refuses a creation parameter beside -Sketch' {
            { 1 | Add-SketchElement -Sketch (New-SkimSketch) -Memory 1MB } | Should -Throw '*-Memory*' -ErrorId 'InvalidOption,*'
        }
        It 'takes keys outside -DomainBits for bad rows' {
            $result = Invoke-Captured { 255, 256, -1, 'x' | Add-SketchElement -Algorithm Dyadic -DomainBits 8 }
            $result.Output[0].Count, $result.Output[0].SkippedCount | Should -Be 1, 3
        }
    }
}
