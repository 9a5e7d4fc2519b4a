BeforeAll { . "$PSScriptRoot/../Common.ps1" }

Describe 'Add-SketchElement -Path' {
    It 'reads <Name>, plain and gzipped' -ForEach @(
        @{ Name = 'bars.csv'; Text = "Id|User`n1|ann`n2|bob`n3|ann" }
        @{ Name = 'trailing.csv'; Text = "Id,User`r`n1,ann,`r`n`r`n2,bob,`r`n,,`r`n3,ann,`r`n" }
        @{ Name = 'reordered.csv'; Text = "Id,User`n1,ann`nUser,Id`nbob,2`nann,3`n" }
        @{ Name = 'titled.csv'; Text = "Report of logons`n`n Id ; USER `n1;ann`n2;bob`n3;ann`n" }
        @{ Name = 'open-iis.log'; Text = "#Software: IIS`r`n#Fields: id User`r`n1 ann`r`n2 -`r`n#Fields: User id`r`nbob 3`r`nann 4`r`n" + "`0" * 5000 }
        @{ Name = 'zeek.log'; Text = "#separator \x09`n#fields`tts`tUser`n#types`ttime`tset[string]`n1`tann,bob`n2`t(empty)`n3`t\x61nn`n#close`t1`n" }
        @{ Name = 'lines.json'; Text = '{"User":"ann"}', '{"x":{"User":"no"},"user":"b\u006fb"}', '{"User":"ann"}' -join "`n" }
        @{ Name = 'pretty.json'; Text = "{`n `"User`": `"ann`"`n}`n{`n `"User`": [`"bob`",`n`"ann`"]`n}" }
    ) {
        $path = New-File $Name $Text
        foreach ($file in $path, (Compress-File $path)) {
            Get-KeyCounts (Add-SketchElement -Path $file -Property User -ErrorAction Stop -WarningAction Ignore) | Should -Be 'ann=2 bob=1'
        }
    }
    It 'detects code page <Page>, with a mark: <Mark>' -ForEach @(
        @{ Page = 65001; Mark = $true }, @{ Page = 1200; Mark = $true }, @{ Page = 1200; Mark = $false }
        @{ Page = 1201; Mark = $false }, @{ Page = 12000; Mark = $true }, @{ Page = 1252; Mark = $false }
    ) {
        $encoding, $name = [Text.Encoding]::GetEncoding($Page), "Jos$([char]0xE9)$([char]0x20AC)"
        $bytes = $encoding.GetBytes("Id,User`n" + "1,ann`n" * 100000 + "2,$name`n")
        [IO.File]::WriteAllBytes("$TestDrive/encoded.csv", [Linq.Enumerable]::ToArray([Linq.Enumerable]::Concat([byte[]]@(if ($Mark) { $encoding.GetPreamble() }), $bytes)))
        Get-KeyCounts (Add-SketchElement -Path TestDrive:/encoded.csv -Property User) | Should -Be "ann=100000 $name=1"
    }
    It 'warns when Windows-1252 is an unlikely guess, and only then' {
        $cyrillic = New-File cyrillic.csv "k,v`n$(-join [char[]](0x416, 0x435, 0x43D, 0x44F)),1`n" ([Text.Encoding]::GetEncoding(1251))
        $german = New-File german.csv "k,v`nGr$([char]0xF6)$([char]0xDF)e,1`n" ([Text.Encoding]::GetEncoding(1252))
        $warnings = (Invoke-Captured { Add-SketchElement -Path $cyrillic, $german -Property k }).Warnings
        $warnings | Should -HaveCount 1
        $warnings[0] | Should -BeLike '*cyrillic.csv*-Encoding*'
    }
    It 'finds the header of <Name> with no property to go by' -ForEach @(
        @{ Name = 'bad-last-row.csv'; Text = "id,note`n1,ok`n2,ok`n3,a,b,c`n"; Columns = 'id=2 note=2' }
        @{ Name = 'bars-in-values.csv'; Text = "sub`nauth0|1`nauth0|2`nauth0|3`n"; Columns = 'sub=3' }
        @{ Name = 'addresses.csv'; Text = "To`na@x;b@x`nc@x;d@x`ne@x;f@x`n"; Columns = 'To=3' }
        @{ Name = 'unnamed.csv'; Text = "id,,`n1,a,b`n2,c,d`nid,,`n3,e,f`n"; Columns = 'id=3 H2=3 H3=3' }
        @{ Name = 'short-rows.csv'; Text = "id,name,note`n1,a`n2,b`n3,c`n4,d,z`n"; Columns = 'id=4 name=4 note=1' }
        @{ Name = 'wide-title.csv'; Text = "Generated:,2026-01-01`n`nid,name,team`n1,a,b`n2,c,d`n"; Columns = 'id=2 name=2 team=2' }
        @{ Name = 'years.csv'; Text = "Report`nland,2025,2026`na,1,2`nb,3,4`n"; Columns = 'land=2 2025=2 2026=2' }
        @{ Name = 'names.txt'; Text = "CN=a,DC=c`nCN=b,DC=c`nCN=c,DC=c`n"; Columns = '=3' }
    ) {
        "$(Add-SketchElement -Path (New-File $Name $Text) -ErrorAction SilentlyContinue | ForEach-Object { "$($_.Name)=$($_.Count)" })" | Should -Be $Columns
    }
    It 'warns when it takes a row for a reordered header' {
        (Invoke-Captured { Add-SketchElement -Path (New-File swap.csv "from,to`na,b`nto,from`nc,d`n") from }).Warnings | Should -BeLike '*another order*'
    }
    It 'sums a file without rows to zero' {
        foreach ($text in '', "k,v`n") {
            $s = Add-SketchElement -Path (New-File quiet.csv $text) -Property k -Value v
            $s.Name, (Get-Rows $s $s -Aggregate Sum) | Should -Be 'k', 0
        }
    }
    It 'obeys -Encoding, -Delimiter, -Header and -NoHeader' {
        $name = [string][char]0x416
        $path = New-File cyrillic.txt "1:$name`n" ([Text.Encoding]::GetEncoding(1251))
        Get-KeyCounts (Add-SketchElement -Path $path -Encoding windows-1251 -Delimiter : -Header Id, User -Property User) | Should -Be "$name=1"
        (Add-SketchElement -Path $path -Delimiter : -NoHeader).Name | Should -Be 'H1', 'H2'
    }
    It 'gives the sketch that the pipeline gives: <Name>' -ForEach @(
        @{ Name = 'one key'; Options = @{ Property = 'k' } }
        @{ Name = 'composite, weighted'; Options = @{ Property = 'k', 'w'; Weight = 'w' } }
        @{ Name = 'filtered, with values'; Options = @{ Property = 'k'; Value = 'v'; Where = @{ w = '[12]' }; NullValue = 'K7' } }
        @{ Name = 'cut'; Options = @{ Property = 'k'; KeyPattern = '\d\d+' } }
        @{ Name = 'script block'; Options = @{ Property = { $_.k + $_.w } } }
        @{ Name = 'every column'; Options = @{} }
    ) {
        $path = New-File same.csv ("k,w,v`n" + ((1..4000 | ForEach-Object { "`"K$($_ * $_ % 3001)`",$($_ % 4),$($_ % 50).25" }) -join "`n"))
        Add-SketchElement -Path $path -Memory 16KB @Options | Export-SkimSketch TestDrive:/file.sketch
        Import-Csv $path | Add-SketchElement -Memory 16KB @Options | Export-SkimSketch TestDrive:/piped.sketch
        (Get-FileHash TestDrive:/file.sketch).Hash | Should -Be (Get-FileHash TestDrive:/piped.sketch).Hash
    }
    It 'takes a file object for the one file <_>' -ForEach 'a`b', 'a``b', 'a```b', 'a`[1]', 'a``[1]`' {
        $file = [IO.FileInfo](New-File "ticks/$_.csv" "k`n$_`n")
        Get-KeyCounts (Add-SketchElement -Path $file -Property k) | Should -Be "$_=1"
        Get-Rows $file $file -On k | Should -Be 1
        $saved = [IO.FileInfo]"$($file.FullName).sketch"
        'x' | Add-SketchElement | Export-SkimSketch $saved
        [IO.File]::Exists($saved.FullName) | Should -BeTrue
        (Import-SkimSketch $saved).Count | Should -Be 1
    }
    It 'follows wildcards, brackets and the current location' {
        $null = (New-File 'logs/a[1].csv' "k`nx`n"), (New-File logs/b.csv "k`ny`n")
        Push-Location TestDrive:/logs
        try {
            Get-KeyCounts (Add-SketchElement -Path *.csv, b.csv -Property k) | Should -Be 'x=1 y=1'
            Get-KeyCounts (Add-SketchElement -LiteralPath 'a[1].csv' -Property k) | Should -Be 'x=1'
            (Add-SketchElement -Path (Get-ChildItem) -Property k).Count | Should -Be 2
            "$((Invoke-Captured { Add-SketchElement -Path 'a[1].csv' }).Errors)" | Should -BeLike '*-LiteralPath*'
        }
        finally { Pop-Location }
    }
    It 'says what it detected' {
        "$(Add-SketchElement -Path (New-File said.csv "a;b`n1;2" ([Text.Encoding]::Unicode)) -Verbose 4>&1)" | Should -BeLike "*utf-16*CSV delimited by ';'*"
    }
    It 'reads a log that is open for writing' {
        $path = New-File live.log "a`nb`n"
        $writer = [IO.File]::Open($path, 'Append', 'Write', 'ReadWrite')
        try { (Add-SketchElement -Path $path -Format Text).Count | Should -Be 2 } finally { $writer.Dispose() }
    }

    Context 'bad files' {
        It 'reports a bad row with its file and line' {
            $result = Invoke-Captured { Add-SketchElement -Path (New-File rows.csv "k,v`n`"a`nb`",1`nc,x`nd,1,2`n") -Property k -Value v }
            $result.ErrorIds | Should -Be 'InvalidValue', 'InvalidRow'
            "$($result.Errors)" | Should -BeLike "*rows.csv', line 4:*rows.csv', line 5:*"
            $result.Output[0].Count, $result.Output[0].SkippedCount | Should -Be 1, 2
        }
        It 'keeps nothing of <Name>, lets go of it, and reads the other files' -ForEach @(
            @{ Name = 'quote.csv'; Text = "k,v`n" + "a,1`n" * 100000 + "`"b,2`nc,3`n"; Id = 'MalformedFile'; Message = 'line 100002' }
            @{ Name = 'book.xlsx'; Text = "PK$([char]3)$([char]4)data"; Id = 'MalformedFile'; Message = 'truncated' }
            @{ Name = 'system.evtx'; Text = "ElfFile`0data"; Id = 'UnsupportedFile'; Message = 'Get-WinEvent' }
            @{ Name = 'binary.csv'; Text = -join [char[]](1..500 | ForEach-Object { $_ * 37 % 31 }); Id = 'UnsupportedFile'; Message = 'binary' }
            @{ Name = 'cut.json'; Text = '[{"k":"a"},{"k":"b"}'; Id = 'MalformedFile'; Message = 'never closed' }
            @{ Name = 'deep.json'; Text = '{"k":' * 300 + '1' + '}' * 300; Id = 'LimitExceeded'; Message = '256' }
            @{ Name = 'wide.csv'; Text = 'k,' + (1..17000 -join ','); Id = 'LimitExceeded'; Message = '16,384' }
            @{ Name = 'either.csv'; Text = "k,a;k`n1,2;3`n"; Id = 'AmbiguousFile'; Message = '-Delimiter' }
        ) {
            $bad, $s = (New-File $Name $Text), (New-SkimSketch)
            $result = Invoke-Captured { Add-SketchElement -Sketch $s -Path $bad, (New-File good.csv "k`nz`n") -Property k }
            $result.ErrorIds | Should -Be $Id
            "$($result.Errors)" | Should -BeLike "*$Name*$Message*"
            Get-KeyCounts $s | Should -Be 'z=1'
            [IO.File]::Open($bad, 'Open', 'ReadWrite', 'None').Dispose()
        }
        It 'gives no sketch when its only file is missing' {
            $result = Invoke-Captured { Add-SketchElement -Path TestDrive:/absent.csv -Property k }
            $result.ErrorIds, $result.Output.Count | Should -Be 'FileNotFound', 0
        }
        It 'lists the columns when the property is missing' {
            { Add-SketchElement -Path (New-File cols.csv "Id,UserName`n1,a`n") -Property User } |
                Should -Throw "*'UserName', 'Id'*" -ErrorId 'PropertyNotFound,*'
        }
    }
}
