BeforeAll { . "$PSScriptRoot/../Common.ps1" }

Describe 'Formats of text' {
    It 'takes <Name> as -Delimiter' -ForEach @(
        @{ Name = 'a character'; Delimiter = [char]'^'; Text = '^' }
        @{ Name = 'the code of one'; Delimiter = 9; Text = "`t" }
        @{ Name = 'any text'; Delimiter = '<|>'; Text = '<|>' }
        @{ Name = 'a blank'; Delimiter = ' '; Text = ' ' }
    ) {
        $path = New-File delimited.txt "Id,x${Text}User`n1,2${Text}ann`n"
        (Add-SketchElement -Path $path User -Delimiter $Delimiter | Get-SketchFrequency).Key | Should -BeExactly ann
    }

    It 'says when the first row of <Name> may be no header' -ForEach @(
        @{ Name = 'a statement'; Text = "18.09.2017;Shop;-33,87`n19.09.2017;Rent;-500,00`n20.09.2017;Pay;900,00`n"; Count = 1 }
        @{ Name = 'a list of ids'; Text = "101`n102`n103`n"; Count = 1 }
        @{ Name = 'a table of years'; Text = "User,2025,2026`nann,1,2`nbob,3,4`n"; Count = 0 }
    ) {
        $path = New-File first.csv $Text
        $result = Invoke-Captured { Add-SketchElement -Path $path }
        @($result.Warnings | Where-Object { $_ -match '-NoHeader' }).Count | Should -Be $Count
        (Invoke-Captured { Add-SketchElement -Path $path -NoHeader }).Output[0].Count | Should -Be 3
    }

    It 'does not take a log for a table because of the comma in its times' {
        $path = New-File app.log "2026-03-04 09:30:00,120 INFO started`n2026-03-04 09:30:01,045 WARN slow`n"
        $keys = (Add-SketchElement -Path $path | Get-SketchFrequency).Key
        $keys | Sort-Object | Should -Be (Get-Content $path)
    }

    It 'lets each side have its own -Quote' {
        $left = New-File left.csv "User,Size`nann,`"15`nbob,17`"`n"
        $right = New-File right.csv "User,Site`n`"bob`",Rome`n"
        $result = Invoke-Captured { Get-JoinEstimate @{ Path = $left; Quote = 'None' } $right -On User }
        $result.Output.Estimate | Should -Be 1
        $result.Warnings | Should -BeNullOrEmpty
    }

    It 'reads back what Format-Table writes <Name>' -ForEach @(
        @{ Name = 'as one table'; Options = @{} }
        @{ Name = 'in groups'; Options = @{ GroupBy = 'Site' } }
        @{ Name = 'with repeated headers'; Options = @{ RepeatHeader = $true } }
    ) {
        $names = 'Ann Lee', 'bob', "Jos$([char]0xE9) de la Cruz", "$([char]0x6771)$([char]0x4EAC) Ito", $null
        $rows = 0..199 | ForEach-Object {
            [pscustomobject]@{ User = $names[$_ % 5]; Size = $_ * $_ * 37; Site = "Hall $($_ -shr 6)"; Note = 'a b' * ($_ % 3) }
        }
        $rows | Format-Table -AutoSize @Options | Out-File "$TestDrive/table.txt" -Width 200 -Encoding utf8
        $result = Invoke-Captured { Add-SketchElement -Path "$TestDrive/table.txt" User, Size, Site }
        "$($result.Warnings)$($result.Errors)" | Should -BeNullOrEmpty
        $result.Output[0].Count, $result.Output[0].NullCount | Should -Be 160, 40
        (Get-JoinEstimate $result.Output ($rows | Add-SketchElement User, Size, Site)).Estimate | Should -Be 160
    }
}
