BeforeAll {
    . "$PSScriptRoot/../Common.ps1"
    $log = New-File log.csv "User,Status,Request Path`nann,500,/api/a`nann,200,/api/a`nbob,503,/img`nbob,,/api/b`ncy,404,/api/c`n"
    $staff = New-File staff.csv "User,Status`nann,1`nbob,600`n"
}

Describe 'Filters' {
    It 'keeps the same rows of a file and of the pipeline: <Where>' -ForEach @(
        @{ Where = 'Status -ge 404 -and [Request Path] -like "/api/*"' }
        @{ Where = { [int]$_.Status -ge 404 -and $_.'Request Path' -like '/api/*' } }
        @{ Where = @{ Status = '500', '4*' } }
    ) {
        foreach ($sketch in (Add-SketchElement -Path $log User -Where $Where), (Import-Csv $log | Add-SketchElement User -Where $Where)) {
            (Get-KeyCounts $sketch).Split() | Sort-Object | Should -Be 'ann=1', 'cy=1'
            $sketch.FilteredCount, $sketch.SkippedCount | Should -Be 3, 0
        }
        (Add-SketchElement -Path $log -Where $Where | ForEach-Object { "$($_.Name) $($_.FilteredCount)" }) | Should -Be 'User 3', 'Status 3', 'Request Path 3'
    }

    It 'compares typed values, the groups of a pattern and the elements of an array' {
        $rows = @{ K = 'a'; At = [datetime]'2026-03-04'; Ok = $true; Tags = 'x', 'y' }, @{ K = 'b'; At = [datetime]'2026-03-05'; Ok = $false; Tags = 'y' }
        'At -lt "2026-03-05"', 'Ok -eq $true', 'Tags -eq "X"', '-not Tags -ne "x"' | ForEach-Object { Get-KeyCounts ($rows | Add-SketchElement K -Where $_) | Should -Be 'a=1' }
        Get-KeyCounts ('a 5', 'b 50' | Add-SketchElement k -Pattern '(?<k>\w) (?<n>\d+)' -Where 'n -gt 9') | Should -Be 'b=1'
    }

    It 'compares with a quoted number as text, and with a bare one by value' {
        $sizes = New-File sizes.csv "Size`n60`n1000`n"
        Get-KeyCounts (Add-SketchElement -Path $sizes Size -Where 'Size -gt "500"') | Should -Be '60=1'
        Get-KeyCounts (Add-SketchElement -Path $sizes Size -Where 'Size -gt 500') | Should -Be '1000=1'
    }

    It 'lets a script block see variables, and reports the rows on which it fails' {
        $least = 3
        $result = Invoke-Captured { 1..5 | Add-SketchElement -Where { if ($_ -eq 4) { throw 'no' }; $_ -ge $least } }
        $result.ErrorIds | Should -Be 'InvalidFilter'
        $result.Output[0].Count, $result.Output[0].FilteredCount, $result.Output[0].SkippedCount | Should -Be 2, 2, 1
    }

    It 'filters both sides of a join, or one' {
        Get-Rows $log $staff -On User -Where 'Status -ge 500' | Should -Be 1
        Get-Rows $log $staff -On User -LeftWhere 'Status -ge 500' | Should -Be 2
        Get-Rows $log $staff -On User -RightWhere { $_.Status -eq 1 } -JoinType Anti | Should -Be 3
        Get-Rows @{ Path = $log; Where = 'Status -eq 200' } $staff -On User -Where 'Status -eq 1' | Should -Be 1
        (Get-JoinEstimate $log -On User -LeftWhere 'Status -ge 500').Estimate | Should -Be 4
        (Get-JoinKey $log $staff -On User -LeftWhere 'Status -lt 500' -Unmatched).Key | Should -Be 'cy'
    }

    It 'refuses <Case>' -ForEach @(
        @{ Case = 'a mistake'; Id = 'InvalidFilter'; Message = '*character 8*'; Run = { Add-SketchElement -Path $log User -Where 'Status > 1' } }
        @{ Case = 'an unknown column'; Id = 'PropertyNotFound'; Message = "*from: 'Status'*"; Run = { Get-Rows $log $staff -On User -LeftWhere 'Stats -gt 1' } }
        @{ Case = 'a list of texts'; Id = 'InvalidOption'; Message = '*one text*'; Run = { Add-SketchElement -Path $log User -Where 'a', 'b' } }
        @{ Case = '-Where beside -LeftWhere'; Id = 'InvalidOption'; Message = '*both sides*'; Run = { Get-Rows $log $staff -Where @{} -LeftWhere @{} } }
        @{ Case = 'to filter a sketch'; Id = 'InvalidOption'; Message = '*needs rows*'; Run = { Get-Rows $log ('ann' | Add-SketchElement) -LeftOn User -Where 'Status -gt 1' } }
    ) {
        $Run | Should -Throw $Message -ErrorId "$Id,*"
    }

    It 'resumes in silence under the same filter, also on a night without a match, and warns of another' {
        $path = New-File night.csv "k,n`na,5`n"
        $sketch = Add-SketchElement -Path $path k -Where 'n -gt 1' -Resume
        Add-Content $path 'b,0'
        (Invoke-Captured { Add-SketchElement -Sketch $sketch -Path $path -Where '(N -GT 1.0)' -Resume }).Warnings | Should -BeNullOrEmpty
        Add-Content $path 'c,9'
        (Invoke-Captured { Add-SketchElement -Sketch $sketch -Path $path -Where 'n -gt 2' -Resume }).Warnings | Should -BeLike '*-Where*'
    }

    It 'completes a column after <Typed>' -ForEach @(
        @{ Typed = 'St'; Expected = "'Status'" }
        @{ Typed = "'Status -gt 1 -and (req"; Expected = "'Status -gt 1 -and ([Request Path]'" }
        @{ Typed = "`"User -eq 'a' -or [Request P"; Expected = "`"User -eq 'a' -or [Request Path]`"" }
        @{ Typed = "'User -eq ''a'' -or St"; Expected = "'User -eq ''a'' -or Status'" }
    ) {
        $line = "Get-JoinEstimate '$log' '$staff' -LeftWhere $Typed"
        (TabExpansion2 $line $line.Length).CompletionMatches.CompletionText | Should -Be $Expected
    }
}
