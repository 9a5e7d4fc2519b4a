BeforeAll { . "$PSScriptRoot/../Common.ps1" }

Describe 'When two keys are equal, under <Culture>' -ForEach @{ Culture = 'en-US' }, @{ Culture = 'tr-TR' }, @{ Culture = 'de-DE' } {
    It '<Rule>' -ForEach @(
        @{ Rule = 'the type does not matter'; Keys = 42, 42L, 42.0, 42.00d, '42'; Distinct = 1 }
        @{ Rule = 'fractions have a point'; Keys = 1.5, 1.50d, [single]1.5, '1.5'; Distinct = 1 }
        @{ Rule = 'numbers have no exponent'; Keys = 1e21, '1000000000000000000000'; Distinct = 1 }
        @{ Rule = 'a guid is its text'; Keys = [guid]'8e5b1c52-77a3-4f0e-b6d1-c94a20f3e86b', '8E5B1C52-77A3-4F0E-B6D1-C94A20F3E86B'; Distinct = 1 }
        @{ Rule = 'an address is its text'; Keys = [ipaddress]'192.0.2.1', '192.0.2.1'; Distinct = 1 }
        @{ Rule = 'a zoned date is in UTC'; Keys = [datetimeoffset]'2026-03-04T12:00:00+02:00', '2026-03-04T10:00:00Z'; Distinct = 1 }
        @{ Rule = 'case is ignored'; Keys = 'TITLE', 'title'; Distinct = 1 }
        @{ Rule = 'accents compose'; Keys = "Jos$([char]0xE9)", "JOS$([char]0xC9)", "Jose$([char]0x301)"; Distinct = 1 }
        @{ Rule = 'accents count'; Keys = "Jos$([char]0xE9)", 'Jose'; Distinct = 2 }
        @{ Rule = '-CaseSensitive tells case'; Keys = 'a', 'A'; Options = @{ CaseSensitive = $true }; Distinct = 2 }
        @{ Rule = 'blanks are dropped'; Keys = 'ann', " ann`t", "ann`0", "$([char]0xA0)ann"; Distinct = 1 }
        @{ Rule = 'text is not reinterpreted'; Keys = '007', '7', '7.0'; Distinct = 3 }
        @{ Rule = 'numbers by value'; Keys = '007', '7.0', 7, '0.7e1'; Options = @{ KeyType = 'Number' }; Distinct = 1 }
        @{ Rule = 'long numbers keep their digits'; Keys = '12345678901234567890123', '12345678901234567890124'; Options = @{ KeyType = 'Number' }; Distinct = 2 }
        @{ Rule = 'guids by value'; Keys = '{8e5b1c52-77a3-4f0e-b6d1-c94a20f3e86b}', '8e5b1c5277a34f0eb6d1c94a20f3e86b'; Options = @{ KeyType = 'Guid' }; Distinct = 1 }
        @{ Rule = 'addresses by value'; Keys = '2001:db8::1', '2001:0DB8:0:0:0:0:0:1'; Options = @{ KeyType = 'IPAddress' }; Distinct = 1 }
        @{ Rule = 'dates by value'; Keys = '03/04/2026', '2026-04-03', [datetime]'2026-04-03'; Options = @{ KeyType = 'Date'; Culture = 'en-GB' }; Distinct = 1 }
    ) {
        $given = if ($_.ContainsKey('Options')) { $Options } else { @{} }
        $s = Use-Culture $Culture { $Keys | Add-SketchElement @given -ErrorAction Stop }
        $s.DistinctKeys, $s.Count | Should -Be $Distinct, $Keys.Count
    }
    It 'an ambiguous date is refused' {
        $result = Use-Culture $Culture { Invoke-Captured { '03/04/2026' | Add-SketchElement -KeyType Date } }
        "$($result.Errors)" | Should -BeLike '*ambiguous*-Culture*'
    }
    It 'an empty key joins nothing' {
        $s = Use-Culture $Culture { @{ ID = 1 }, @{ ID = $null }, @{ ID = [DBNull]::Value }, @{ ID = ' ' }, @{ other = 1 } | Add-SketchElement id }
        $s.NullCount, (Get-Rows $s $s) | Should -Be 4, 1
    }
    It 'files and values read the same' {
        $path = New-File culture.csv "ID,Amount`nI,1.5`ni,1000.25`n"
        Use-Culture $Culture { (Get-JoinEstimate $path -On id -Value amount -Aggregate Sum).Estimate } | Should -Be 2003.5
    }
}
