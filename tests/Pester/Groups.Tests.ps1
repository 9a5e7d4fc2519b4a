BeforeAll {
    . "$PSScriptRoot/../Common.ps1"
    $log = New-File log.csv "Time,User,Host`n2026-03-03T08:00:00,ann,b`n2026-03-02T23:00:00,ann,a`n2026-03-02T09:00:00,eve,`n2026-03-03T09:30:00,bob,B`n"
    $staff = New-File staff.csv "User`nann`nbob`ncy`n"
    $day = @{ GroupBy = 'Time'; Interval = '1.00:00:00' }

    function Format-Groups([string] $Property = 'Estimate') { ($input | ForEach-Object { "$($_.Group)=$($_.$Property)" }) -join ' ' }
}

Describe 'Groups' {
    It 'says to merge groups where one sketch is needed' {
        $groups = Add-SketchElement -Path $log User @day
        $advice = '*is 2 groups*Merge-SkimSketch -Name*'
        { Select-JoinRow $staff $groups -On User } | Should -Throw $advice
        { Get-JoinEstimate $log $groups -On User -GroupBy Host } | Should -Throw $advice
        { Export-JoinReport "$TestDrive/groups.html" $staff $groups -On User } | Should -Throw $advice
        (Select-JoinRow $staff ($groups | Merge-SkimSketch -Name all) -On User -Unmatched).User | Should -Be 'cy'
    }
    It 'gives a sketch for each group, from a file and from the pipeline' {
        Add-SketchElement -Path $log User -GroupBy Host | Format-Groups Count | Should -BeExactly '=1 a=1 b=2'
        Import-Csv $log | Add-SketchElement User @day | Format-Groups Count | Should -Be '2026-03-02=2 2026-03-03=2'
        Add-SketchElement -Path $log User -GroupBy { $_.User[0] } | Format-Groups Count | Should -Be 'a=2 b=1 e=1'
    }

    It 'answers <Type> joins alike for files, given sketches and piped ones' -ForEach @(
        @{ Type = 'Inner'; Expected = '2026-03-02=1 2026-03-03=2' }
        @{ Type = 'Anti'; Expected = '2026-03-02=1 2026-03-03=0' }
        @{ Type = 'Full'; Expected = '=1 2026-03-02=2 2026-03-03=2' }
    ) {
        $groups = Add-SketchElement -Path $log User @day
        $options = @{ JoinType = $Type; WarningAction = 'Stop' }
        Get-JoinEstimate $log $staff -On User @day @options | Format-Groups | Should -Be $Expected
        Get-JoinEstimate (@{ Path = $log } + $day) $staff -Exact @options | Format-Groups | Should -Be $Expected
        Get-JoinEstimate $groups $staff -Exact @options | Format-Groups | Should -Be $Expected
        $groups | Get-JoinEstimate (Add-SketchElement -Path $staff User) @options | Format-Groups | Should -Be $Expected
    }

    It 'joins each group with the whole table when there is no right side' {
        Get-JoinEstimate $log -On User @day | Format-Groups | Should -Be '2026-03-02=3 2026-03-03=3'
    }

    It 'answers each snapshot before the next row comes' {
        $events = [Collections.Generic.List[string]]::new()
        Import-Csv $log | ForEach-Object { $events.Add('row'); $_ } | Add-SketchElement User -GroupBy Host -Every 2 |
            Get-JoinEstimate $staff | ForEach-Object { $events.Add("[$($_.Group)]") }
        "$events" | Should -Be 'row row [a] [b] row row [] [a] [b]'
    }

    It 'merges by group through files and serialization, and makes a window with -Name' {
        $path = Join-Path $TestDrive days.sketch
        1..2 | ForEach-Object { Add-SketchElement -Path $log User @day | Export-SkimSketch $path -Append }
        $sent = [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize((Add-SketchElement -Path $log User @day)))
        $merged = @(Import-SkimSketch $path) + $sent | Merge-SkimSketch -WarningAction Stop
        $merged | Format-Groups Count | Should -Be '2026-03-02=6 2026-03-03=6'
        $window = $merged | Merge-SkimSketch -Name window -WarningAction Stop
        $window.Name, $window.Count, ($null -eq $window.Group) | Should -Be 'window', 12, $true
        (Merge-SkimSketch $window -Subtract $merged[0] -Name window).Count | Should -Be 6
    }

    It 'resumes, remembers the grouping, and does not lose a new group' {
        $path = New-File night.csv "k,g`na,x`n"
        $groups = Add-SketchElement -Path $path k -GroupBy g -Resume
        Add-Content $path 'b,x', 'c,w'
        $result = Invoke-Captured { Add-SketchElement -Sketch $groups -Path $path -Resume }
        $result.Warnings | Should -BeLike "*new*'w'*"
        Add-Content $path 'd,w'
        $groups = Add-SketchElement -Sketch $result.Output -Path $path -Resume -PassThru -WarningAction Stop
        $groups | Format-Groups Count | Should -Be 'w=2 x=2'
        ($groups | Merge-SkimSketch -Name all).Count | Should -Be 4
        { $groups + $groups | Merge-SkimSketch -Name all } | Should -Throw -ErrorId 'OverlappingReads,*'
    }

    It 'keeps groups in a store, which remembers them with the filter' {
        $path, $store = (New-File nights.csv "t,k,n`n2026-03-01T10:00,a,0`n"), (Join-Path $TestDrive nights.sketch)
        $run = @{ Store = $store; Path = $path; WarningAction = 'Stop' }
        $null = Add-SketchElement -Store $store -Path $path k -GroupBy t -Interval 24:00:00 -Where 'n -gt 0' -Name seen -WarningAction Ignore
        Add-Content $path '2026-03-01T11:00,a,1', '2026-03-02T11:00,b,1'
        Add-SketchElement @run | Format-Groups Count | Should -Be '2026-03-01=1 2026-03-02=1'
        Add-Content $path '2026-03-02T12:00,c,1', '2026-03-03T11:00,b,1', '2026-03-03T11:00,b,0'
        $null = Add-SketchElement @run k -GroupBy t -Interval 1.00:00:00 -Name seen
        $null = Add-SketchElement @run
        Import-SkimSketch $store | Format-Groups Count | Should -Be '2026-03-01=1 2026-03-02=2 2026-03-03=1'
        Import-SkimSketch $store | Format-Groups FilteredCount | Should -Be '2026-03-01=1 2026-03-02=0 2026-03-03=1'
        { Add-SketchElement @run -Interval 1:0:0 -Force } | Should -Throw -ErrorId 'IncompatibleSketches,*'
        { Add-SketchElement @run -Where 'n -gt 5' } | Should -Throw '*-Where*-Force*'
    }

    It 'asks for a script block again, and stores piped rows by group' {
        $store = Join-Path $TestDrive letters.sketch
        1..2 | ForEach-Object { $null = Import-Csv $log | Add-SketchElement User -GroupBy { $_.User[0] } -Store $store }
        Import-SkimSketch $store | Format-Groups Count | Should -Be 'a=4 b=2 e=2'
        { Import-Csv $log | Add-SketchElement -Store $store } | Should -Throw '*script block*'
    }

    It 'takes <_> for a day' -ForEach '24:00:00', '24:00', '0:1440:0' {
        Get-JoinEstimate @{ Path = $log; GroupBy = 'Time'; Interval = $_ } $staff | Format-Groups | Should -Be '2026-03-02=1 2026-03-03=2'
    }

    It 'joins a date and a time of day, and says so when only the time is named' {
        $path = New-File u_ex.log "#Fields: date time ip`n2026-03-02 10:59:00 a`n2026-03-02 11:00:00 a`n"
        Add-SketchElement -Path $path ip -GroupBy date, time -Interval 1:0:0 | Format-Groups Count |
            Should -Be '2026-03-02T10:00:00Z=1 2026-03-02T11:00:00Z=1'
        { Add-SketchElement -Path $path ip -GroupBy time -Interval 1:0:0 -ErrorAction Stop } | Should -Throw '*-GroupBy date, time*'
    }

    It 'meets a file once for each group, on either side' {
        $groups = Add-SketchElement -Path $log User @day
        (Get-JoinKey $groups $staff).Key | Sort-Object | Should -Be 'ann', 'ann', 'bob'
        Get-JoinEstimate $staff $groups | Format-Groups | Should -Be '2026-03-02=1 2026-03-03=2'
    }

    It 'resumes groups that were merged from different files, but not from different parts of one' {
        $paths = (New-File one.csv "k,g`na,x`n"), (New-File two.csv "k,g`nb,y`nc,y`n")
        $groups = $paths | ForEach-Object { Add-SketchElement -Path $_ k -GroupBy g -Resume } | Merge-SkimSketch
        $stale = $groups[0] | Merge-SkimSketch
        Add-Content $paths[0] 'd,y', 'e,x'
        1..2 | ForEach-Object { Add-SketchElement -Sketch $groups -Path $paths -Resume -ErrorAction Stop -WarningAction Stop }
        $groups | Format-Groups Count | Should -Be 'x=2 y=3'
        { Add-SketchElement -Sketch $stale, $groups[1] -Path $paths -Resume -ErrorAction Stop } | Should -Throw '*different parts*'
    }

    It 'removes rows from their own groups' {
        $groups = Add-SketchElement -Path $log User -GroupBy Host
        Remove-SketchElement -Sketch $groups -Path $log -Where 'User -eq "ann"' -PassThru | Format-Groups Count | Should -Be '=1 a=0 b=1'
    }

    It 'takes an array for a bad row, and no rows for an empty sketch' {
        $result = Invoke-Captured { @{ k = 1; g = 'a', 'b' }, @{ k = 2; g = 'a' } | Add-SketchElement k -GroupBy g }
        $result.ErrorIds, ($result.Output | Format-Groups SkippedCount) | Should -Be 'InvalidKey', 'a=1'
        (@() | Add-SketchElement k -GroupBy g).Count | Should -Be 0
    }

    It 'draws a bar for each group, within 80 columns' {
        $lines = (Get-JoinEstimate $log $staff -On User @day | Out-String -Width 200).Split("`n").TrimEnd()
        $bars = $lines -match ' 2026' -replace '.*exact +| +2026.*'
        $bars[0].Length, $bars[1].Length | Should -Be 12, 24
        $lines + (Add-SketchElement -Path $log User -GroupBy Host | Out-String -Width 200).Split("`n").TrimEnd() | ForEach-Object { $_.Length | Should -BeLessThan 81 }
    }

    It 'refuses <Case>' -ForEach @(
        @{ Case = '-Interval alone'; Id = 'InvalidOption'; Run = { Add-SketchElement -Path $log User -Interval 1:0:0 } }
        @{ Case = 'a number for an interval'; Id = 'InvalidOption'; Run = { Get-Rows $log $staff -GroupBy Time -Interval 5 } }
        @{ Case = 'an unknown column'; Id = 'PropertyNotFound'; Run = { Get-Rows $log $staff -GroupBy Hosts } }
        @{ Case = 'groups without a key'; Id = 'PropertyRequired'; Run = { Add-SketchElement -Path $log -GroupBy Host } }
        @{ Case = 'to group a sketch'; Id = 'InvalidOption'; Run = { Get-Rows (Add-SketchElement -Path $log User) $staff -GroupBy Host } }
        @{ Case = 'another grouping'; Id = 'IncompatibleSketches'; Run = { Add-SketchElement -Sketch (Add-SketchElement -Path $log User @day) -Path $log -GroupBy Host } }
        @{ Case = '-Exact for an approximate sketch'; Id = 'SketchNotExact'; Run = { Get-Rows $log (1..9000 | Add-SketchElement -Memory 16KB) -LeftOn User @day -Exact } }
    ) {
        $Run | Should -Throw -ErrorId "$Id,*"
    }
}
