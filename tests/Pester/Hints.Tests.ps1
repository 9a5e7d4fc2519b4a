BeforeAll {
    . "$PSScriptRoot/../Common.ps1"

    function New-KeyFile([string] $Name, [string[]] $Keys) {
        New-File $Name ("Id,Key`n1,`"" + ($Keys.Replace('"', '""') -join "`"`n1,`"") + "`"`n")
    }

    function Get-Hints($Left, $Right) {
        @((Get-JoinEstimate $Left $Right @args -WarningAction Ignore).GetWarnings() -notlike 'The interval*')
    }

    function Get-KeyHints($Left, $Right) { Get-Hints ($Left | Add-SketchElement) ($Right | Add-SketchElement) @args }

    # Does what a user would: pastes the option from the warning into the command.
    function Read-AsHinted([string] $Path, [string] $Hint) {
        $option = [regex]::Match($Hint, 'read both sides with .*?(-[A-Z].*?)\.(?: Keys such|$)').Groups[1].Value
        $key = if ($option -like '-Property*') { '' } else { '-Property Key' }
        & ([scriptblock]::Create("Add-SketchElement -Path `$Path $key $option -ErrorAction Stop"))
    }
}

Describe 'Keys that are spelled differently' {
    # A third of the left keys have the odd spelling. Every key has one partner, so the true join has one row for each.
    It '<Odd> among <Plain> gets a hint that mends the join' -ForEach @(
        @{ Odd = '{0}.0'; Plain = '{0}'; Says = '-KeyType Number'; Large = $true }
        @{ Odd = '{0},000'; Plain = '{0}000'; Says = '-KeyType Number -Culture en-US' }
        @{ Odd = '{0},0'; Plain = '{0}'; Says = '-KeyType Number -Culture de-DE' }
        @{ Odd = '3/{0}/2026'; Plain = '2026-03-{0:d2}'; Says = '-KeyType Date -Culture en-US' }
        @{ Odd = '{0}/3/2026'; Plain = '2026-03-{0:d2}'; Says = '-KeyType Date -Culture de-DE' }
        @{ Odd = "A$([char]0x2011){0}"; Plain = 'A-{0}'; Says = 'U+2011' }
        @{ Odd = "O$([char]0x2019)Neil {0}"; Plain = "O'Neil {0}"; Says = 'U+2019' }
        @{ Odd = '{0:d8}'; Plain = '{0}'; Says = '-KeyType Number' }
        @{ Odd = '0000.5e00.{0:x4}'; Plain = '00005E00{0:X4}'; Says = '-KeyType MacAddress'; Large = $true }
        @{ Odd = '[2001:db8::{0:x}]:443'; Plain = '2001:db8::{0:x}'; Says = '-KeyType IPAddress' }
        @{ Odd = '10.0.{1}.{2}:5{1}'; Plain = '10.0.{1}.{2}'; Says = '-KeyType IPAddress' }
        @{ Odd = 'web{0}:443'; Plain = 'web{0}'; Says = '-KeyPattern' }
        @{ Odd = 'CORP\u{0}'; Plain = 'u{0}'; Says = '-KeyPattern' }
        @{ Odd = 'u{0}@example.com'; Plain = 'u{0}'; Says = '-KeyPattern' }
        @{ Odd = 'u{0}@example.com'; Plain = 'CORP\u{0}'; Says = '-KeyPattern'; Large = $true }
        @{ Odd = 'CN=u{0},OU=Staff'; Plain = 'u{0}'; Says = '-KeyPattern' }
        @{ Odd = 'Ann Lee <u{0}@example.com>'; Plain = 'u{0}@example.com'; Says = '-KeyPattern' }
        @{ Odd = 'web{0}.example.com'; Plain = 'WEB{0}'; Says = '-KeyPattern' }
        @{ Odd = '="00{0}"'; Plain = '00{0}'; Says = '="00' }
        @{ Odd = "'{0}"; Plain = '{0}'; Says = '-KeyPattern' }
        @{ Odd = "$([char]0x200E)u{0}"; Plain = 'u{0}'; Says = 'U+200E' }
        @{ Odd = "u$([char]0x200B){0}"; Plain = 'u{0}'; Says = 'U+200B' }
        @{ Odd = "Ann$([char]0xA0){0}"; Plain = 'Ann {0}'; Says = 'U+00A0' }
    ) {
        # With 6,000 keys neither sketch is exact, and each keeps only some names.
        foreach ($size in @(@{ Keys = 12; Memory = 4MB }; if ($_.ContainsKey('Large')) { @{ Keys = 6000; Memory = 16KB } })) {
            $formats = $Odd, $Plain, $Plain
            $left = New-KeyFile left.csv $(foreach ($i in 1..$size.Keys) { $formats[$i % 3] -f $i, ($i -shr 8), ($i -band 255) })
            $right = New-KeyFile right.csv $(foreach ($i in 1..$size.Keys) { $Plain -f $i, ($i -shr 8), ($i -band 255) })
            $a, $b = $left, $right | ForEach-Object { Add-SketchElement -Path $_ Key -Memory $size.Memory }
            Get-Hints $b $a | Should -Match ([regex]::Escape($Says))
            $hint = Get-Hints $a $b
            $hint | Should -Match ([regex]::Escape($Says))

            $a, $b = $left, $right | ForEach-Object { Read-AsHinted $_ $hint }
            Get-Rows $a $b | Should -Be $size.Keys
            Get-Hints $a $b | Should -BeNullOrEmpty
        }
    }
    It 'lists in a cell point to -Split' {
        Get-KeyHints ('ann;bob', 'cy; di', 'ed') ('ann', 'bob', 'cy', 'di', 'ed') | Should -BeLike "*-Split ';'*"
        Get-KeyHints ('101,102', '103,104', '105') (101..105) | Should -BeLike "*-Split ','*"
        Get-KeyHints ("ann`r`nbob", "cy`ndi", 'ed') ('ann', 'bob', 'cy', 'di', 'ed') | Should -Match '-Split "`n"'
    }
    It 'a hint about ports keeps IPv6 addresses apart' {
        $left = New-KeyFile left.csv 'web1:80', 'web2:80', 'web3:80', '2001:db8::1', '2001:db8::2'
        $right = New-KeyFile right.csv 'web1', 'web2', 'web3', '2001:db8::1', '2001:db8::3'
        $hint = Get-Hints $left $right -On Key
        Get-Rows (Read-AsHinted $left $hint) (Read-AsHinted $right $hint) | Should -Be 4
    }
    It 'a few odd keys matter only to the anti join that they make up' {
        $right = 1..502
        $left = @(1..500) + @('501.0', '502.0')
        Get-KeyHints $left $right | Should -BeNullOrEmpty
        Get-KeyHints $left $right -JoinType Anti | Should -BeLike '*-KeyType Number*'
    }
    It 'one part of a composite key is enough' {
        $a = 1..9 | ForEach-Object { @{ Day = 'mon'; Id = "$_.0" } } | Add-SketchElement Day, Id
        $b = 1..9 | ForEach-Object { @{ Day = 'mon'; Id = $_ } } | Add-SketchElement Day, Id
        Get-Hints $a $b | Should -BeLike "*'mon, 1.0'*-KeyPattern*"
    }
}

Describe 'Texts that are no keys' {
    It '<_> joins with itself until it is given as -NullValue' -ForEach 'NULL', 'N/A', '-', '\N', 'NaN', '#REF!' {
        $path = New-KeyFile keys.csv (@($_) * 5 + 1..20)
        $hint = Get-Hints $path $path -On Key
        $hint | Should -BeLike '*25 of*-NullValue*'
        $sketch = Read-AsHinted $path $hint
        Get-Rows $sketch $sketch | Should -Be 20
    }
    It 'a placeholder is found without key names' {
        $sketch = @('null') * 50 + 1..20 | Add-SketchElement -NoKeyNames
        Get-Hints $sketch $sketch | Should -BeLike "*-NullValue 'NULL'*"
    }
    It '<_> is named as the work of an export' -ForEach '1.23457E+11', '4,5E+15', '4E+15', 'System.Object[]', '[object Object]',
    'System.__ComObject', 'Microsoft.Graph.PowerShell.Models.MicrosoftGraphSignInActivity',
    'System.Collections.Generic.List`1[System.String]', 'Microsoft.ActiveDirectory.Management.ADPropertyValueCollection' {
        Get-KeyHints ($_, $_, 'ann') ('ann', 'bob') | Should -Match ([regex]::Escape($_) + '.*[Ee]xport')
    }
    It 'a side whose keys are all empty explains the zero' {
        Get-KeyHints ('', ' ') 'ann' | Should -BeLike '*empty in every row of the left*'
    }
    It 'a side whose keys are all empty explains the rows of Select-JoinRow' {
        $empty, $full = (New-KeyFile empty.csv '', ' '), (New-KeyFile full.csv 'ann', '')
        (Invoke-Captured { Select-JoinRow $empty $full -On Key }).Warnings | Should -BeLike '*empty in every row of the left*'
        (Invoke-Captured { Select-JoinRow $full $empty -On Key -Unmatched }).Warnings | Should -BeLike '*every row of the right*'
        (Invoke-Captured { Select-JoinRow $full $full -On Key }).Warnings | Should -BeNullOrEmpty
    }
    It 'columns of different things explain the zero' {
        Get-KeyHints 'Accepted password for ann from 192.0.2.1' 'ann' | Should -BeLike '*different things*'
        Get-KeyHints ('ann', 'bob') ('Id', 1, 2, 3) | Should -Match "different things.*'\d' on the right"
    }
}

Describe 'A healthy join' {
    It 'of <Kind> gets no hint' -ForEach @(
        @{ Kind = 'ids that do not meet'; Left = 1..50; Right = 51..99 }
        @{ Kind = 'namesakes in two domains'; Left = 'ann@a.example', 'bob@a.example', 'cy@a.example'; Right = 'ann@b.example', 'bob@a.example', 'cy@a.example' }
        @{ Kind = 'one host on several ports'; Left = '192.0.2.1:80', '192.0.2.1:443'; Right = '192.0.2.1:80', '192.0.2.1:22' }
        @{ Kind = 'names with commas'; Left = 'Lee, Ann', 'Lee, Bob', 'Wu, Cy'; Right = 'Lee, Ann', 'Wu, Bob', 'Wu, Cy' }
        @{ Kind = 'country codes'; Left = 'NA', 'ZA', 'BW'; Right = 'NA', 'ZA', 'AO' }
        @{ Kind = 'levels'; Left = 'None', 'Low', 'High'; Right = 'None', 'Low' }
        @{ Kind = 'type names'; Left = 'System.Object[]', 'System.String', 'System.Int32'; Right = 'System.String', 'System.Guid' }
        @{ Kind = 'a placeholder on one side'; Left = 'NULL', 'NULL', 'ann'; Right = 'ann', 'bob' }
        @{ Kind = 'a placeholder beside a letter'; Left = '\N', 'A', 'B'; Right = 'N', 'A' }
        @{ Kind = 'one placeholder among many keys'; Left = @('-') + 1..2000; Right = @('-') + 1..2000 }
    ) {
        'Inner', 'Anti' | ForEach-Object { Get-KeyHints $Left $Right -JoinType $_ } | Should -BeNullOrEmpty
    }
}
