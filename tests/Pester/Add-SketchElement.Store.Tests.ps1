BeforeAll { . "$PSScriptRoot/../Common.ps1" }

Describe 'Add-SketchElement -Store' {
    BeforeAll {
        # A run that must have nothing to say.
        function Invoke-Quietly([hashtable] $Options = @{}) {
            Add-SketchElement -Store $store -Path "$folder/*" @Options -ErrorAction Stop -WarningAction Stop
        }
    }
    BeforeEach {
        $name = "$([guid]::NewGuid())"
        $folder, $store = "$TestDrive/$name", "$TestDrive/$name.sketch"
        $log = New-File "$name/app.csv" "t,k,n`n1,a,10`n2,b,20`n"
    }

    It 'creates the store, reads what is new, and leaves the file alone when nothing is' {
        (Invoke-Quietly @{ Property = 'k' }).Count | Should -Be 2
        Add-Content $log '3,a,30'
        Get-KeyCounts (Invoke-Quietly @{ Property = 'K' }) | Should -Be 'a=2 b=1'
        (Get-Item $store).LastWriteTime = '2020-01-01'
        $null = Invoke-Quietly
        (Get-Item $store).LastWriteTime.Year | Should -Be 2020
        Get-KeyCounts (Import-SkimSketch $store) | Should -Be 'a=2 b=1'
    }
    It 'remembers <What>' -ForEach @(
        @{ What = 'a filter and a value'; Options = @{ Property = 'k'; Where = 'n -gt 10'; Value = 'n' } }
        @{ What = 'wildcards and empty values'; Options = @{ Property = 'k'; Where = @{ n = '2*', '3*' }; NullValue = 'b', 'x' } }
        @{ What = 'a pattern'; Options = @{ Pattern = ',([ab]),' } }
        @{ What = 'a composite key and a weight'; Options = @{ Property = 'k', 't'; Weight = 'n'; Name = 'pairs'; Memory = 64KB } }
        @{ What = 'a layout'; Options = @{ Property = 'H2'; NoHeader = $true; Delimiter = ','; Encoding = 'utf8'; Format = 'Csv' } }
        @{ What = 'a culture and a key type'; Options = @{ Property = 'n'; KeyType = 'Number'; Culture = 'de-DE' } }
        @{ What = 'its groups'; Options = @{ Property = 't'; GroupBy = 'k'; Name = 'by' } }
        @{ What = 'that it has a sketch for each column'; Options = @{} }
    ) {
        $null = Invoke-Quietly $Options
        Add-Content $log '3,a,30', '4,c,5'
        $null = Invoke-Quietly
        Add-Content $log '5,b,25'
        $stored = Invoke-Quietly $Options
        $whole = Add-SketchElement -Path $log @Options
        $describe = { "$($_.Name) $($_.NullCount) $($_.FilteredCount) $(Get-KeyCounts $_)" }
        $stored | ForEach-Object $describe | Should -Be ($whole | ForEach-Object $describe)
    }
    It 'keeps a sketch for each day, also when rows come late' {
        [IO.File]::WriteAllText($log, "t,k`n2026-01-02T10:00:00Z,a`n")
        $null = Invoke-Quietly @{ Property = 'k'; GroupBy = 't'; Interval = '1.00:00:00' }
        $null = New-File "$name/late.csv" "t,k`n2026-01-01T23:00:00Z,b`n2026-01-02T11:00:00Z,b`n"
        1..2 | ForEach-Object {
            Invoke-Quietly | ForEach-Object { "$($_.Group)=$($_.Count)" } | Should -Be '2026-01-01=1', '2026-01-02=2'
        }
        { Invoke-Quietly @{ Interval = '1:0:0'; Force = $true } } | Should -Throw -ErrorId 'IncompatibleSketches,*'
        Import-SkimSketch $store | Select-Object -Last 1 | Export-SkimSketch $store
        Invoke-Quietly | ForEach-Object { "$($_.Group)=$($_.Count)" } | Should -Be '2026-01-02=2'
    }
    It 'remembers its grouping before it has any group' {
        [IO.File]::WriteAllText($log, "t,k`n")
        $null = Invoke-Quietly @{ Property = 't'; GroupBy = 'k'; Where = 't -gt 1' }
        Add-Content $log '1,a', '2,b'
        Invoke-Quietly | ForEach-Object { "$($_.Group)=$($_.Count)" } | Should -Be 'b=1'
    }
    It 'does not read itself when it lies among the logs' {
        $store = "$folder/own.sketch"
        1..2 | ForEach-Object { (Invoke-Quietly @{ Property = 'k' }).Count | Should -Be 2 }
    }
    It 'remembers a tab' {
        [IO.File]::WriteAllText($log, "k`tn,m`na`t1,2`n")
        $null = Invoke-Quietly @{ Property = 'k'; Delimiter = "`t" }
        Add-Content $log "b`t3,4"
        Get-KeyCounts (Invoke-Quietly) | Should -Be 'a=1 b=1'
    }
    It 'refuses another <Option> unless forced, and then goes on where it was' -ForEach @(
        @{ Option = 'Property'; Other = 't' }
        @{ Option = 'Property'; Other = { $_.k.ToUpper() } }
        @{ Option = 'Value'; Other = 't' }
        @{ Option = 'Where'; Other = 'n -gt 0' }
        @{ Option = 'NullValue'; Other = 'x' }
    ) {
        $null = Invoke-Quietly @{ Property = 'k'; Value = 'n' }
        Add-Content $log '3,c,30'
        { Invoke-Quietly @{ $Option = $Other } } | Should -Throw "*-$Option*-Force*" -ErrorId 'InvalidOption,*'
        (Import-SkimSketch $store).Count | Should -Be 2
        (Invoke-Quietly @{ $Option = $Other; Force = $true }).Count | Should -Be 3
        Add-Content $log '4,d,40'
        (Invoke-Quietly @{ $Option = $Other }).Count | Should -Be 4
    }
    It 'refuses another setting of the sketch' {
        $null = Invoke-Quietly @{ Property = 'k' }
        { Invoke-Quietly @{ Seed = 7; Force = $true } } | Should -Throw '*-Seed*' -ErrorId 'IncompatibleSketches,*'
    }
    It 'runs no script from the file' {
        $null = Invoke-Quietly @{ Property = 'k'; Where = { $_.n -ne '10' } }
        { Invoke-Quietly } | Should -Throw '*never run from a file*'
        (Invoke-Quietly @{ Where = { $_.n  -ne  '10' } }).Count | Should -Be 1
    }
    It 'gives a column that turns up later a sketch of its own' {
        $null = Invoke-Quietly
        $null = New-File "$name/more.csv" "k,extra`nc,1`n"
        1..2 | ForEach-Object {
            Invoke-Quietly | ForEach-Object { "$($_.Name) $($_.Count) $($_.NullCount)" } | Should -Be 't 2 1', 'k 3 0', 'n 2 1', 'extra 1 2'
        }
    }
    It 'refuses less -Memory than its groups have' {
        $null = Invoke-Quietly @{ Property = 'k'; GroupBy = 't'; Memory = 1MB }
        Invoke-Quietly @{ Memory = 1MB } | Should -HaveCount 2
        { Invoke-Quietly @{ Memory = 64KB } } | Should -Throw '*made with -Memory*cannot change*'
    }
    It 'takes piped rows and piped files' {
        $null = @{ k = 'a'; n = 1 }, @{ k = 'b'; n = 0 } | Add-SketchElement k -Where 'n -gt 0' -Store $store
        $null = @{ k = 'c'; n = 1 }, @{ k = 'd'; n = 0 } | Add-SketchElement -Store $store
        Get-KeyCounts (Import-SkimSketch $store) | Should -Be 'a=1 c=1'
        1..2 | ForEach-Object { Get-KeyCounts (Get-Item $log | Add-SketchElement -Pattern ',([ab]),' -Store "$store.2") | Should -Be 'a=1 b=1' }
    }
    It 'goes on with a sketch that was resumed and exported, and keeps the others in its file' {
        (Add-SketchElement -Path $log k -Resume), (Add-SketchElement -Path $log t -Resume) | Export-SkimSketch $store
        Add-Content $log '3,c,30'
        $null = Invoke-Quietly @{ Property = 'k' }
        Import-SkimSketch $store | ForEach-Object Count | Should -Be 3, 2
        { Invoke-Quietly } | Should -Throw '*Pick one*'
        Invoke-Quietly @{ Property = 't' } | ForEach-Object Count | Should -Be 3
    }
    It 'saves nothing after a terminating error, and lets the next run in' {
        { Invoke-Quietly @{ Property = 'absent' } } | Should -Throw -ErrorId 'PropertyNotFound,*'
        $store | Should -Not -Exist
        (Invoke-Quietly @{ Property = 'k'; Timeout = 0 }).Count | Should -Be 2
    }
    It 'leaves a file alone that is no sketch' {
        Set-Content $store 'precious'
        { Invoke-Quietly @{ Property = 'k'; Force = $true } } | Should -Throw -ErrorId 'ForeignSketchFile,*'
        Get-Content $store | Should -Be 'precious'
    }
    It 'waits for up to -Timeout, and is let in when the holder is killed' {
        $holder = Start-Shell "Import-Module '$Manifest'; & { [Console]::WriteLine('held'); Start-Sleep 600 } | Add-SketchElement -Store '$store'"
        try {
            $holder.StandardOutput.ReadLine() | Should -Be 'held'
            { Invoke-Quietly @{ Property = 'k'; Timeout = 0.2 } } | Should -Throw '*Another run*' -ErrorId 'FileAccess,*'
        }
        finally { $holder.Kill() }
        (Invoke-Quietly @{ Property = 'k' }).Count | Should -Be 2
    }
    It 'loses no row when eight runs overlap' {
        $runs = 1..8 | ForEach-Object {
            $own = New-File "$name/$_.csv" ("t,k`n" + ((1..2000 | ForEach-Object { "$([guid]::NewGuid()),a`n" }) -join ''))
            Start-Shell "Import-Module '$Manifest'; 'ready'
                while (-not (Test-Path '$store.go')) { Start-Sleep -Milliseconds 20 }
                `$null = Add-SketchElement -Store '$store' -Path '$own', '$log' -Property k"
        }
        $runs | ForEach-Object { $_.StandardOutput.ReadLine() | Should -Be 'ready' }
        Set-Content "$store.go" ''
        ($runs | Wait-Shell).ExitCode | Should -Be (@(0) * 8)
        (Import-SkimSketch $store).Count | Should -Be 16002
    }
}

Describe 'A store of format 2' {
    It 'remembers its options, its groups and how far it had read' {
        $store = Copy-Item "$Root/tests/Fixtures/v2/store.sketch" "$TestDrive/released.sketch" -PassThru
        $log = New-File shop/app.log ("Time,User,Status,Bytes`n2026-03-01T10:00:00Z,ann,500,10`n2026-03-01T11:00:00Z,bob,200,20`n" +
            "2026-03-02T10:00:00Z,ann,503,30`n2026-03-02T11:00:00Z,cy,500,40`n2026-03-03T10:00:00Z,dee,200,50`n2026-03-03T11:00:00Z,cy,502,60`n")
        $days = Add-SketchElement -Store $store.FullName -Path $log -WarningAction Stop
        $days | ForEach-Object { "$($_.Group) $($_.Count)" } | Should -Be '2026-03-01 1', '2026-03-02 2', '2026-03-03 1'
        Get-Rows $days ('ann', 'cy' | Add-SketchElement) -Aggregate Sum | Should -Be 10, 70, 60
    }
}
