BeforeAll {
    . "$PSScriptRoot/../Common.ps1"

    # The page is well-formed XML after its first line.
    function Read-Page([string] $Path = $page) { [xml]([IO.File]::ReadAllText($Path) -replace '^<!DOCTYPE html>') }
    function Get-Text([string] $XPath) { (Read-Page).SelectNodes($XPath).InnerText }
    function Get-Lines([string] $Section) {
        (Read-Page).SelectNodes("//section[@id='$Section']//tbody/tr") | ForEach-Object { $_.ChildNodes.InnerText -ne '' -join '|' }
    }
    function Format-Range($Answer) { [string]::Format([cultureinfo]::InvariantCulture, '{0:N0} to {1:N0}', $Answer.LowerBound, $Answer.UpperBound) }

    $logons, $staff = "$Root/examples/data/logons.csv", "$Root/examples/data/staff.csv"
    $on = @{ LeftOn = 'User'; RightOn = 'Login' }
    $many = New-File many.csv ("k,v`n" + ((1..30000 | ForEach-Object { "k$(if ($_ % 3) { $_ } else { $_ % 12 }),1" }) -join "`n"))
    $more = New-File more.csv ("k,w`n" + ((1..30000 | ForEach-Object { "k$(if ($_ % 5) { $_ + 9000 } else { $_ % 4 }),1" }) -join "`n"))
}

Describe 'Export-JoinReport' {
    BeforeEach { $page = Join-Path $TestDrive "$([guid]::NewGuid()).html" }

    It 'says which results it takes, when given others' {
        { Get-JoinKey $logons $staff @on | Export-JoinReport $page } | Should -Throw '*only results of Find-JoinKey*'
    }
    It 'shows the times under a chart of buckets whole' {
        Get-JoinEstimate $logons $staff @on -GroupBy Time -Interval 2:0:0 | Export-JoinReport $page
        Get-Text '//*[@text-anchor]' | Should -Be '2026-03-02 08:00Z', '2026-03-02 14:00Z'
    }
    It 'reports on two files, and warns of nothing' {
        $result = Invoke-Captured { Use-Culture de-DE { Export-JoinReport $page $logons $staff @on -Top 2 } }
        $result.Output + $result.Warnings + $result.Errors + (Get-Text "//*[@id='warnings']") | Should -BeNullOrEmpty
        Get-Text //h1 | Should -Be 'The inner join of logons and staff on User = Login has exactly 61 rows.'
        Get-Lines left | Should -Be 'With a partner|33|82.5%', 'Without a partner|7|17.5%', 'Of those, with an empty key|1|2.5%'
        Get-Lines right | Should -Be 'With a partner|8|88.9%', 'Without a partner|1|11.1%'
        Get-Lines heaviest | Should -Be 'svc-backup|14|3|42|68.9%', 'ann|7|1|7|11.5%'
        Get-Lines left-unmatched | Should -Be 'admin|4', 'guest|2'
        Get-Text "//*[@id='heaviest']/p" | Should -BeLike '*4 more keys.'
    }
    It 'gives the ranges of the other commands for <Kind>' -ForEach @{ Kind = 'sketches' }, @{ Kind = 'files' } {
        $options = if ($Kind -eq 'files') { @{ On = 'k'; Memory = 64KB } } else { @{} }
        $a, $b = $many, $more | ForEach-Object { if ($Kind -eq 'files') { $_ } else { Add-SketchElement -Path $_ k -Memory 16KB } }
        Export-JoinReport -Path $page $a $b @options -JoinType Left -Confidence 0.9 3>$null
        $ask = { Format-Range (Get-JoinEstimate $args[0] $args[1] -JoinType $args[2] @options -Confidence 0.9 3>$null) }
        Get-Text //h1 | Should -BeLike "The left join*between $((& $ask $a $b Left) -replace 'to', 'and') rows, at 90% confidence."
        (Get-Lines left)[1] | Should -BeLike "Without a partner|$(& $ask $a $b Anti)|*% to *%"
        (Get-Lines right)[1] | Should -BeLike "Without a partner|$(& $ask $b $a Anti)|*"
        (Get-Lines heaviest)[0].Split('|')[0] | Should -Be (Get-JoinKey $a $b @options -Top 1 3>$null).Key
    }
    It 'counts every figure with -Exact' {
        Export-JoinReport $page $many $more -On k -Exact -Memory 256KB
        $rows = { (Get-Rows $args[0] $args[1] -On k -JoinType $args[2]).ToString('N0', [cultureinfo]::InvariantCulture) }
        Get-Text //h1 | Should -BeLike "*exactly $(& $rows $many $more Inner) rows."
        (Get-Lines left)[1] | Should -BeLike "Without a partner|$(& $rows $many $more Anti)|*"
        (Get-Lines right)[1] | Should -BeLike "Without a partner|$(& $rows $more $many Anti)|*"
        Get-Text //td | Should -Not -Match '\d%? to '
    }
    It 'reports on <Name>' -ForEach @(
        @{ Name = 'a sum'; Run = { Export-JoinReport $page $logons $staff @on -Aggregate Sum -Value Minutes }; Says = '*a sum of exactly*' }
        @{ Name = 'a self-join'; Run = { Export-JoinReport $page $staff -On Login }; Says = '*of staff and itself*exactly 15 rows.' }
        @{ Name = 'a piped sketch'; Run = { 'ann' | Add-SketchElement | Export-JoinReport $page $staff -RightOn Login }; Says = '*exactly 1 row.' }
        @{ Name = 'empty sides'; Run = { Export-JoinReport $page (New-SkimSketch) (New-SkimSketch) }; Says = '*exactly 0 rows.' }
        @{ Name = 'Agms'; Run = { Export-JoinReport $page $logons $staff @on -Algorithm Agms }; Says = '*between*' }
        @{ Name = 'Dyadic'; Run = { Export-JoinReport $page $logons $staff @on -Algorithm Dyadic }; Says = '*between*' }
    ) {
        & $Run 3>$null
        Get-Text //h1 | Should -BeLike $Says
        (Read-Page).OuterXml | Should -Not -CMatch 'NaN|Infinity'
    }
    It 'draws links, and lists the tables that have none and the files that failed' {
        $files = $logons, $staff, (New-File lone.csv "x,y`nq,r`n"), (New-File notes.txt "Just some words`nand more of them here`n")
        Find-JoinKey -Path $files -Top 1 2>$null | Export-JoinReport $page
        Get-Lines links | Should -BeLike '*User*|many to many|6|8*%|8*%|61'
        (Get-Lines tables) -replace '\|.*\|', ' ' | Should -Be 'logons 1', 'lone none', 'staff 1'
        Get-Text "//*[@id='warnings']/p" | Should -BeLike '*notes.txt*no table*'
    }
    It 'charts groups, with the errors of their reading' {
        $log = New-File log.csv "k,g,n`nann,a,1`nann,b,2`nann,b,3`nann,b,x`n"
        Get-JoinEstimate $log $staff -LeftOn k -RightOn Login -GroupBy g -Aggregate Sum -Value n 2>$null | Export-JoinReport $page
        Get-Text //h1 | Should -BeLike 'Of 2 groups*highest for the group b, with a sum of exactly 5.'
        Get-Lines groups | Should -Be 'a|1', 'b|5'
        Get-Text "//*[@id='warnings']/p" | Should -BeLike "*'x'*"
    }
    It 'leaves the file alone with -WhatIf, with -NoClobber, and when nothing arrives' {
        Set-Content $page old
        Export-JoinReport $page $logons $staff @on -WhatIf
        { Export-JoinReport $page $logons $staff @on -NoClobber } | Should -Throw -ErrorId 'FileExists,*'
        { Export-JoinReport $page $logons $staff -On Nope } | Should -Throw -ErrorId 'PropertyNotFound,*'
        (Invoke-Captured { @() | Export-JoinReport $page }).Warnings | Should -BeLike 'Nothing arrived*'
        Get-Content $page | Should -Be old
    }
    It 'needs -Force for a read-only page or a missing folder' {
        (New-Item $page).IsReadOnly = $true
        foreach ($path in $page, "$TestDrive/new/page.html") {
            { Export-JoinReport $path $logons $staff @on } | Should -Throw -ErrorId 'File*'
            Export-JoinReport $path $logons $staff @on -Force
            (Read-Page $path).html.body.h1 | Should -BeLike '*61 rows.'
        }
    }
    It 'does not take the left table for the page' {
        $table = New-File table.csv "k`n1`n"
        { Export-JoinReport $table $table -On k -Force } | Should -Throw '*.html*' -ErrorId 'InvalidOption,*'
        Get-Content $table | Should -Be 'k', '1'
    }
    It 'refuses <Case>' -ForEach @(
        @{ Case = 'reshaped results'; Run = { Find-JoinKey $logons $staff | Select-Object Link | Export-JoinReport $page } }
        @{ Case = 'options beside results'; Run = { Find-JoinKey $logons $staff | Export-JoinReport $page -JoinType Anti } }
        @{ Case = 'unlike questions'; Run = { 'Semi', 'Anti' | ForEach-Object { Get-JoinEstimate $logons $staff @on -JoinType $_ } | Export-JoinReport $page } }
    ) {
        $Run | Should -Throw -ErrorId 'InvalidOption,*'
        $page | Should -Not -Exist
    }
    It 'hands the page to the browser with -Show' -Skip:(-not $IsLinux) {
        $opener = New-File bin/xdg-open "#!/bin/sh`necho `"opened `$1`"`n"
        chmod +x $opener
        Invoke-Shell "`$env:PATH = '$TestDrive/bin'; Import-Module '$Manifest'; Export-JoinReport '$page' '$staff' -On Login -Show" |
            Should -Be "opened $page"
    }
}
