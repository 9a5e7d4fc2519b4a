BeforeAll { . "$PSScriptRoot/../Common.ps1" }

Describe 'Select-JoinRow' {
    BeforeAll {
        $left = New-File left.csv "Note,Id,Size`n`"a, `"`"b`"`"`",ANN,1`nno key,,2`n`"two`nlines`",bob,`nshort,cy`nagain,ann,5`n"
        $right = New-File right.csv "id,Team`nann,x`nann,y`ncy,z`n,w`n"
        function Get-Json { ConvertTo-Json @($input) -Compress }
    }

    It 'gives the rows as Import-Csv does, in order' {
        $rows = Import-Csv $left
        Select-JoinRow $left $right -On ID | Get-Json | Should -BeExactly ($rows[0, 3, 4] | Get-Json)
        Select-JoinRow $left $right -Unmatched | Get-Json | Should -BeExactly ($rows[1, 2] | Get-Json)
    }
    It 'tells of keys that miss each other by their spelling: <Case>' -ForEach @(
        @{ Case = 'files'; Run = { Select-JoinRow $plain $padded -On Id -Unmatched } }
        @{ Case = 'several passes'; Run = { Select-JoinRow $plain $padded -On Id -Unmatched -Memory 16KB } }
        @{ Case = 'piped rows'; Run = { Import-Csv $plain | Select-JoinRow $padded -On Id -Unmatched } }
        @{ Case = 'a sketch'; Run = { Select-JoinRow $plain (Add-SketchElement -Path $padded Id) -On Id -Unmatched } }
    ) {
        $plain = New-File plain.csv "Id,X`n$((1..3000 | ForEach-Object { "$_,x" }) -join "`n")`n"
        $padded = New-File zeros.csv "Id,X`n$((1..3000 | ForEach-Object { '{0:d6},x' -f $_ }) -join "`n")`n"
        $warnings, $rows = (& $Run 3>&1).Where({ $_ -is [Management.Automation.WarningRecord] }, 'Split')
        $rows.Count | Should -Be 3000
        $warnings | Should -HaveCount 1
        "$warnings" | Should -BeLike '*look alike*read both sides with -Key*'
    }
    It 'gives no hint when the keys merely differ' {
        $low = New-File low.csv "Id,X`n$((1..3000 | ForEach-Object { "$_,x" }) -join "`n")`n"
        $high = New-File high.csv "Id,X`n$((2001..5000 | ForEach-Object { "$_,x" }) -join "`n")`n"
        Select-JoinRow $low $high -On Id -Unmatched -WarningAction Stop | Should -HaveCount 2000
        Import-Csv $low | Select-JoinRow $high -On Id -WarningAction Stop | Should -HaveCount 1000
    }
    It 'says to pipe rows that were given as the left side' {
        { Select-JoinRow (Import-Csv $left) $right -On Id } | Should -Throw '*Pipe rows in*'
    }
    It 'keeps and drops blanks as Import-Csv does' {
        $padded = New-File padded.csv "Id,A,B`n ann, x ,`" y`"`ncy,`tz, `" w `"`n"
        Select-JoinRow $padded $right -On Id | Get-Json | Should -BeExactly (Import-Csv $padded | Get-Json)
    }
    It 'passes piped objects through, against files or a sketch' {
        $rows = Import-Csv $left
        [object]::ReferenceEquals(($rows | Select-JoinRow $right -On Id)[1], $rows[3]) | Should -BeTrue
        (, $rows | Select-JoinRow (Add-SketchElement -Path $right id) -Unmatched).Note | Should -Be 'no key', "two`nlines"
        'Ann', 'dee' | Select-JoinRow $right -RightOn id -Unmatched | Should -Be 'dee'
    }
    It 'reads piped files, unless the key is a property of theirs' {
        (Get-Item $left, $right | Select-JoinRow $right -On Id -Unmatched).Id | Should -Be '', 'bob', ''
        $names = New-File names.csv "Name,x`nleft.csv,1`n"
        (Get-Item $left, $right | Select-JoinRow $names -On Name).FullName | Should -Be (Get-Item $left).FullName
        (Get-Item $names | Select-JoinRow $names -On Name -Format Auto).x | Should -Be 1
        'ann', 'dee' | Select-JoinRow (New-File list.txt "ann`n") -Format Text | Should -Be 'ann'
    }
    It 'gives whole rows of JSON, of logs and of plain lines' {
        $json = New-File left.json '{"who":{"id":"ann"},"n":1} {"who":{"id":["x","cy"]},"tag":"t"} {"who":{"id":"x"}}'
        $rows = Select-JoinRow $json $right -LeftOn who.id -RightOn id
        $rows | Get-Json | Should -BeExactly '[{"who.id":"ann","n":"1","tag":null},{"who.id":["x","cy"],"n":null,"tag":"t"}]'
        $log = New-File left.log "#Fields: c-ip cs-username`n192.0.2.1 ann`n192.0.2.2 -`n"
        (Select-JoinRow $log $right -LeftOn cs-username -RightOn id -Unmatched).'c-ip' | Should -Be '192.0.2.2'
        $text = New-File left.txt "ann`ndee`n"
        Select-JoinRow @{ Path = $text; Format = 'Text' } $right -RightOn id -Unmatched | Should -BeExactly 'dee'
        $lines = New-File auth.log "login by ann at 9`nnoise`nlogin by dee at 10`n"
        Select-JoinRow @{ Path = $lines; Pattern = 'by (?<User>\S+)' } $right -RightOn id -Unmatched | Get-Json |
            Should -BeExactly '[{"User":"dee","Line":"login by dee at 10"}]'
    }
    It 'filters either side' {
        (Select-JoinRow $left $right -On Id -LeftWhere 'Size -ge 1' -RightWhere 'Team -eq "x"').Size | Should -Be 1, 5
    }
    It 'stops at once under Select-Object -First' {
        $long = New-File long.csv ("Id`n" + "ann`n" * 500000 + "too,many`n")
        $result = Invoke-Captured { Select-JoinRow $long $right -On Id | Select-Object -First 1 }
        "$($result.Output.Id) $($result.Errors.Count)" | Should -Be 'ann 0'
    }
    It 'refuses what holds no rows, or not all keys' {
        $large = New-File large.csv ("Id`n" + (1..5000 -join "`n"))
        { Select-JoinRow $left } | Should -Throw '*right side is missing*'
        { Select-JoinRow ('a' | Add-SketchElement) $right } | Should -Throw '*holds no rows*'
        { Select-JoinRow $left $right -LeftOn Ib -RightOn id } | Should -Throw -ErrorId 'PropertyNotFound,*'
        { Select-JoinRow $left $left } | Should -Throw -ErrorId 'PropertyRequired,*'
        { Select-JoinRow $left (Add-SketchElement -Path $large Id -Memory 16KB) } | Should -Throw -ErrorId 'SketchNotExact,*'
        { , @([Data.DataTable]::new().CreateDataReader(), 1) | Select-JoinRow $right -On id } | Should -Throw '*a whole side*'
        { 1 | Select-JoinRow $large -Memory 16KB } | Should -Throw -ErrorId 'CannotReadAgain,*'
    }
}
