BeforeAll { . "$PSScriptRoot/../Common.ps1" }

Describe 'Export-SkimSketch' {
    BeforeEach { $path = "$TestDrive/$([guid]::NewGuid()).sketch" }

    It 'writes a small file for a small <_> sketch' -ForEach 'Hybrid', 'Dyadic' {
        'a' | Add-SketchElement -Algorithm $_ | Export-SkimSketch $path | Should -BeNullOrEmpty
        (Get-Item $path).Length | Should -BeLessThan 2KB
    }
    It 'obeys -WhatIf and -NoClobber' {
        Invoke-Shell "Import-Module '$Manifest'; New-SkimSketch | Export-SkimSketch '$path' -WhatIf" | Should -BeLike 'What if*'
        $path | Should -Not -Exist
        1 | Add-SketchElement | Export-SkimSketch $path
        { New-SkimSketch | Export-SkimSketch $path -NoClobber } | Should -Throw -ErrorId 'FileExists,*'
        (Import-SkimSketch $path).Count | Should -Be 1
    }
    It 'makes a missing folder only with -Force' {
        { New-SkimSketch | Export-SkimSketch "$path/new/a.sketch" } | Should -Throw -ErrorId 'FileNotFound,*'
        New-SkimSketch | Export-SkimSketch "$path/new/a.sketch" -Force
        "$path/new/a.sketch" | Should -Exist
    }
    It 'leaves the file when no sketch arrives' {
        1 | Add-SketchElement | Export-SkimSketch $path
        @() | Export-SkimSketch $path -WarningAction Ignore
        (Import-SkimSketch $path).Count | Should -Be 1
    }
    It 'warns when the file has changed since the sketch was imported from it' {
        1 | Add-SketchElement | Export-SkimSketch $path
        $first, $second = (Import-SkimSketch $path), (Import-SkimSketch $path)
        2..3 | ForEach-Object {
            $_ | Add-SketchElement -Sketch $first
            $first | Export-SkimSketch $path -WarningAction Stop
        }
        { $second | Export-SkimSketch $path -WarningAction Stop 3>$null } | Should -Throw '*has changed since*'
        (Import-SkimSketch $path).Count | Should -Be 3
        (Invoke-Captured { $second | Export-SkimSketch $path }).Warnings | Should -BeLike '*-Store*'
        (Import-SkimSketch $path).Count | Should -Be 1
    }
    It 'keeps the owner and the mode' -Skip:(-not $IsLinux) {
        New-SkimSketch | Export-SkimSketch $path
        chmod 640 $path
        if ((id -u) -eq 0) { chown 12345:54321 $path }
        $before = stat -c '%u %g %a' $path
        1 | Add-SketchElement | Export-SkimSketch $path
        stat -c '%u %g %a' $path | Should -Be $before
    }
    It 'refuses a target that is no regular file' -Skip:(-not $IsLinux) {
        mkfifo $path
        { New-SkimSketch | Export-SkimSketch $path } | Should -Throw '*regular file*' -ErrorId 'FileAccess,*'
        stat -c '%F' $path | Should -Be 'fifo'
    }
    It 'gives its own error beyond ulimit -f' -Skip:(-not $IsLinux) {
        1 | Add-SketchElement | Export-SkimSketch $path
        Invoke-Shell "Import-Module '$Manifest'; `$s = 1..20000 | Add-SketchElement; prlimit --pid `$PID --fsize=65536:
            try { `$s | Export-SkimSketch '$path' } catch { `$_.FullyQualifiedErrorId + `$_ }
            prlimit --pid `$PID --fsize=unlimited:" | Should -BeLike 'FileAccess,*ulimit -f*'
        (Import-SkimSketch $path).Count | Should -Be 1
    }
    It 'appends by column' {
        1..2 | ForEach-Object { [pscustomobject]@{ a = $_; b = 0 } | Add-SketchElement | Export-SkimSketch $path -Append }
        (Import-SkimSketch $path).DistinctKeys | Should -Be 2, 1
    }
    It 'keeps differently named sketches of one column apart when appending' {
        1..2 | ForEach-Object { 'ok', 'bad' | ForEach-Object { @{ k = 1 } | Add-SketchElement k -Name $_ } | Export-SkimSketch $path -Append }
        Import-SkimSketch $path | ForEach-Object { "$($_.Name)=$($_.Count)" } | Should -Be 'ok=2', 'bad=2'
    }
    It 'does not append to a file that is no sketch' {
        Set-Content $path 'precious'
        { New-SkimSketch | Export-SkimSketch $path -Append } | Should -Throw -ErrorId 'ForeignSketchFile,*'
        Get-Content $path | Should -Be 'precious'
    }
    It 'loses no row when eight processes append at once' {
        $writers = 1..8 | ForEach-Object {
            Start-Shell "Import-Module '$Manifest'; `$s = 1..100 | Add-SketchElement; 'ready'
                while (-not (Test-Path '$path.go')) { Start-Sleep -Milliseconds 20 }
                1..10 | ForEach-Object { `$s | Export-SkimSketch '$path' -Append }"
        }
        $writers | ForEach-Object { $_.StandardOutput.ReadLine() | Should -Be 'ready' }
        Set-Content "$path.go" ''
        ($writers | Wait-Shell).ExitCode | Should -Be (@(0) * 8)
        (Import-SkimSketch $path).Count | Should -Be 8000
    }
    It 'leaves the old file or the new when the writer is killed' {
        1..200000 | Add-SketchElement -NoKeyNames | Export-SkimSketch $path
        $temporary = ".$(Split-Path $path -Leaf).*.tmp"
        foreach ($attempt in 1..3) {
            $writer = Start-Shell "Import-Module '$Manifest'; `$s = Import-SkimSketch '$path'
                while (`$true) { 1..1000 | Add-SketchElement -Sketch `$s; `$s | Export-SkimSketch '$path' }"
            # A new temporary file shows that the writer is in the middle of a write.
            $leftovers = [IO.Directory]::GetFiles($TestDrive, $temporary).Count
            while (-not $writer.HasExited -and [IO.Directory]::GetFiles($TestDrive, $temporary).Count -eq $leftovers) { }
            $writer.HasExited | Should -BeFalse
            $writer.Kill()
            $writer.WaitForExit()
            $s = Import-SkimSketch $path -ErrorAction Stop
            $s.DistinctKeys, ($s.Count % 1000) | Should -Be 200000, 0
        }
    }
}
