BeforeAll { . "$PSScriptRoot/../Common.ps1" }

Describe 'Default views' {
    BeforeAll {
        function Show($Object) { $Object | Out-String -Width 80 }
        $hostile = "evil$([char]27)[2J$([char]0x202E)key"
        $small = $hostile, $hostile, 'b' | Add-SketchElement -Name $hostile
        $large = 1..20000 | ForEach-Object { @{ k = $_; w = 1000000 } } | Add-SketchElement k -Weight w -Memory 16KB
    }

    It 'says exact, or gives a margin and thousands separators' {
        Use-Culture en-US { Show (Get-JoinEstimate $small) } | Should -Match '\b5\b.*exact'
        Use-Culture en-US { Show (Get-JoinEstimate (1..20000 | Add-SketchElement -Memory 16KB)) } | Should -Match '\d\d,\d{3}.*(\u00B1 |\+-)[\d.]+%'
    }
    It 'fits 80 columns, drops no column and escapes control characters: <Name>' -ForEach @(
        @{ Name = 'sketches'; Command = { $small, $large }; Last = 'Memory' }
        @{ Name = 'estimates'; Command = { $small, $large | Get-JoinEstimate }; Last = 'Upper' }
        @{ Name = 'frequencies'; Command = { $small, $large | Get-SketchFrequency }; Last = 'Share' }
        @{ Name = 'join keys'; Command = { $small, $large | Get-JoinKey }; Last = 'Share' }
        @{ Name = 'unmatched keys'; Command = { Get-JoinKey $small ('b' | Add-SketchElement) -Unmatched }; Last = 'Certain' }
        @{ Name = 'candidates'; Command = { Find-JoinKey $small $small }; Last = 'Relationship' }
    ) {
        $objects = & $Command 3>$null
        $text = $objects | Out-String -Width 200
        ($text -split "`r?`n" | ForEach-Object { $_.TrimEnd().Length } | Measure-Object -Maximum).Maximum | Should -BeLessThan 80
        Show $objects | Should -Match $Last
        $text + (Show ($objects | Format-List)) | Should -Not -Match '\x1B\[2J|\u202E'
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
