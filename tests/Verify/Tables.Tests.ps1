BeforeAll { . "$PSScriptRoot/../Common.ps1" }

Describe 'The join of <Files>' -ForEach @(
    @{ Folder = 'lahman'; Files = 'Batting', 'Fielding', 'Pitching'; Keys = @{ On = 'playerID' }; Rows = 8025837 }
    @{
        Folder = 'nycflights13'; Files = 'flights', 'planes', 'airports'; Rows = 277977
        Keys = @{ Link = 'flights.tailnum = planes.tailnum', 'flights.dest = airports.faa' }
    }
    @{
        Folder = 'lahman'; Files = 'Fielding', 'Batting', 'Salaries'; Rows = 1143350475
        Keys = @{ Link = 'Fielding.playerID = Batting.playerID', 'Batting.teamID = Salaries.teamID' }
    }
) {
    BeforeAll { $tables = $Files | ForEach-Object { "$env:SKIMSKETCH_SHARED/data/$Folder/$_.csv" } }

    It 'is exact at the default memory, and with -Exact at any' {
        foreach ($options in @{}, @{ Exact = $true; Memory = 256KB }) {
            $join = Get-JoinEstimate -Table $tables @Keys @options -WarningAction Stop
            $join.Estimate, $join.IsExact | Should -Be $Rows, $true
        }
    }
    It 'is close and within its bounds at 64KB' {
        $joins = 1..50 | ForEach-Object { Get-JoinEstimate -Table $tables @Keys -Memory 64KB -Seed $_ -WarningAction Stop }
        @($joins | Where-Object { $_.LowerBound -le $Rows -and $Rows -le $_.UpperBound }).Count | Should -BeGreaterOrEqual 46
        ($joins | ForEach-Object { [Math]::Abs($_.Estimate / $Rows - 1) } | Sort-Object)[25] | Should -BeLessThan 0.05
    }
}
