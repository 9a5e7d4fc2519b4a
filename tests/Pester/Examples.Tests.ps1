BeforeAll { . "$PSScriptRoot/../Common.ps1" }

Describe 'examples/Nightly.ps1' {
    BeforeAll {
        function Invoke-Nightly([string] $Property = 'c-ip') {
            Start-Shell "& '$Root/examples/Nightly.ps1' -Path *.log -Property $Property -Store clients.sketch -Module '$Manifest'; exit `$LASTEXITCODE" | Wait-Shell
        }
    }

    It 'reads only new lines, and tells trouble by its exit code' {
        $log = New-File u_ex.log "#Fields: time c-ip`n1 192.0.2.1`n2 192.0.2.7`n"
        $first = Invoke-Nightly
        $first.ExitCode, $first.Output | Should -Be 0, '2 new rows, 2 in all.'
        Add-Content $log 'broken', '3 192.0.2.1'
        $second = Invoke-Nightly
        $second.ExitCode, $second.Output | Should -Be 2, '1 new rows, 3 in all.'
        (Invoke-Nightly -Property absent).ExitCode | Should -Be 1
        (Import-SkimSketch TestDrive:/clients.sketch).Count | Should -Be 3
    }
}

Describe 'examples/Demo.ps1' {
    It 'prints the estimate beside the true count' {
        Invoke-Shell "& '$Root/examples/Demo.ps1' -LogRows 3000 -Customers 1000" | Should -Match 'Estimate (\S+), true count \1 '
    }
}
