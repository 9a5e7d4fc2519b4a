BeforeAll { . "$PSScriptRoot/../Common.ps1" }

Describe 'A sketch that crosses a boundary' {
    BeforeAll { $s = 1..5000 | Add-SketchElement -Memory 16KB -Name far }

    It 'works after Export-Clixml, however deep it is nested' {
        [pscustomobject]@{ Host = 'a'; Inner = @{ List = @($s) } } | Export-Clixml TestDrive:/nested.xml
        $back = (Import-Clixml TestDrive:/nested.xml).Inner.List[0]
        Get-Rows $back $s | Should -Be (Get-Rows $s $s.Clone())
        1 | Add-SketchElement -Sketch $back
        $back.Count | Should -Be 5001
    }
    It 'keeps its state out of ConvertTo-Json and Export-Csv' {
        "$($s | ConvertTo-Json) $($s | ConvertTo-Csv)" | Should -Not -Match 'SerializedState'
    }
    It 'goes into a job through $using: and comes back' {
        $back = Start-Job { Import-Module $using:Manifest; Merge-SkimSketch $using:s, (1 | Add-SketchElement) } | Receive-Job -Wait -AutoRemoveJob
        1 | Add-SketchElement -Sketch $back
        $back.Count | Should -Be 5002
    }
    It 'can be read and fed, and sent on, if it arrived before the module' {
        $s | Export-Clixml TestDrive:/early.xml
        $output = Invoke-Shell "`$bag = Import-Clixml early.xml; Import-Module '$Manifest'
            (Get-JoinEstimate `$bag).Estimate
            1..2 | ForEach-Object { 1 | Add-SketchElement -Sketch `$bag }
            `$bag.Count
            `$bag | Export-Clixml again.xml
            (Import-Clixml again.xml | Merge-SkimSketch).Count"
        -split $output | Should -Be (Get-JoinEstimate $s).Estimate, 5002, 5002
    }
    It 'loses no row when threads feed and query it at once' -Skip:($PSVersionTable.PSVersion.Major -lt 7) {
        $shared = New-SkimSketch -Memory 16KB
        $path = New-File part.txt (1..2000 -join "`n")
        $parts = 1..4 | ForEach-Object -Parallel {
            Import-Module $using:Manifest
            1..3000 | Add-SketchElement -Sketch $using:shared
            Add-SketchElement -Sketch $using:shared -Path $using:path
            $null = Get-JoinEstimate $using:shared
            1..10 | Add-SketchElement
        }
        $shared.Count, ($parts | Merge-SkimSketch).Count | Should -Be 20000, 40
    }
}

Describe 'A fleet over SSH' {
    It 'merges what each server read' {
        if (-not (Test-Path /usr/sbin/sshd) -or -not $IsLinux) {
            Set-ItResult -Skipped -Because 'it needs Linux with openssh-server installed'
        }
        . "$PSScriptRoot/SshServer.ps1"
        $null = New-File logs/u_ex1.log "#Fields: time c-ip`n1 192.0.2.1`n2 192.0.2.1`n3 192.0.2.7`n"
        $server = Start-SshServer "$TestDrive/ssh"
        try {
            $connection = $server.Connection
            $merged = & "$Root/examples/Fleet.ps1" -HostName 127.0.0.1, 127.0.0.1 -Path "$TestDrive/logs/*.log" -Property c-ip -Module $Manifest -Connection $connection
            Get-KeyCounts $merged | Should -Be '192.0.2.1=4 192.0.2.7=2'
            $answer = Invoke-Command -HostName 127.0.0.1 @connection { Import-Module $using:Manifest; @{ Sketch = Merge-SkimSketch $using:merged } }
            'x' | Add-SketchElement -Sketch $answer.Sketch
            $answer.Sketch.Count, (Merge-SkimSketch $answer.Sketch).Count | Should -Be 7, 7
            $fed = $answer.Sketch
            Invoke-Command -HostName 127.0.0.1 @connection { Import-Module $using:Manifest; (Merge-SkimSketch $using:fed).Count } | Should -Be 7
        }
        finally {
            $server.Process.Kill()
        }
    }
}
