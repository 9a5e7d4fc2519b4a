BeforeAll {
    . "$PSScriptRoot/../Common.ps1"
    . "$Root/build/Steps.ps1"

    function New-Step([string] $Name, [string] $Script) {
        $file = New-File "$Name.ps1" "`$counts = '$TestDrive/$Name.txt'; $Script"
        @{ Name = $Name; Counts = "$TestDrive/$Name.txt"; Command = @(Get-ShellCommand) + '-NoProfile', '-File', $file }
    }
}

Describe 'The steps of build.ps1' {
    It 'all run, and fail by a failed test, an exit code, or having passed nothing' {
        $steps = (New-Step failed "'3 1' > `$counts"), (New-Step crashed "'3 0' > `$counts; exit 1"), (New-Step silent ''),
            (New-Step passed '"$env:PASSED 0" > $counts')
        $steps[-1].Environment = @{ PASSED = 7 }
        $failure = { Invoke-Step $steps 6>$null } | Should -Throw -PassThru
        $failure.Exception.Message -replace '^Failed: |\.$' -split ', ' | Sort-Object | Should -Be 'crashed', 'failed', 'silent'
        Get-Content "$TestDrive/passed.txt" | Should -Be '7 0'
    }
}
