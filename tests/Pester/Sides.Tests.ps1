BeforeAll { . "$PSScriptRoot/../Common.ps1" }

Describe 'A side as a hashtable' {
    BeforeAll {
        $log = New-File auth.log "ok for ann from 1`nok for eve from 2`nnoise`nok for ann from 3`n"
        $staff = New-File staff.csv "Login;Team;Pay`nann;a;1,5`nbob;b;2`n"
        $logons = @{ Path = $log; Pattern = 'for (\S+) from' }
    }

    It 'is read in its own way, and results name its files' {
        $join = Get-JoinEstimate $logons @{ path = $staff; Property = 'Login'; Name = 'staff' }
        $join.Estimate, $join.IsExact, $join.Right, $join.LeftSource, $join.RightSource | Should -Be 2, $true, 'staff', $log, $staff
        $key = Get-JoinKey $logons $staff -RightOn Login -Unmatched
        $key.Key, $key.LeftSource | Should -Be 'eve', $log
        (Find-JoinKey $logons $staff -Top 1).RightProperty | Should -Be 'Login'
    }
    It 'takes the command''s options unless it has its own' {
        Get-Rows $log @{ Path = $staff; Property = 'Login'; Pattern = $null } -Pattern 'for (\S+) from' | Should -Be 2
        Get-Rows @{ Path = $staff; Property = 'Team' } $staff -On Login | Should -Be 0
    }
    It 'takes filters, values, scripts and settings' {
        $paid = @{ Path = $staff; Property = { $_.Login.ToUpper() }; Where = @{ Team = 'a' }; Value = 'Pay'; Culture = 'de-DE'; Encoding = 'utf8'; Memory = 16KB }
        Get-Rows $logons $paid -Aggregate Sum | Should -Be 3
        Get-Rows @{ Path = New-File padded.csv "k`n007"; KeyType = 'Number' } (New-File plain.csv "k`n7.0`n8`n9") | Should -Be 1
    }
    It 'may hold a sketch, or be piped' {
        $sketch = 'ann' | Add-SketchElement
        ($logons | Get-JoinEstimate @{ Sketch = $sketch; Name = 'one' }).Right, $sketch.Name | Should -Be 'one', ''
    }
    It 'refuses <Case>' -ForEach @(
        @{ Case = 'an unknown entry'; Side = @{ Path = 'a'; Patern = 'x' }; Message = "*'Patern'*Choose from: 'Pattern'*" }
        @{ Case = 'an entry of the wrong type'; Side = @{ Path = 'a'; Format = 'Word' }; Message = '*entry Format in -Right*' }
        @{ Case = 'an empty entry'; Side = @{ Path = 'a'; Pattern = '' }; Message = '*Pattern*empty*' }
        @{ Case = 'a side without rows'; Side = @{ Property = 'k' }; Message = '*Path or a Sketch*' }
    ) {
        { Get-JoinEstimate $logons $Side } | Should -Throw $Message -ErrorId 'InvalidOption,*'
    }
    It 'has its plan printed by -Verbose' {
        "$(Get-JoinEstimate $logons $staff -RightOn Login -Verbose 4>&1)" | Should -BeLike "Plan: read '$staff' by 'Login', and then read '$log'*"
    }
}
